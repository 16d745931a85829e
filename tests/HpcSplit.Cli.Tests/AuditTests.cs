using System.Text.Json;
using System.Text.RegularExpressions;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>The faulty problems of tests/cases get a warning with their cause, and its remedy gives the right value.</summary>
public sealed class AuditTests : IDisposable
{
    private readonly Cli _cli = new();

    /// <summary>Apart from two long ones, which <see cref="ExperimentExampleTests"/> holds to give no warning.</summary>
    public static TheoryData<string> Examples =>
    [
        .. Directory.GetFiles(Cli.Example(""), "*.toml").Where(path => File.ReadAllText(path).Contains("\ninitial")
            && File.ReadAllText(path).Contains("[time]")).Select(Path.GetFileName).Except(["bragg.toml", "vortex-pair.toml"]),
    ];

    [Theory]
    [Trait("Tier", "Full")]
    [MemberData(nameof(Examples))]
    public void OnlyThePoschlTellerExampleIsWarnedOf(string example)
    {
        string[] expected = example == "poschl-teller.toml" ? ["box"] : [];
        JsonElement summary = Command("run", Cli.Example(example)).Json;
        Assert.True(expected.SequenceEqual(Causes(summary)), summary.GetProperty("warnings").ToString());
    }

    [Fact]
    public void AnAliasedPacketIsToldItsPoints()
    {
        string points = Advice(Run("aliased-packet"), "grid", @"Use (\d+) points");
        JsonElement mended = Sound("aliased-packet", $"grid.points={points}");
        Assert.Equal(20, Mean(mended, "mean_px"), 1e-9);
        Assert.Equal(200.125, mended.GetProperty("energy").GetDouble(), 1e-8);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ABarrierBetweenThePointsIsFound()
    {
        Assert.Equal("0.04", Advice(Run("thin-barrier-dropped"), "grid", @"height 250 and width 0.02 at x = (\S+),"));

        // The same packet on a shorter way.
        string[] near = ["grid.min=-25", "grid.max=25", "system.initial=exp(-(x + 9)^2/16 + 5i*x)", "time.end=3.8", "grid.points=512"];
        string points = Advice(Run("thin-barrier-dropped", near), "grid", @"Use (\d+) points");
        Assert.Equal(0.484, Mean(Run("thin-barrier-dropped", [.. near, $"grid.points={points}"]), "through"), 0.02);
    }

    [Fact]
    public void AJumpAcrossTheBoundaryIsNamedAndASecondKinkMendsIt()
    {
        JsonElement broken = Run("dark-soliton-seam");
        Assert.Equal(["box"], Causes(broken));
        Assert.Equal("1 to -1", Advice(broken, "box", "jumps from (.*) across the boundary"));
        Sound("dark-soliton-seam", "grid.boundary=neumann", "time.end=1");
        Sound("dark-soliton-seam", "system.initial=tanh(x + 10)*tanh(x - 10)");
        double[] kinks = [.. Enumerable.Range(0, 512).Select(j => Math.Abs(Math.Tanh(j * 40.0 / 512 - 10) * Math.Tanh(j * 40.0 / 512 - 30)))];
        PhysicsBench.Near(1e-7, kinks, Final().Select(z => z.Magnitude));
    }

    [Fact]
    public void AStepThatDoesNotResolveTheDriveIsToldOneThatDoes()
    {
        string step = Advice(Run("driven-step-unchecked"), "step", @"does not resolve how .* Take a step of (\S+) ");
        double exact = (62 * Math.Sin(50) - Math.Sin(62 * 50)) / (62 * 62 - 1);
        Assert.Equal(exact, Mean(Sound("driven-step-unchecked", $"time.step={step}"), "mean_x"), 1e-6);
    }

    [Fact]
    public void AFixedStepThatMissesAPulseIsWarnedOf()
    {
        string file = _cli.Write("pulse.toml", File.ReadAllText(Case("tolerance-misses-pulse")).Replace("tolerance = 1e-3", "steps = 1000"));
        Assert.Equal("40.33", Advice(Command("run", file).Json, "step", @"a pulse about 0.002 long at t = (\S+),"));
    }

    [Theory]
    [InlineData("hard-wall-advice", "1e6")]
    [InlineData("absorber-hides-step-warning", "1e5")]
    public void AHardWallIsToldACutoffAndAStep(string name, string height)
    {
        JsonElement leaking = Run(name);
        Assert.Contains("step", Causes(leaking));
        Assert.Equal(height, Advice(leaking, "cutoff", @"wall of height (\S+) "));
        string cutoff = Advice(leaking, "cutoff", @"cutoff = (\S+),");
        string step = Advice(leaking, "cutoff", @"step of (\S+) or less");
        JsonElement mended = Run(name, $"system.cutoff={cutoff}", $"time.step={step}");
        Assert.Equal(4.017e-8, Mean(mended, "through"), 1e-10);

        // The wall's place is still known only to within the spacing.
        Assert.Equal(["grid"], Causes(mended).Distinct());
    }

    [Fact]
    public void APeriodicProblemGetsNoWarning() => Sound("periodic-false-alarm");

    [Fact]
    public void KilogramsWithoutHbarAreNamed()
    {
        Assert.Equal(["units"], Causes(Run("si-typed-as-is")));
        Assert.Equal(7.705e-10, Mean(Sound("si-typed-as-is", "system.units=si"), "mean_x"), 1e-13);
        JsonElement divided = Sound("si-typed-as-is", "system.mass=me/hbar", "system.potential=V0*(x/L)^2/hbar");
        Assert.Equal(7.705e-10, Mean(divided, "mean_x"), 1e-13);
    }

    [Fact]
    public void ScalingASolitonIsNamed()
    {
        Assert.Equal(["normalize"], Causes(Run("soliton-renormalised")));
        Sound("soliton-renormalised", "system.normalize=false");
        Assert.Equal(3, Final().Max(z => z.Magnitude), 1e-8);
    }

    [Fact]
    public void ARunInsideTheCutoffIsToldToRaiseIt()
    {
        string[] swinging = ["grid.min=-10", "grid.max=10", "system.potential=x^2/2", "system.initial=exp(-(x - 3)^2/2)", "time.end=1"];
        string cutoff = Advice(Run("aliased-packet", [.. swinging, "system.cutoff=5"]), "cutoff", @"Raise the cutoff to (\S+) ");
        Assert.Equal(-3 * Math.Sin(1), Mean(Sound("aliased-packet", [.. swinging, $"system.cutoff={cutoff}"]), "mean_px"), 1e-9);
    }

    [Fact]
    public void ACappedAbsorberIsNamedAndStrangNeedsNoCap()
    {
        string[] steep = ["system.initial=exp(-x^2/4 + 3i*x)", "system.absorber=1e5*exp(-(x - 2)^2)", "time.end=3", "time.step=0.02"];
        Assert.Contains("absorber", Causes(Run("aliased-packet", steep)));
        Assert.DoesNotContain("absorber", Causes(Run("aliased-packet", [.. steep, "time.scheme=strang"])));
    }

    [Fact]
    public void CheckGivesTheErrorsAndSettingsThatReachTheAccuracy()
    {
        string[] coarse = ["system.potential=x^2/2", "system.initial=exp(-(x - 2)^2/2)", "grid.points=32", "grid.min=-6", "grid.max=6", "time.end=2"];
        coarse = [.. coarse, "time.scheme=strang"];
        JsonElement check = Command("check", Case("aliased-packet"), [.. coarse, "time.step=0.1"]).Json;
        double error = ErrorOfCoherentState(-6, 6, [.. coarse, "time.step=0.1"]);
        Assert.InRange(check.GetProperty("step_error").GetDouble() / error, 0.8, 1.25);
        Assert.InRange(check.GetProperty("box_error").GetDouble(), 1e-6, error / 3);
        JsonElement momentum = check.GetProperty("observables").GetProperty("mean_px");
        double momentumError = Math.Abs(momentum.GetProperty("value").GetDouble() + 2 * Math.Sin(2));
        Assert.InRange(momentum.GetProperty("step_error").GetDouble() / momentumError, 0.8, 1.25);

        string[] settings = check.GetProperty("settings").Deserialize<string[]>();
        double Setting(string key) => Number(settings.Single(setting => setting.StartsWith(key, StringComparison.Ordinal)).Split('=')[1]);
        Assert.InRange(ErrorOfCoherentState(Setting("grid.min"), Setting("grid.max"), [.. coarse, .. settings]), 1e-8, 1e-6);
    }

    [Fact]
    public void CheckSeesAPacketThatTheGridTookForAnother()
    {
        JsonElement check = Command("check", Case("aliased-packet")).Json;
        Assert.InRange(check.GetProperty("grid_error").GetDouble(), 1.3, 1.5);
        Assert.Equal(20.944, check.GetProperty("observables").GetProperty("mean_px").GetProperty("grid_error").GetDouble(), 1e-3);
        Assert.InRange(check.GetProperty("step_error").GetDouble(), 0, 1e-10);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("chebyshev")]
    [InlineData("auto")]
    public void MethodsWithoutAStepAreAuditedAndChecked(string method)
    {
        string file = _cli.Write("free.toml", File.ReadAllText(Case("aliased-packet")).Replace("step = 0.001", $"scheme = '{method}'"));
        Assert.Equal(["grid"], Causes(Command("run", file).Json));
        Assert.Equal(["box"], Causes(Command("run", file, "system.initial=exp(-x^2/16 + 5i*x)", "time.end=12").Json));
        JsonElement check = Command("check", file).Json;
        Assert.InRange(check.GetProperty("grid_error").GetDouble(), 1.3, 1.5);
        Assert.InRange(check.GetProperty("step_error").GetDouble(), 0, 1e-6);
    }

    [Fact]
    public void CheckLeavesTheLengthOfARingAlone() =>
        Assert.Equal(0, Command("check", Case("periodic-false-alarm")).Json.GetProperty("box_error").GetDouble());

    [Theory]
    [InlineData("0")]
    [InlineData("2")]
    [InlineData("nan")]
    public void CheckRefusesAnAccuracyOutOfRange(string accuracy) =>
        Assert.Contains("--accuracy", Cli.Run("check", Case("aliased-packet"), "--accuracy", accuracy).Exits(2).Error);

    public void Dispose() => _cli.Dispose();

    private static string Case(string name) => Path.Combine(Cli.Repository, "tests", "cases", $"{name}.toml");

    private static string[] Causes(JsonElement summary) => summary.GetProperty("causes").Deserialize<string[]>();

    private static double Mean(JsonElement summary, string name) => summary.GetProperty("observables").GetProperty(name).GetDouble();

    private static double Number(string text) => double.Parse(text, System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>What the pattern's group matches in the warnings of a cause.</summary>
    private static string Advice(JsonElement summary, string cause, string pattern)
    {
        string[] warnings = summary.GetProperty("warnings").Deserialize<string[]>();
        Match match = Regex.Match(string.Join('\n', warnings.Where((_, k) => Causes(summary)[k] == cause)), pattern);
        Assert.True(match.Success, $"No warning of {cause} matches {pattern}: {string.Join('\n', warnings)}");
        return match.Groups[1].Value;
    }

    private double ErrorOfCoherentState(double min, double max, string[] settings)
    {
        Run("aliased-packet", settings);
        Complex[] psi = Final();
        var grid = new Grid(new Axis(psi.Length, min, max));
        double q = 2 * Math.Cos(2);
        double p = -2 * Math.Sin(2);
        Complex[] exact = grid.SamplePoints(r => Complex.Exp(new Complex(-Math.Pow(r[0] - q, 2) / 2, p * (r[0] - q / 2) - 1)) / Math.Pow(Math.PI, 0.25));
        return grid.Norm([.. psi.Zip(exact, Complex.Subtract)]);
    }

    private Complex[] Final() => Npy.Read(_cli.PathOf("run/final.npy"), out _);

    private JsonElement Run(string name, params string[] settings) => Command("run", Case(name), settings).Json;

    private JsonElement Sound(string name, params string[] settings)
    {
        JsonElement summary = Run(name, settings);
        Assert.Empty(summary.GetProperty("warnings").Deserialize<string[]>());
        return summary;
    }

    private Outcome Command(string command, string file, params string[] settings)
    {
        string[] output = command == "run" ? ["--out", _cli.PathOf("run"), "--force", "--no-plots"] : [];
        return Cli.Run([command, file, "--json", "--threads", "1", .. output, .. settings.SelectMany(setting => new[] { "--set", setting })]).Exits(0);
    }
}

using System.Text.Json;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

public sealed class RunCommandTests : IDisposable
{
    internal const string Oscillator = """
        [grid]
        points = 128
        min = -10
        max = 10
        [system]
        potential = "x^2/2"
        initial = "exp(-(x-1)^2/2)"
        [time]
        end = 2
        steps = 200
        [output]
        samples = 8
        [observables]
        mean_x = "x"
        """;

    private const string Quartic = """
        [grid]
        points = 128
        min = -8
        max = 8
        [system]
        potential = "-x^2/2 + x^4/20"
        initial = "exp(-x^2/2)"
        [time]
        end = 8000
        fft_pairs = 786432
        """;

    private readonly Cli _cli = new();

    private RunFolder Folder => new(_cli.PathOf("out"));

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData(2)]
    [InlineData(-2)]
    public void TheFolderHoldsTheCoherentStateAndSaysWhatRan(double end)
    {
        Outcome outcome = Run(Oscillator, $"time.end={end}").Exits(0);
        JsonElement summary = JsonElement.Parse(File.ReadAllText(Folder.Summary));
        Assert.Empty(outcome.Remarks);
        Assert.All(summary.EnumerateObject(), key => Assert.True(JsonElement.DeepEquals(key.Value, outcome.Json.GetProperty(key.Name))));
        Assert.Equal("1 done rkn4 fused 1 200 1200", string.Join(' ', "format status scheme backend threads steps fft_pairs".Split(' ').Select(summary.GetProperty)));
        Assert.Equal(end / 200, summary.GetProperty("step").GetDouble());
        Assert.Equal(Column("energy_error").Max(), summary.GetProperty("max_energy_error").GetDouble());
        Assert.Equal("t,norm,energy,kinetic,potential,norm_error,energy_error,mean_x", File.ReadLines(Folder.Series).First());
        Assert.Equal(Enumerable.Range(0, 9).Select(k => end * k / 8), Column("t"), Within(1e-15));
        Assert.Equal(Column("t").Select(Math.Cos), Column("mean_x"), Within(1e-10));
        Assert.Equal(Column("t").Select(t => 0.25 + Math.Pow(Math.Sin(t), 2) / 2), Column("kinetic"), Within(1e-10));
        Assert.Equal(
            Enumerable.Range(0, 128).Select(j => Math.Exp(-Math.Pow(-10 + j * 20.0 / 128 - Math.Cos(end), 2) / 2) / Math.Pow(Math.PI, 0.25)),
            Npy.Read(Folder.Final, out _).Select(psi => psi.Magnitude),
            Within(1e-10));
        Assert.Equal(["final.npy", "problem.toml", "series.csv", "summary.json"], Directory.GetFiles(Folder.Path).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(512)]
    public void ADivergingRunStopsEarlyAndKeepsItsSeries(int samples)
    {
        Outcome outcome = Run(Quartic, "time.scheme=p4c", $"output.samples={samples}").Exits(3);
        Assert.Matches("diverged between t = .* and t = .*complex coefficients.*hpcsplit stability", outcome.Error);
        Assert.Equal("diverged", outcome.Json.GetProperty("status").GetString());
        Assert.InRange(outcome.Json.GetProperty("time").GetDouble(), 10, 1000);
        Assert.Equal(1 + outcome.Json.GetProperty("steps_done").GetInt64() / (262144 / samples), Column("t").Length);
        Assert.False(File.Exists(Folder.Final));
        Cli.Run("run", Folder.Problem, "--out", Folder.Path, "--resume").Exits(3);
    }

    [Fact]
    public void AnOverflowLeavesOnlyFiniteNumbers()
    {
        Assert.Contains("overflowed", Run(Oscillator, "time.scheme=sc3c", "grid.points=512", "time.steps=1", "output.samples=1").Exits(3).Error);
        Assert.DoesNotMatch("NaN|Infinity|∞", File.ReadAllText(Folder.Series) + File.ReadAllText(Folder.Summary));
    }

    [Fact]
    public void AbsorptionIsReportedAndIsNoDivergence()
    {
        JsonElement summary = Run(Oscillator, "system.absorber=3", "time.scheme=sc4r").Exits(0).Json;
        Assert.Equal(Column("t").Select(t => 1 - Math.Exp(-6 * t)), Column("absorbed"), Within(1e-9));
        Assert.Equal(1 - Math.Exp(-12), summary.GetProperty("absorbed").GetDouble(), 1e-9);
        Run(Oscillator, "system.absorber=3", "time.end=200", "time.steps=4000", "time.scheme=strang").Exits(0);
    }

    [Fact]
    public void AnAbsorberThatAmplifiesIsNeverSilent()
    {
        Outcome[] outcomes = [.. Enumerable.Range(0, 12).Select(k => (Run(Oscillator, $"system.absorber={800 * Math.Pow(1.25, k):F0}*(x>3)"), Column("norm")))
            .Where(run => run.Item2.Zip(run.Item2.Skip(1)).Any(pair => pair.Second > 1.0001 * pair.First)).Select(run => run.Item1)];
        Assert.NotEmpty(outcomes);
        Assert.All(outcomes, outcome => Assert.Contains("limit the absorber", outcome.Error));
    }

    [Fact]
    public void ARefusedRunLeavesNoFolder()
    {
        Assert.Matches("system.potential: .*x = 0.*cutoff", Run(Oscillator, "system.potential=1/x").Exits(2).Error);
        Assert.False(Directory.Exists(Folder.Path));
    }

    [Fact]
    public void EnergyFromADriveIsNoDivergence()
    {
        // A resonant drive raises the energy of the ground state by about t²/8.
        Outcome outcome = Run(Oscillator, "system.potential=x^2/2 - x*sin(t)", "system.initial=exp(-x^2/2)", "time.end=18", "time.steps=1000",
            "grid.min=-20", "grid.max=20", "grid.points=256", "time.scheme=sc4r").Exits(0);
        Assert.True(Column("energy")[^1] > 30);
        Assert.Empty(outcome.Remarks);
    }

    [Fact]
    public void AUnitaryRunWithTooLargeAStepWarns() =>
        Assert.Contains("step is too large", Run(Oscillator, "time.scheme=strang", "time.steps=2").Exits(0).Error);

    [Fact]
    public void PopulationsShowRabiOscillation()
    {
        Run(Oscillator, "system.potential=[['x^2/2','0.7'],['0.7','x^2/2']]", "system.initial=['exp(-x^2/2)','0']").Exits(0);
        Assert.Equal(Column("t").Select(t => Math.Pow(Math.Sin(0.7 * t), 2)), Column("population_2"), Within(1e-10));
        Assert.Equal(Column("t").Select(t => Math.Pow(Math.Cos(0.7 * t), 2)), Column("population_1"), Within(1e-10));
    }

    [Fact]
    public void ThePropagatorsWarningsAreShownAndKept()
    {
        Outcome outcome = Run(Oscillator, "system.potential=[['x^2/2','x'],['x','x^2']]", "system.initial=['exp(-x^2/2)','0']", "time.scheme=rkn6").Exits(0);
        Assert.Matches("^warning: .*order", outcome.Error);
        Assert.Contains(outcome.Json.GetProperty("warnings")[0].GetString()!, outcome.Error);
    }

    [Theory]
    [InlineData("128", "exp(-(x-1)^2/2)", "x^2/2", 0.5)]
    [InlineData("[64,1100]", "exp(-(x-1)^2/2-y^2/2)", "x^2/2+y^2/2", 1)]
    public void TheAutocorrelationIsThatOfACoherentState(string points, string initial, string potential, double zeroPoint)
    {
        Run(Oscillator, "output.autocorrelation=true", $"grid.points={points}", $"system.initial={initial}", $"system.potential={potential}", "time.end=0.1", "time.steps=8").Exits(0);
        Complex[] exact = [.. Column("t").Select(t => Complex.Exp((Complex.FromPolarCoordinates(1, -t) - 1) / 2 - new Complex(0, zeroPoint * t)))];
        Assert.Equal(exact.Select(c => c.Real), Column("autocorrelation_re"), Within(1e-10));
        Assert.Equal(exact.Select(c => c.Imaginary), Column("autocorrelation_im"), Within(1e-10));
    }

    [Fact]
    public void TheSpectrumHasTheOscillatorsLinesAlsoWhenTheSamplesDoNotDivideTheSteps()
    {
        JsonElement summary = Run(Oscillator, "output.spectrum=true", "time.end=100", "time.steps=2003", "output.samples=400").Exits(0).Json;
        Assert.Equal([0.5, 1.5, 2.5, 3.5], summary.GetProperty("peak_energies").Deserialize<double[]>()![..4], Within(1e-3));
        Assert.Equal([Math.Exp(-0.5), Math.Exp(-0.5) / 2, Math.Exp(-0.5) / 8], summary.GetProperty("peak_weights").Deserialize<double[]>()![..3], Within(1e-3));
        Assert.Equal("energy,intensity", File.ReadLines(Folder.Spectrum).First());
        Assert.Equal(100, Column("t")[^1], 1e-12);
    }

    [Fact]
    public void AToleranceIsMetOrExits3()
    {
        // After one period the state is minus itself.
        string problem = Oscillator.Replace("steps = 200", "tolerance = 1e-8");
        JsonElement summary = Run(problem, $"time.end={2 * Math.PI:R}").Exits(0).Json;
        double error = Math.Sqrt(Npy.Read(Folder.Final, out _)
            .Select((psi, j) => Math.Pow((psi + Math.Exp(-Math.Pow(-11 + j * 20.0 / 128, 2) / 2) / Math.Pow(Math.PI, 0.25)).Magnitude, 2)).Sum() * 20 / 128);
        Assert.InRange(summary.GetProperty("error_estimate").GetDouble(), 0.9 * error, 1e-8);
        Assert.InRange(error, 1e-10, 1e-8);
        Assert.Contains("out of reach", Run(problem, "time.tolerance=1e-17").Exits(3).Error);
        Assert.True(File.Exists(Folder.Final));
    }

    [Fact]
    public void APacketThatReachesTheEdgeIsWarnedOfOnce()
    {
        Outcome outcome = Run(Oscillator, "system.potential=0", "system.initial=exp(-x^2/2+5*i*x)").Exits(0);
        Assert.Matches(@"^warning: The state reaches the edge of the box along x at t = 1 [^\n]*\n$", outcome.Error);
    }

    [Fact]
    public void APotentialThatFailsLaterExits2AndKeepsTheSeries()
    {
        Assert.Contains("potential", Run(Oscillator, "system.potential=x*log(abs(t-1.1) > 0.02)").Exits(2).Error);
        Assert.Equal([0, 0.25, 0.5, 0.75, 1], Column("t"));
        Assert.Equal(RunStatus.Failed, RunSummary.Parse(File.ReadAllText(Folder.Summary)).Status);
    }

    [Theory]
    [InlineData("'=1+1'")]
    [InlineData("'a,\"b'")]
    [InlineData("norm")]
    public void AnObservableCannotBreakTheCsv(string name)
    {
        Assert.Contains("observables", Run($"{Oscillator}\n{name} = \"x\"").Exits(2).Error);
        Assert.False(Directory.Exists(Folder.Path));
    }

    private static EqualityComparer<double> Within(double tolerance) => EqualityComparer<double>.Create((a, b) => Math.Abs(a - b) <= tolerance);

    private Outcome Run(string problem, params string[] overrides) => Cli.Run(
        ["run", _cli.Write("problem.toml", problem), "--out", Folder.Path, "--json", "--no-plots", "--force", "--threads", "1", .. overrides.SelectMany(key => new[] { "--set", key })]);

    private double[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(Folder.Series).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], System.Globalization.CultureInfo.InvariantCulture))];
    }
}

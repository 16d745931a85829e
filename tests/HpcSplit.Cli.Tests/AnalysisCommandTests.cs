using System.Text.Json;

namespace HpcSplit.Cli.Tests;

public sealed class AnalysisCommandTests : IDisposable
{
    private static readonly string Quartic = Cli.Example("quartic.toml");

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    [Trait("Tier", "Full")]
    public void ADivergedRunLeadsThroughStabilityToOneThatStaysBounded()
    {
        Outcome diverged = Cli.Run("run", Quartic, "--set", "time.scheme=xi-sc4r", "--set", "time.fft_pairs=786432", "--out", _cli.PathOf("a"), "--no-plots").Exits(3);
        string problem = Path.Combine(_cli.PathOf("a"), "problem.toml");
        Assert.Contains($"hpcsplit stability {problem}", diverged.Error, StringComparison.Ordinal);

        JsonElement report = Cli.Run("stability", problem, "--json").Exits(0).Json;
        Assert.Equal(1 + 8.4e-4, report.GetProperty("spectral_radius").GetDouble(), 5e-6);
        Assert.Equal((false, true), (report.GetProperty("stable").GetBoolean(), report.GetProperty("exact").GetBoolean()));
        long steps = report.GetProperty("suggested_steps").GetInt64();
        Assert.InRange(steps, 98304 - 64, 98304 + 64);

        JsonElement run = Cli.Run("run", problem, "--set", $"time.steps={steps}", "--out", _cli.PathOf("b"), "--no-plots", "--json").Exits(0).Json;
        Assert.InRange(run.GetProperty("max_energy_error").GetDouble(), 0, 2e-8);
    }

    [Fact]
    public void AScanCoversTheRangeOfSteps()
    {
        JsonElement report = Cli.Run("stability", Quartic, "--scan", "--range", "10", "--count", "3", "--out", _cli.PathOf("scan"), "--json").Exits(0).Json;
        Assert.Equal((true, 262144), (report.GetProperty("stable").GetBoolean(), report.GetProperty("suggested_steps").GetInt32()));
        Assert.Equal([291271, 262144, 238313], report.GetProperty("scan").EnumerateArray().Select(row => row.GetProperty("steps").GetInt32()));
        Assert.Equal(4, File.ReadAllLines(_cli.PathOf("scan/scan.csv")).Length);
        Assert.True(File.Exists(_cli.PathOf("scan/scan.png")));
    }

    [Theory]
    [InlineData(2048, "sc4r", "a matrix-free estimate")]
    [InlineData(2048, "rkn4", "exact: real coefficients")]
    [InlineData(32, "sc4r", "exact, from all eigenvalues")]
    public void StabilitySaysHowItKnows(int points, string scheme, string method) => Assert.Contains(method,
        Cli.Run("stability", Quartic, "--set", $"grid.points={points}", "--set", $"time.scheme={scheme}", "--set", "time.end=0.01", "--set", "time.steps=10").Exits(0).Out,
        StringComparison.Ordinal);

    [Fact]
    public void AStudyShowsOrdersCostsAndDivergence()
    {
        Outcome outcome = Study("--schemes", "strang,sc3c,{ a = [0.5, 0.5], b = [1], first = 'a' }", "--steps", "10,1000,2000", "--json").Exits(0);
        JsonElement orders = outcome.Json.GetProperty("observed_orders");
        Assert.All(new Dictionary<string, int> { ["strang"] = 2, ["sc3c"] = 3, ["custom"] = 2 }, scheme => Assert.Equal(scheme.Value, orders.GetProperty(scheme.Key).GetDouble(), 0.2));
        string[] rows = File.ReadAllLines(_cli.PathOf("study/study.csv"));
        Assert.Equal(10, rows.Length);
        Assert.StartsWith("sc3c,10,1,diverged,,,,,,,,", rows[4], StringComparison.Ordinal);
        Assert.StartsWith("sc3c,1000,0.01,completed,2000,", rows[5], StringComparison.Ordinal);
        Assert.Matches("sc3c +10 .*diverged", File.ReadAllText(_cli.PathOf("study/study.txt")));
        Assert.Equal(3, Directory.GetFiles(_cli.PathOf("study"), "*.png").Length);
        Assert.Contains("--force", Study("--steps", "10").Exits(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void AStudyGivesEachSchemeTheSameCostAndTheProblemsSwap()
    {
        Outcome outcome = Study("--schemes", "strang,rkn4", "--fft-pairs", "600:2400", "--set", "time.swap=true", "--no-plots", "--json").Exits(0);
        Assert.Equal(
            ["swap(strang) 600", "swap(strang) 1200", "swap(strang) 2400", "swap(rkn4) 100", "swap(rkn4) 200", "swap(rkn4) 400"],
            outcome.Json.GetProperty("runs").EnumerateArray().Select(run => $"{run.GetProperty("scheme")} {run.GetProperty("steps")}"));
    }

    [Theory]
    [InlineData("Add --scan", "stability", "--count", "5")]
    [InlineData("percentage", "stability", "--scan", "--range", "100")]
    [InlineData("time.steps=N", "stability", "--set", "time.tolerance=1e-6")]
    [InlineData("depends on time", "stability", "--set", "system.potential=lambda*x*t")]
    [InlineData("not linear", "stability", "--set", "system.interaction=1", "--set", "time.scheme=rkn4")]
    [InlineData("not both", "study", "--steps", "10", "--fft-pairs", "10")]
    [InlineData("FROM below TO", "study", "--steps", "100:10")]
    [InlineData("whole numbers", "study", "--steps", "1.5")]
    [InlineData("Did you mean 'rkn4'", "study", "--schemes", "strang,rnk4")]
    [InlineData("complex", "study", "--schemes", "sc4r", "--set", "system.interaction=1", "--set", "time.scheme=rkn4")]
    [InlineData("cannot be swapped", "study", "--schemes", "chin4", "--set", "time.swap=true")]
    public void BadInputNamesItsCause(string cause, string command, params string[] args) =>
        Assert.Contains(cause, Cli.Run([command, Quartic, .. args]).Exits(2).Error, StringComparison.Ordinal);

    private Outcome Study(params string[] args) => Cli.Run(["study", Quartic, "--set", "time.end=10", "--out", _cli.PathOf("study"), .. args]);
}

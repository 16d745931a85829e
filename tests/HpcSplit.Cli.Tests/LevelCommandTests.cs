using System.Text.Json;
using static HpcSplit.Cli.Tests.PhysicsBench;

namespace HpcSplit.Cli.Tests;

/// <summary>More than two levels, through the command.</summary>
public sealed class LevelCommandTests : IDisposable
{
    // A Raman pulse whose detuning is a thousand times the inverse of the step.
    private const string Raman = """
        [grid]
        points = 64
        min = -10
        max = 10
        [parameters]
        D = "2*pi*7e8"
        W = "sqrt(4*pi*1e4*D)"
        [system]
        potential = [["-D", 0, "W/2"], [0, "-D", "W/2"], ["W/2", "W/2", 0]]
        initial = ["exp(-x^2/2)", 0, 0]
        [time]
        end = 25e-6
        steps = 100
        """;

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData("fused")]
    [InlineData("fftw")]
    public void ARamanPulseSplitsThePopulationInAHundredSteps(string backend)
    {
        JsonElement summary = Command("run", "--out", _cli.PathOf("run"), "--backend", backend, "--planning-limit", "0");
        double[] populations = Numbers(summary, "populations");
        Near(5e-7, [0.499997, 0.499974], populations[..2]);
        Assert.Equal(2.86e-5, populations[2], 5e-8);
        Assert.EndsWith("population_1,population_2,population_3", File.ReadLines(_cli.PathOf("run/series.csv")).First());
    }

    [Fact]
    public void TheRamanPulseIsStableAndItsStudyHasAnExactReference()
    {
        Assert.True(Command("stability").GetProperty("stable").GetBoolean());
        JsonElement study = Command("study", "--steps", "10,100", "--out", _cli.PathOf("study"));

        // The potential commutes with the kinetic energy, so only the rounding of phases near 1e5 is left.
        Assert.All(study.GetProperty("runs").EnumerateArray(), run => Assert.InRange(run.GetProperty("state_error").GetDouble(), 0, 1e-9));
        Assert.Contains("eigenvectors", File.ReadAllText(_cli.PathOf("study/study.txt")));
    }

    // The expected values are those of SciPy's DOP853 on the unsplit equation, at a tolerance of 3e-14.
    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void StirapAgreesWithTheUnsplitEquation(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        JsonElement summary = bench.Run("stirap", "output.snapshots=0", "output.samples=2").Exits(0).Json;
        double[] halfway = [.. Enumerable.Range(1, 3).Select(level => bench.Column($"population_{level}")[1])];
        Near(1e-9, [0.4962851722595, 0.01367735087124, 0.4900374768693], halfway);
        Near(1e-9, [9.331432146431e-5, 5.602164846849e-5, 0.9998506640301], Numbers(summary, "populations"));
        Assert.Equal(-0.306287594139712, bench.Column("momentum")[^1], 1e-9);
        Assert.InRange((bench.Final()[2 * 128 + 64] - new Complex(0.418066770792553, -0.564929505906328)).Magnitude, 0, 1e-9);
    }

    [Fact]
    public void EveryLevelIsDrawn()
    {
        Command("run", "--out", _cli.PathOf("run"), "--set", "output.snapshots=2");
        Runs.StoredRun run = Runs.StoredRun.Open(_cli.PathOf("run"));
        var states = new StateCharts(run, default);
        Chart[] panels = states.Density();
        double[] areas = [.. panels.Select(panel => panel.Curves[0]).Select(curve => curve.Y.Sum() * (curve.X[1] - curve.X[0]))];

        // The view leaves out the far tails.
        Near(2e-5, [0.499997, 0.499974], areas[..2]);
        Assert.Equal(2.86e-5, areas[2], 1e-7);
        Assert.Equal("|ψ₃|²", panels[2].YLabel);
        Assert.Equal(3, states.SpaceTime().Length);
        Assert.Equal(3, new SeriesCharts(run).Observables().Single(chart => chart.Title == "Populations").Curves.Count);
    }

    private JsonElement Command(string command, params string[] options) =>
        Cli.Run([command, _cli.Write("raman.toml", Raman), "--json", "--no-plots", .. options]).Exits(0).Json;
}

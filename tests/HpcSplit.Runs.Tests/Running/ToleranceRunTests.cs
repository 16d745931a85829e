using HpcSplit.Analysis;
using HpcSplit.Runs.Tests.Inputs;

namespace HpcSplit.Runs.Tests;

public sealed class ToleranceRunTests : IDisposable
{
    private const string Static = "system.potential=x^2/2 - x";

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("chebyshev", 3, Static)]
    [InlineData("exact", 3, Static)]
    [InlineData("rkn4", 30, "system.interaction=2")]
    [InlineData("auto", 12, "system.potential=x^2/2 - x*(t > 0.7)")]
    public void AResumedRunEndsWithTheSameBytes(string method, long step, string change)
    {
        Problem problem = _bench.Load($"time.scheme={method}", "time.tolerance=1e-9", "output.snapshots=4", change);
        RunSummary whole = _bench.Run("whole", problem);
        _bench.Interrupt("parts", step, problem);
        _bench.Resume("parts", problem);
        _bench.AssertSameResults("whole", "parts");
        Assert.Equal([0, 0.5, 1, 1.5, 2], RunBench.Column(_bench.Folder("parts").SnapshotTimes, "t"));
        Assert.Equal(7, RunBench.Column(_bench.Folder("parts").Series, "t").Length);
        Assert.InRange(whole.FftPairs, 1, whole.TotalFftPairs);
    }

    [Theory]
    [InlineData("chebyshev")]
    [InlineData("exact")]
    [InlineData("rkn4")]
    [InlineData("auto")]
    public void APacketThatWrapsRoundBetweenTwoSamplesIsSeen(string method)
    {
        // It goes once round the box, and is back in the middle at the only sample.
        Problem problem = _bench.Load($"time.scheme={method}", "time.tolerance=1e-6", "time.end=4", "output.samples=1",
            "output.snapshots=0", "grid.points=512", "grid.min=-30", "grid.max=30", "system.potential=0",
            "system.initial=exp(-x^2/8 + 15i*x)");
        Assert.Equal([Causes.Box], _bench.Run("round", problem).Causes);
        Assert.Equal([0, 4], RunBench.Column(_bench.Folder("round").Series, "t"));
    }

    /// <summary>Every later version must resume the folders in Format2, so never write them again.</summary>
    [Theory]
    [InlineData("adaptive")]
    [InlineData("chebyshev")]
    [InlineData("exact")]
    public void ACheckpointOfFormat2Resumes(string name)
    {
        _bench.Copy(Path.Combine(Desk.Repository, "tests", "HpcSplit.Runs.Tests", "Running", "Format2", name), name);
        RunFolder folder = _bench.Folder(name);
        long? first = null;
        var settings = new RunSettings { Resume = true, OnProgress = run => first ??= run.StepsDone };
        Assert.Equal(RunStatus.Done, _bench.Run(name, ProblemFile.Load(folder.Problem), settings).Status);
        Assert.True(first > 0);

        // The centre follows x'' + x = sin 2t, or x'' + x = 1, from rest.
        double Centre(double t) => name == "adaptive" ? (2 * Math.Sin(t) - Math.Sin(2 * t)) / 3 : 1 - Math.Cos(t);
        Assert.Equal(RunBench.Column(folder.Series, "t").Select(Centre), RunBench.Column(folder.Series, "mean_x"), (a, b) =>
            Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [InlineData("tolerance-misses-pulse")]
    [InlineData("tolerance-contradiction")]
    public void AShortPulseInvertsTheLevels(string name)
    {
        _bench.Run(name, Case(name));
        Assert.Equal(1, RunBench.Column(_bench.Folder(name).Series, "population_2")[^1], 1e-9);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void AFaintPulseInAFibreKeepsItsRelativeAccuracy()
    {
        Problem problem = Case("tolerance-absolute-fibre");
        _bench.Run("tolerance", problem);
        _bench.Run("fine", Case("tolerance-absolute-fibre", "time.steps=1500"));
        Complex[] psi = Npy.Read(_bench.Folder("tolerance").Final, out _);
        Complex[] difference = [.. psi.Zip(Npy.Read(_bench.Folder("fine").Final, out _), Complex.Subtract)];
        Assert.Equal(0.273, psi.Max(value => value.Magnitude * value.Magnitude), 5e-4);
        Assert.InRange(problem.Grid.Norm(difference), 0, 1e-6 * problem.Grid.Norm(problem.NewInitial()));
    }

    [Fact]
    public void TheKeysOfTimeDecideTheMethod()
    {
        (Method, double?) Read(params string[] overrides) => (_bench.Load(overrides).Time.Method, _bench.Load(overrides).Time.Tolerance);
        Assert.Equal((Method.Auto, 1e-6), Read("time.steps="));
        Assert.Equal((Method.Splitting, 1e-6), Read("time.steps=", "time.scheme=rkn6"));
        Assert.Equal((Method.Splitting, 1e-3), Read("time.tolerance=1e-3"));
        Assert.Equal((Method.Chebyshev, null), Read("time.scheme=Chebyshev"));
        Desk.Refused(() => _bench.Load("time.scheme=auto"), "time.steps", "tolerance");
        Desk.Refused(() => _bench.Load("time.scheme=chebychev"), "Did you mean 'chebyshev'");
        Desk.Refused(() => _bench.Load("time.scheme=exact", "time.swap=true"), "no splitting scheme");
        Desk.Refused(() => _bench.Run("driven", _bench.Load("time.scheme=chebyshev")), "time.scheme", "depends on t");
        Desk.Refused(() => _bench.Run("large", _bench.Load("time.scheme=exact", Static, "grid.points=10000")), "time.scheme", "8192");
    }

    private static Problem Case(string name, params string[] overrides) =>
        ProblemFile.Load(Path.Combine(Desk.Repository, "tests", "cases", $"{name}.toml"), overrides);
}

using HpcSplit.Analysis;
using HpcSplit.Runs.Tests.Inputs;
using static HpcSplit.Runs.Tests.Api.Trap;

namespace HpcSplit.Runs.Tests.Api;

/// <summary>What a program can do with a problem.</summary>
public sealed class VerbTests : IDisposable
{
    private static readonly Simulation Oscillator = Trap.Problem;

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("output.snapshots=2", "output.spectrum=true", "output.samples=40")]
    [InlineData("output.snapshots=2", "time.precision=single")]
    [InlineData("time.steps=2", "time.end=9", "output.samples=1")]
    [InlineData("time.tolerance=1e-5", "system.interaction=1", "system.absorber=x^2/99", "output.snapshots=3")]
    [InlineData("time.end=", "output.snapshots=4", "output.autocorrelation=true",
        "sequence=[{ apply = 'psi*exp(i*x)' }, { duration = 1 }, { duration = 1, system.potential = 0 }, { apply = '2*psi' }]")]
    [InlineData("system.potential=k*x^2/2", "system.initial=exp(-x^2/2)*(1 + noise()/99)", "sweep={ k = [1, 2], seed = [1, 2, 3] }")]
    public void ARunInMemoryHasAllThatItsFolderWould(params string[] overrides)
    {
        Simulation problem = Oscillator.Override(overrides);
        RunResult memory = problem.Run(), stored = problem.Run(new() { Folder = _bench.Folder("run").Path });
        Assert.Equal(stored.Series, memory.Series);
        Assert.Equal(stored.Spectrum, memory.Spectrum);
        Assert.Equal(stored.Sweep, memory.Sweep);
        Assert.Equal(stored.Ensemble, memory.Ensemble);
        Assert.Equal(stored.Finals, memory.Finals);
        Assert.Equal(stored.Snapshots, memory.Snapshots);
        Assert.Equal(stored.SnapshotTimes, memory.SnapshotTimes);
        Assert.Equal(stored.Warnings, memory.Warnings);
        Assert.Equal(stored.Notes, memory.Notes);
        Assert.All(memory.Summary.Where(entry => entry.Key is not ("seconds" or "sequence")),
            entry => Assert.Equal(stored.Summary[entry.Key]?.ToJsonString(), entry.Value?.ToJsonString()));
    }

    [Fact]
    public void ASweepHasARowAndAStateForEachMember()
    {
        double[] frequencies = [0.8, 1, 1.25];
        RunResult result = Oscillator.With("system.potential", "w^2*x^2/2").With("sweep.w", frequencies).Run();
        Assert.Equal(frequencies, result.Sweep["w"]);
        Near(1e-6, frequencies.Select(w => Math.Cos(2 * w)), result.Sweep["mean_x"]);
        Assert.Equal(3, result.Finals.Count);
        Assert.Throws<InvalidOperationException>(() => result.Final);
    }

    [Fact]
    public void WarningsHaveTheirCauses()
    {
        List<string> heard = [];
        RunResult result = Oscillator.Override("system.potential=0", "time.end=9").Run(new() { OnWarning = heard.Add });
        Assert.Equal([Causes.Box], result.Warnings.Select(finding => finding.Cause));
        Assert.Equal(heard, result.Warnings.Select(finding => finding.Message));
    }

    [Fact]
    public void ADivergenceThrowsWithTheSeriesSoFar()
    {
        Simulation unstable = Oscillator.Override("time.scheme=sc4c", "time.end=400", "time.steps=200", "output.samples=200");
        var partial = (RunResult)Assert.Throws<DivergedException>(() => unstable.Run()).Result!;
        Assert.Equal("diverged", partial.Status);
        Assert.InRange(partial.Series["t"].Length, 1, 200);
        Assert.Empty(partial.Finals);
    }

    [Fact]
    public void AFolderOfTheFirstReleaseIsRead()
    {
        _bench.Copy(Path.Combine(Desk.Repository, "tests", "HpcSplit.Runs.Tests", "Running", "Format1", "done"), "done");
        RunResult result = RunResult.Read(_bench.Folder("done").Path);
        Near(1e-6, result.Series["t"].Select(Math.Cos), result.Series["mean_x"]);
        Assert.Equal([0, 10], result.SnapshotTimes);
        Assert.Equal(result.Final, result.Snapshots[1]);
        Assert.Equal(1, result.Grid.Norm(result.Final), 1e-6);
        Assert.Equal(["energy", "intensity"], result.Spectrum.Keys);
    }

    [Fact]
    public void GroundFindsTheLevelsOfATabulatedTrap()
    {
        Simulation problem = Oscillator.With("system.potential", X.Select(x => x * x / 2).ToArray());
        Near(1e-10, [0.5, 1.5, 2.5], problem.Ground(new() { States = 3 }).Energies);
        Assert.NotNull(Assert.Throws<DivergedException>(() => problem.Ground(new() { MaxSteps = 1 })).Result);
    }

    [Fact]
    public void TheSettingsOfACheckReachItsAccuracy()
    {
        Simulation coarse = Oscillator.Override("grid.points=24", "time.scheme=strang").With("system.potential", "x^2/2");
        CheckResult check = coarse.Check(new() { Accuracy = 1e-4 });
        Assert.True(check.IsWithinReach);
        Assert.True(Math.Abs(coarse.Run().Series["mean_x"][^1] - Math.Cos(2)) > 1e-4);
        Assert.Equal(Math.Cos(2), coarse.Override(check.Settings).Run().Series["mean_x"][^1], 1e-4);
    }

    [Fact]
    public void AStudyAndAStabilityAnalysisKnowTheirSchemes()
    {
        ConvergenceResult study = Oscillator.Study(new() { Schemes = [Scheme.Strang], Steps = [40, 80, 160] });
        Assert.Equal(2, study.Study.ObservedOrder(Scheme.Strang)!.Value, 0.02);
        StabilityResult unitary = Oscillator.Stability(new() { Scan = true, Count = 3 });
        Assert.Equal([1, 1, 1], unitary.Scan.Select(report => report.SpectralRadius));
        Assert.False(Oscillator.Override("time.scheme=sc4c", "time.end=400", "grid.points=24").Stability().Report.Stable);
        Refused(() => Oscillator.With("system.nonlinear", "n").Stability(), "system.nonlinear", "");
    }

    [Fact]
    public void APropagatorTakesTheStepsOfTheRun()
    {
        Simulation problem = Oscillator.Override("system.nonlinear=sqrt(n)", "system.kinetic=px^2/2 + px^4/99", "output.samples=1");
        using Propagator propagator = problem.CreatePropagator();
        Complex[] psi = problem.InitialState();
        propagator.Advance(psi, 40);
        Assert.Equal(problem.Run().Final, psi, (a, b) => (a - b).Magnitude < 1e-13);
    }

    [Fact]
    public void AParameterIsAdjustableOnlyWhereItCanBeFollowed()
    {
        Simulation problem = Oscillator.Override("parameters.f=0", "system.potential=x^2/2 - f*x", "time.end=2 + f");
        using Propagator propagator = problem.CreatePropagator(0.05, adjustable: ["f"]);
        propagator.SetParameter("f", 3);
        Complex[] psi = problem.InitialState();
        propagator.Advance(psi, 20);
        double[] mean = new double[1];
        propagator.Measure(psi, mean);
        Assert.Equal(3 - 2 * Math.Cos(1), mean[0], 1e-7);
        Refused(() => problem.CreatePropagator(adjustable: ["g"]), "options.adjustable", "no parameter 'g'");
        Refused(() => problem.With("system.mass", "1 + f").CreatePropagator(adjustable: ["f"]), "options.adjustable", "plain number");
        Simulation indirect = problem.Override("parameters.g=2*f", "system.potential=g*x");
        Refused(() => indirect.CreatePropagator(adjustable: ["f"]), "parameters.g", "follow");
        Refused(() => problem.With("time.tolerance", 1e-3).CreatePropagator(), "time.step", "no step");
    }

    [Theory]
    [InlineData("run", "{ thread = 1 }", "options.thread", "Did you mean 'threads'?")]
    [InlineData("run", "threads = 0", "options.threads", "")]
    [InlineData("run", "backend = 'gpu'", "options.backend", "fused")]
    [InlineData("ground", "states = 1.5", "options.states", "whole")]
    [InlineData("ground", "scheme = 'strnag'", "options.scheme", "strang")]
    [InlineData("check", "accuracy = 2", "options.accuracy", "below 1")]
    [InlineData("stability", "count = 5", "options.count", "scan = true")]
    [InlineData("study", "schemes = [1]", "options.schemes", "a scheme's name")]
    [InlineData("study", "steps = []", "options.steps", "counts")]
    [InlineData("read", "", "options.folder", "missing")]
    [InlineData("fly", "", null, "The verbs are run")]
    public void AFaultInACallNamesItsOption(string verb, string options, string? key, string cause) =>
        Refused(() => new Call(Oscillator, options).Do(verb), key, cause);
}

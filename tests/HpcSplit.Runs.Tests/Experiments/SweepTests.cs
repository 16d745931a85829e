using HpcSplit.Analysis;

namespace HpcSplit.Runs.Tests;

public sealed class SweepTests : IDisposable
{
    private const string Plain = Lab.Trap + "[time]\nend = 0.5\nsteps = 10\n[output]\nsamples = 2\n";

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(Plain, "trap", true)]
    [InlineData(Plain, "kick", true)]
    [InlineData(Plain, "kick", true, "observables.mean_x=x*kick", "system.potential=x^2/2 + kick*x*sin(t)")]
    [InlineData(Plain, "seed", true, "system.initial=exp(-x^2)*(1 + noise())")]
    [InlineData(Plain, "seed", false, "system.potential=x^2/2 + noise()")]
    [InlineData(Plain, "trap", false, "system.mass=trap")]
    [InlineData(Plain, "trap", false, "system.initial=state(1)")]
    [InlineData(Plain, "trap", false, "time.processed=true")]
    [InlineData(Lab.Sequence, "trap", false)]
    [InlineData(Lab.Sequence, "kick", true, "sequence.4.apply=psi*exp(i*kick*x)")]
    [InlineData(Lab.Sequence, "kick", true, "system.initial=exp(-x^2)", "sequence.3.parameters.trap=kick")]
    [InlineData(Lab.Sequence, "kick", false, "system.initial=exp(-x^2)", "sequence.2.duration=(kick - 1)/10")]
    public void AMemberEqualsTheSingleRun(string text, string key, bool sharesPlans, params string[] overrides)
    {
        Problem sweep = Lab.Parse(text, [.. overrides, $"sweep.{key}=[3, 2, 1, 4]"]);
        Assert.Equal(sharesPlans, new Members(sweep, new RunSettings()).SharePlans);
        MemberResult[] members = Lab.Run(sweep);
        foreach (MemberResult member in members)
        {
            string value = $"{(key == "seed" ? "system" : "parameters")}.{key}={sweep.Sweep!.Value(member.Index, key)}";
            RunFolder single = _bench.Folder($"{member.Index}");
            _bench.Run($"{member.Index}", Lab.Parse(sweep.Text, value));
            Lab.Near(1e-11, Npy.Read(single.Final, out _), member.Final);
            using var series = new SeriesReader(single.Series);
            Assert.Equal(series.Rows().SelectMany(row => row), member.Series, (a, b) => Math.Abs(a - b) < 1e-10);
        }
        Assert.Equal(members.Select(member => member.Final), Lab.Run(sweep, threads: 3).Select(member => member.Final));
    }

    [Fact]
    public void TheFolderHasEachMemberAndTheMeanOverSeeds()
    {
        _bench.Run("run", Lab.Parse(Lab.Sweep));
        RunFolder folder = _bench.Folder("run");
        Assert.Equal([4, 4, 4, 2, 2, 2], RunBench.Column(folder.Sweep, "seed"));
        Assert.Equal([0.5, 1, 1.5, 0.5, 1, 1.5], RunBench.Column(folder.Sweep, "trap"));
        Npy.Read(folder.Final, out long[] shape);
        Assert.Equal([6, 64], shape);
        double[] x = RunBench.Column(folder.Sweep, "mean_x");
        Assert.Equal(x, RunBench.Column(folder.Series, "mean_x").Where((_, row) => row % 3 == 2));
        Assert.Equal(Math.Cos(0.5) + 0.5 * Math.Sin(0.5), x[1], 1e-4);
        Assert.Equal((x[2] + x[5]) / 2, RunBench.Column(folder.Ensemble, "mean_x_mean")[^1], 1e-15);
        Assert.Equal(Math.Abs(x[2] - x[5]) / 2, RunBench.Column(folder.Ensemble, "mean_x_stderr")[^1], 1e-15);
        Assert.NotEqual(x[2], x[5]);
        Assert.Equal(18, Hdf5Export.Write(StoredRun.Open(folder.Path), folder.Export).Rows);
    }

    [Fact]
    public void AMemberThatFailsIsMarkedAndTheRestGoOn()
    {
        Problem problem = Lab.Parse(
            Plain, "system.potential=x^2/2 + 1/trap", "system.gain=abs(kick)^9", "sweep.trap=[1, 0, 2, 3]", "sweep.kick=[0, 9, 0]");
        RunSummary summary = _bench.Run("run", problem);
        Assert.Equal([0, 1, 0, 1, 1, 1, 0, 1, 0, 0, 1, 0], RunBench.Column(_bench.Folder("run").Sweep, "diverged"));
        Assert.Equal(Math.Cos(0.5), RunBench.Column(_bench.Folder("run").Sweep, "mean_x")[6], 1e-6);
        Assert.Equal(RunStatus.Done, summary.Status);
        Assert.StartsWith("Member 1 (trap = 1, kick = 9)", summary.Warnings[summary.Causes.IndexOf(Causes.Diverged)]);
    }

    [Fact]
    public void NoiseDiffersInEachPlaceAndHasUnitVariance()
    {
        string[] keys = ["grid.points=16384", "system.initial=noise() + i*noise()", "system.normalize=false"];
        Complex[] psi = Lab.Parse(Lab.Trap, keys).NewInitial();
        Assert.Equal(2, psi.Average(z => z.Magnitude * z.Magnitude), 0.06);
        Assert.Equal(0, psi.Average(z => z.Real * z.Imaginary), 0.03);
        Assert.NotEqual(psi, Lab.Parse(Lab.Trap, [.. keys, "system.seed=1"]).NewInitial());
    }

    [Theory]
    [InlineData("at most 10000000", "sweep.trap={from = 1, to = 2, count = 1e5}", "sweep.kick={from = 1, to = 2, count = 1e5}")]
    [InlineData("Did you mean 'trap'", "sweep.trp=[1, 2]")]
    [InlineData("mass = \"mass\"", "sweep.mass=[1, 2]")]
    [InlineData("noise", "sweep.seed=[1, 2]")]
    [InlineData("twice", "sweep.seed=[1, 1]", "system.potential=noise()")]
    [InlineData("at least one", "sweep.trap=[]")]
    [InlineData("same points", "sweep.n=[32, 64]", "grid.points=n")]
    [InlineData("system.mass.*member 2", "sweep.trap=[2, 1, 0]", "system.mass=trap")]
    public void ABadSweepIsRefusedBeforeItRuns(string message, params string[] overrides)
    {
        Assert.Matches(message, Assert.Throws<InputException>(() => _bench.Run("run", Lab.Parse(Plain, overrides))).Message);
        Assert.False(Directory.Exists(_bench.Folder("run").Path));
    }

    [Fact]
    public void TheLibrarysSweepSharesPlansAndKeepsTheOrder()
    {
        var grid = new Grid(new Axis(64, -10, 10));
        Field x = Field.Coordinate(0);
        var hamiltonian = new Hamiltonian(grid, x * x / 2 - Field.Parameter("force", 0) * x);
        var options = new PropagatorOptions { Observables = [Observable.OfPosition(x)] };
        Complex[] start = Lab.Parse(Lab.Trap, "system.initial=exp(-x^2/2)").NewInitial();
        Sweep sweep = new Sweep().Over("force", 0, 1, 101);
        int plans = 0;
        Propagator Plan()
        {
            Interlocked.Increment(ref plans);
            return new Propagator(hamiltonian, Scheme.Rkn4, Math.PI / 50, options);
        }

        double[] ends = [.. sweep.Run(Plan, (propagator, _) =>
        {
            Complex[] psi = [.. start];
            double[] mean = [0];
            propagator.Advance(psi, 50);
            propagator.Measure(psi, mean);
            return mean[0];
        }, threads: 3, first: 1)];
        Assert.Equal(Enumerable.Range(1, 100).Select(k => 0.02 * k), ends, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.InRange(plans, 1, 3);
        Assert.Throws<DivideByZeroException>(() => sweep.Run(Plan, (_, member) => 1 / (member - 50), threads: 3).Sum());
    }
}

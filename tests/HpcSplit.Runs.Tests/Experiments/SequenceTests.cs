using HpcSplit.Analysis;

namespace HpcSplit.Runs.Tests;

public sealed class SequenceTests : IDisposable
{
    private static readonly Grid Line = new(new Axis(64, -10, 10));

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void ASequenceEqualsItsRunsChainedByHand()
    {
        Problem problem = Lab.Parse(Lab.Sequence);
        var trap = new Hamiltonian(Line, x => x * x / 2);
        var lossy = new Hamiltonian(Line, x => x * x / 2) { Absorber = 0.25 };
        var tight = new Hamiltonian(Line, x => 2 * x * x);
        var gas = new Hamiltonian(Line, x => x * x / 2) { Interaction = 3 };
        Complex[] psi = Eigenstates.RelaxFor(trap, problem.NewInitial(), 0.5).States[0].Psi;
        Advance(lossy, Scheme.Rkn4, 2);
        Advance(tight, Scheme.Bm6, 3);
        psi = [.. psi.Select((z, j) => z * Complex.FromPolarCoordinates(1, 0.25 * Line.Axes[0].Position(j)))];
        Advance(gas, Scheme.Rkn4, 2);
        psi = [.. psi.Select(z => 2 * z)];

        RunSummary summary = _bench.Run("run", problem);
        RunFolder folder = _bench.Folder("run");
        Lab.Near(1e-12, psi, Npy.Read(folder.Final, out _));
        Assert.Equal((RunStatus.Done, 7, "rkn4, bm6"), (summary.Status, summary.Steps, summary.Scheme));
        Assert.Empty(summary.Warnings);

        // A time comes twice only where the state jumps.
        Assert.Equal([0, 0.1, 0.15, 0.25, 0.25, 0.35, 0.35], RunBench.Column(folder.Series, "t").Select(t => Math.Round(t, 12)));
        Assert.Equal(1 - Math.Exp(-0.05), RunBench.Column(folder.Series, "absorbed")[^1], 1e-10);
        Assert.Equal([0, 2, 5, 5, 7, 7], RunBench.Column(folder.SnapshotTimes, "step"));
        Assert.Equal(File.ReadAllBytes(folder.Final), File.ReadAllBytes(folder.Snapshot(5)));

        MemberResult inMemory = Assert.Single(Lab.Run(problem));
        Lab.Near(1e-12, psi, inMemory.Final);
        Assert.Equal(6, inMemory.Snapshots.Count);
        Assert.Equal(RunBench.Column(folder.Series, "autocorrelation_im")[^1], inMemory.Series[^1], 1e-13);

        Complex[] own = problem.NewInitial();
        double end = new Sequence(trap).Relax(0.5).Evolve(0.1, 2, lossy).Evolve(0.15, 3, tight, Scheme.Bm6).Apply("psi*exp(i*x*t)")
            .Evolve(0.1, 2, gas).Apply("2*psi").Run(own);
        Lab.Near(1e-12, psi, own);
        Assert.Equal(0.35, end, 1e-15);

        void Advance(Hamiltonian hamiltonian, Scheme scheme, int steps)
        {
            using var propagator = new Propagator(hamiltonian, scheme, 0.05);
            propagator.Advance(psi, steps);
        }
    }

    [Fact]
    public void AToleranceHoldsForTheWhole()
    {
        string entries = string.Concat(Enumerable.Repeat("[[sequence]]\nduration = \"pi/4\"\n", 8));
        MemberResult run = Lab.One(Lab.Trap + entries, "time.tolerance=1e-7", "time.scheme=rkn4");

        // After one period of the trap, every state is back with its sign changed.
        Complex[] start = Lab.Parse(Lab.Trap).NewInitial();
        Assert.InRange(Line.Norm([.. run.Final.Zip(start, Complex.Add)]), 0, 1e-7);
        Assert.Equal(1e-7, (double)run.Summary.Extras["tolerance"]!, 1e-20);
    }

    [Fact]
    public void EigenstatesOfTheSystemBeatAtTheirDifference()
    {
        // The first state is positive, and the second is positive on the left.
        MemberResult run = Lab.One(Lab.Trap, "system.initial=state(0) + state(1)", "time.end=2", "time.steps=40");
        Assert.Equal(-Math.Cos(2) / Math.Sqrt(2), run.Series[^1], 1e-6);
    }

    [Fact]
    public void FormulasForSeveralLevelsAllReadTheOldState()
    {
        const string Entries = "[[sequence]]\napply = [\"psi2\", \"psi1 + psi\"]\n";
        MemberResult run =
            Lab.One(Lab.Trap + Entries, "system.potential=[[0, 0], [0, 0]]", "system.initial=[1, 2]", "system.normalize=false");
        Assert.Equal([2, 3], [run.Final[0], run.Final[^1]]);
    }

    [Fact]
    public void DampingTakesAUniformGasToItsChemicalPotential()
    {
        MemberResult run = Lab.One(Lab.Trap, "system.potential=0", "system.initial=0.5", "system.normalize=false", "system.interaction=2",
            "system.damping=0.3", "system.chemical_potential=4", "time.end=1", "time.steps=200");

        // The density obeys the logistic equation n′ = 2γ(μ − gn)n.
        Assert.Equal(2 / (1 + 7 * Math.Exp(-2.4)), Math.Pow(run.Final[9].Magnitude, 2), 1e-7);
        Assert.Empty(run.Summary.Warnings);
    }

    [Theory]
    [InlineData("duration = 1\nsystem.potential = \"1/x\"", "sequence.7.system.potential")]
    [InlineData("duration = 1\nsystem.absorber = \"x\"", "sequence.7.system.absorber")]
    [InlineData("apply = \"psi/x\"", "sequence.7.apply.*not finite")]
    [InlineData("apply = \"phi\"", "sequence.7.apply")]
    [InlineData("duration = 1\nparameters.trp = 1", "Did you mean 'trap'")]
    [InlineData("duration = 1\nrelax = true", "exactly one of")]
    [InlineData("duration = 1\nstep = 0.1", "time.step")]
    [InlineData("duration = 1\nsystem.initial = 1", "whole run")]
    [InlineData("duration = 1\nsystem.interaction = 1\ntime.scheme = \"sc4r\"", "complex")]
    [InlineData("relax = -1", "not negative")]
    public void AFaultInTheLastEntryIsReportedBeforeTheFirstRuns(string entry, string message)
    {
        InputException fault = Assert.Throws<InputException>(() => _bench.Run("run", Lab.Parse($"{Lab.Sequence}[[sequence]]\n{entry}")));
        Assert.Matches(message, fault.Message);
        Assert.False(Directory.Exists(_bench.Folder("run").Path));
    }

    [Fact]
    public void TheSavedProblemIsTheSameAndAnotherIsNot()
    {
        Problem problem = Lab.Parse(Lab.Sequence + "[sweep]\nkick = [1, 2]\n");
        Assert.Empty(Lab.Parse(problem.Text).Differences(problem.Description));
        Assert.Contains("sequence.2", Assert.Single(Lab.Parse(problem.Text, "sequence.2.duration=0.2").Differences(problem.Description)));
        Assert.Contains("sweep.kick", Assert.Single(Lab.Parse(problem.Text, "sweep.kick=[1, 3]").Differences(problem.Description)));
    }
}

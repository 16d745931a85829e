using HpcSplit.Memory;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

public class PropagatorTests
{
    [Theory]
    [InlineData(127)]
    [InlineData(128)]
    [InlineData(129)]
    public void AFreePacketMovesAndSpreads(int points)
    {
        var grid = new Grid(new Axis(points, -20, 20));
        Observable[] observables = [Observable.OfPosition(Field.Of(x => x)), Observable.OfPosition(Field.Of(x => x * x)), Observable.OfMomentum(Field.Of(p => p))];
        foreach (PropagatorOptions options in All)
        {
            Complex[] psi = grid.Sample(x => Complex.Exp(new Complex(-(x + 5) * (x + 5) / 2, 2 * x)));
            grid.Normalize(psi);
            using var propagator = new Propagator(new Hamiltonian(grid, x => 0), Scheme.Rkn4, 0.1, options with { Observables = observables });
            propagator.Advance(psi, 20);
            double[] mean = new double[3];
            (double norm, double energy) = propagator.Measure(psi, mean);
            Assert.Equal([-1, 2.5, 2, 1, 2.25, 2], [mean[0], mean[1] - mean[0] * mean[0], mean[2], norm, energy, propagator.Time], (a, b) => Math.Abs(a - b) < 1e-11);
        }
    }

    [Theory]
    [InlineData("128", "sc4r")]
    [InlineData("24x20", "sc3r")]
    [InlineData("24x20", "bm6")]
    public void SplittingARunChangesOnlyRounding(string shape, string scheme)
    {
        Hamiltonian hamiltonian = Bumpy(Grid(shape));
        Complex[] start = Textbook.Noise(hamiltonian.Grid.Points, 1);
        foreach (PropagatorOptions options in new[] { Fused, Fftw })
        {
            Complex[] psi = [.. start];
            using var propagator = new Propagator(hamiltonian, Scheme.Named(scheme), 0.02, options);
            propagator.Advance(psi, 0);
            propagator.Measure(psi);
            Assert.Equal(start, psi);
            for (int call = 0; call < 10; call++)
                propagator.Advance(psi, 10);
            AssertClose(Advanced(hamiltonian, Scheme.Named(scheme), 0.02, 100, start, options), psi, 1e-13, options);
            Assert.Equal(100, propagator.StepIndex);
        }
    }

    [Fact]
    public void ASymmetricSchemeRetracesItsStepsBackwards()
    {
        Hamiltonian hamiltonian = Bumpy(Grid("48x30"));
        Complex[] start = Textbook.Noise(hamiltonian.Grid.Points, 1), later = Advanced(hamiltonian, Scheme.Rkn4, 0.1, 50, start, Fused);
        Assert.True(Textbook.Distance(start, later) > 1);
        AssertClose(start, Advanced(hamiltonian, Scheme.Rkn4, -0.1, 50, later, Fused), 1e-13, "rkn4");
    }

    [Theory]
    [InlineData(128, Backend.Fused)]
    [InlineData(512, Backend.Fused)]
    [Trait("Tier", "Full")]
    public void TheNormBarelyDriftsOverThePapersRuns(int points, Backend backend)
    {
        var grid = new Grid(new Axis(points, -8, 8));
        var hamiltonian = new Hamiltonian(grid, x => points == 128 ? -x * x / 2 + x * x * x * x / 20 : -5 / Math.Pow(Math.Cosh(x), 2));
        Complex[] psi = grid.Sample(x => Math.Exp(-x * x / 2));
        grid.Normalize(psi);
        using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, 8000.0 / 262144, new() { Backend = backend });
        Assert.Equal(points == 128 ? 0.0375 : -3.381618460316, propagator.Measure(psi).Energy, 1e-12);
        propagator.Advance(psi, 262144);
        Assert.Equal(1572864, propagator.FftPairs);

        // Eight lanes have other radices and twiddles, for which the tighter bound has not been measured.
        Assert.Equal(1, grid.Norm(psi), propagator.InstructionSet == "AVX-512" ? 2e-10 : 2e-11);
    }

    [Theory]
    [InlineData("sc4r", long.MaxValue, "3 phase tables")]
    [InlineData("rkn4", long.MaxValue, "4 phase tables")]
    [InlineData("rkn4", 2_500_000, "2 phase tables, the rest on the fly")]
    [InlineData("rkn4", 0, "phases on the fly")]
    public void EqualAndConjugateCoefficientsShareTablesWithinTheBudget(string scheme, long budget, string tables)
    {
        using var propagator = new Propagator(Bumpy(Grid("256x256")), Scheme.Named(scheme), 0.1, Fused with { TableBudget = budget });
        Assert.EndsWith(tables, propagator.Plan, StringComparison.Ordinal);
    }

    [Fact]
    public void SmallGridsUseNoWorkers()
    {
        using var propagator = new Propagator(Bumpy(Grid("64x64")), Scheme.Rkn4, 0.1, new() { Threads = 8 });
        Assert.Equal(1, propagator.Threads);
    }

    [Fact]
    public void AWorkersExceptionReachesTheCallerAndTheWorkersCarryOn()
    {
        using var workers = new Workers(3);
        using var thrown = new ManualResetEventSlim();
        Assert.Throws<InvalidDataException>(() => workers.For(30, (_, worker) =>
        {
            if (worker == 0)
            {
                thrown.Wait();
                return;
            }
            thrown.Set();
            throw new InvalidDataException();
        }));
        int[] runs = new int[1000];
        for (int round = 0; round < 200; round++)
            workers.For(runs.Length, (unit, _) => runs[unit]++);
        Assert.All(runs, count => Assert.Equal(200, count));
    }

    [Theory]
    [InlineData(Backend.Fused, "600")]
    [InlineData(Backend.Fftw, "600")]
    [InlineData(Backend.Fused, "256x256")]
    public void AFieldThatFailsMidwayNamesThePointAndLeavesTheState(Backend backend, string shape)
    {
        Grid grid = Grid(shape);
        Field potential = Field.OfTime(t => t < 0.95 ? 0 : 1e300) * Field.OfPoint(r => r[0] == 20 ? 1e300 : 0);
        using var propagator = new Propagator(new Hamiltonian(grid, potential), Scheme.Strang, 0.1, Fftw with { Backend = backend, Threads = 2 });
        Complex[] start = Textbook.Noise(grid.Points, 1), psi = [.. start];
        var error = Assert.Throws<FieldValueException>(() => propagator.Advance(psi, 10));
        Assert.Matches("potential is infinite at x = 20, .*t = 1\\. .*cutoff", error.Message);
        Assert.True(start.AsSpan().SequenceEqual(psi));
        Assert.Equal(0, propagator.StepIndex);
        propagator.Advance(psi, 9);
        Assert.Equal(1, grid.Norm(psi) / grid.Norm(start), 1e-13);
    }

    [Fact]
    public void ACutoffMendsAPoleButNotAnUndefinedValue()
    {
        var grid = new Grid(new Axis(8, -2, 2));
        Assert.Contains("infinite at x = 0", Refusal(new Hamiltonian(grid, x => -1 / Math.Abs(x)), Scheme.Strang), StringComparison.Ordinal);
        Assert.Contains("not a real number at x = -2", Refusal(new Hamiltonian(grid, Math.Sqrt) { Cutoff = 5 }, Scheme.Strang), StringComparison.Ordinal);
        Assert.Contains("absorber is negative (-2) at x = -2", Refusal(new Hamiltonian(grid, x => 0) { Absorber = Field.Of(x => x) }, Scheme.Strang), StringComparison.Ordinal);
        using var propagator = new Propagator(new Hamiltonian(grid, x => -1 / Math.Abs(x)) { Cutoff = 5 }, Scheme.Strang, 0.1);
        Assert.Equal(-2.5, propagator.Measure(grid.Sample(x => x == 0 ? 1 : 0)).Potential);
    }

    [Fact]
    public void WrongCombinationsAreRefusedWithASchemeThatWorks()
    {
        Grid grid = Grid("16");
        Field v = Field.OfPoint(Bumps);
        Assert.Matches("complex times.*sc4r", Refusal(new Hamiltonian(grid, Field.OfTime(t => t)), Scheme.Sc3c));
        Assert.Matches("interaction.*rkn4", Refusal(new Hamiltonian(grid, v) { Interaction = 1 }, Scheme.Sc4r));
        Assert.Matches("negative real parts.*bccm4", Refusal(new Hamiltonian(grid, v), Scheme.Rkn4, new() { ImaginaryTime = true }));
        Assert.Matches("two levels.*rkn4", Refusal(new Hamiltonian(grid, v, v, v, v), Scheme.Named("chin4")));
        Assert.Matches("needs the gradient", Refusal(new Hamiltonian(grid, v), Scheme.Named("omf6")));
        using var propagator = new Propagator(new Hamiltonian(grid, v, v, v, v), Scheme.Named("rkn6"), 0.1);
        Assert.Contains("order 4, not 6", Assert.Single(propagator.Warnings), StringComparison.Ordinal);
    }

    private static string Refusal(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options = null) =>
        Assert.ThrowsAny<ArgumentException>(() => new Propagator(hamiltonian, scheme, 0.1, options)).Message;
}

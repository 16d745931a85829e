using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

/// <summary>A changed plan against a fresh one, which the other tests hold against the textbook.</summary>
[Trait("Category", "Kernel")]
public class ChangeTests
{
    public static TheoryData<string, string> Cases => new()
    {
        { "64", "static" }, { "70", "static" }, { "67", "forces" }, { "13", "complex" }, { "12x10", "levels" },
        { "5x7x16", "static" }, { "67", "driven" }, { "9x16", "nonlinear" }, { "8x8", "forces" },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void NewStepsAndParametersGiveWhatAFreshPlanGivesAndAllocateNothing(string shape, string kind)
    {
        Grid grid = Grid(shape);
        foreach (PropagatorOptions setup in Engines)
        {
            (Hamiltonian first, Scheme scheme, PropagatorOptions options) = Problem(grid, kind, 0, setup);
            using var changed = new Propagator(first, scheme, 0.01, options);
            Complex[] start = Textbook.Noise(changed.StateLength, 1);
            Complex[] psi = [.. start];
            var product = new Complex[psi.Length];
            long Allocated(double depth, double step)
            {
                start.CopyTo(psi, 0);
                long before = GC.GetAllocatedBytesForCurrentThread();
                changed.SetParameter("depth", depth);
                changed.SetStep(step, 0.5);
                changed.Advance(psi, 3);
                changed.ApplyHamiltonian(psi, product);
                return GC.GetAllocatedBytesForCurrentThread() - before;
            }
            Allocated(1, 0.3);

            // The runtime may allocate once on this thread, but the engine's own bytes would show in every attempt.
            long[] attempts = [Allocated(3, 0.02), Allocated(4, 0.07), Allocated(2, 0.05)];
            Assert.True(attempts.Count(bytes => bytes > 0) <= 1, string.Join(", ", attempts));

            (Hamiltonian second, _, options) = Problem(grid, kind, 2, setup with { StartTime = 0.5 });
            using var fresh = new Propagator(second, scheme, 0.05, options);
            fresh.Advance(start, 3);
            Assert.Equal(start, psi);
            double[] expected = [0];
            double[] actual = [0];
            Assert.Equal(fresh.Measure(psi, expected), changed.Measure(psi, actual));
            Assert.Equal(expected, actual);
            Assert.Equal(fresh.Time, changed.Time);
        }
    }

    [Fact]
    public void ANewStepGoesOnFromThePresentTime()
    {
        Grid grid = Grid("8");
        using var propagator = new Propagator(new Hamiltonian(grid, Field.OfTime(t => 2 * t)), Scheme.Strang, 0.1);
        Complex[] psi = grid.Sample(_ => 1);
        propagator.Advance(psi, 10);
        propagator.SetStep(0.25);
        propagator.Advance(psi, 4);
        Assert.Equal(2, propagator.Time);
        Assert.Equal(4, propagator.StepIndex);
        AssertClose(grid.Sample(_ => Complex.Exp(new Complex(0, -4))), psi, 1e-14, "∫2t dt");
    }

    [Fact]
    public void ARefusedChangeLeavesThePlanAsItWas()
    {
        Grid grid = Grid("8");
        var hamiltonian = new Hamiltonian(grid, 1 / (Field.Coordinate(0) - Field.Parameter("pole", 0.1)));
        using var propagator = new Propagator(hamiltonian, Scheme.Strang, 0.1);
        Assert.Matches("infinite at x = 1", Assert.Throws<FieldValueException>(() => propagator.SetParameter("pole", 1)).Message);
        Assert.Matches("'pol'.*pole", Assert.Throws<ArgumentException>(() => propagator.SetParameter("pol", 1)).Message);
        Assert.Throws<ArgumentException>(() => propagator.SetParameter("pole", double.NaN));
        Assert.Throws<ArgumentException>(() => propagator.SetStep(0));
        Assert.Equal(0.1, propagator.GetParameter("pole"));
        Complex[] psi = Textbook.Noise(8, 1);
        Complex[] expected = Advanced(hamiltonian, Scheme.Strang, 0.1, 2, psi, new());
        propagator.Advance(psi, 2);
        Assert.Equal(expected, psi);
    }

    private static (Hamiltonian, Scheme, PropagatorOptions) Problem(Grid grid, string kind, double depth, PropagatorOptions options)
    {
        Field Parse(string formula) => Field.Parse(formula, grid.Rank, new Dictionary<string, double> { ["depth"] = depth }, ["depth"]);
        Field well = Parse("depth*cos(x + depth)");
        options = options with { Observables = [Observable.OfPosition(well)] };
        return kind switch
        {
            "static" => (new Hamiltonian(grid, well) { Absorber = Parse("40*depth*sin(x)^2") }, Scheme.Rkn4, options),
            "forces" => (new Hamiltonian(grid, well), Scheme.Omf6, options),
            "complex" => (new Hamiltonian(grid, well), Scheme.Sc4c, options),
            "levels" => (new Hamiltonian(grid, [well, 0, 1], [new(0, 2, well, 1), new(1, 2, Parse("depth"))]), Scheme.Sc3r, options),
            "driven" => (new Hamiltonian(grid, well * Parse("sin(depth*t)")), Scheme.Rkn4, options),
            _ => (new Hamiltonian(grid, well) { Nonlinear = [Parse("depth") * Field.Density()] }, Scheme.Rkn4, options),
        };
    }
}

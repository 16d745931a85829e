using HpcSplit.Tests.Terms;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

public class SinglePrecisionTests
{
    // Some tens of roundings of a float.
    private const double Rounding = 3e-6;

    private static readonly PropagatorOptions s_single = new() { Precision = Precision.Single };

    private static IEnumerable<PropagatorOptions> BothWidths => Widths.Where(width => width is 2 or 4).DefaultIfEmpty(1)
        .Select(width => s_single with { VectorWidth = width });

    [Theory]
    [InlineData("3")]
    [InlineData("19")] // a matrix product
    [InlineData("40")] // a bare core
    [InlineData("101")] // padded
    [InlineData("126")] // folded
    [InlineData("512")]
    [InlineData("8192")] // several leaves
    [InlineData("17x24")]
    [InlineData("6x10x15")] // transposed
    [InlineData("2x67")]
    public void EveryKindOfAxisAgreesWithTheTextbook(string shape)
    {
        Grid grid = Grid(shape);
        Complex[] start = Widened(Narrowed(Textbook.Noise(grid.Points, 1)));
        var textbook = new Textbook(grid, Masses(grid));
        Complex[] expected = textbook.Advance(start, Scheme.Strang, 0.1, 3, Textbook.Scalar((r, _) => Bumps(r), 0.1));
        foreach (PropagatorOptions options in BothWidths)
        {
            using var propagator = new Propagator(Bumpy(grid), Scheme.Strang, 0.1, options);
            ComplexSingle[] psi = Narrowed(start);
            propagator.Advance(psi, 3);
            AssertClose(expected, Widened(psi), Rounding, propagator.Plan);
            Assert.Equal(Widened(psi), Advanced(Bumpy(grid), Scheme.Strang, 0.1, 3, start, options));
            Assert.Equal(1, propagator.Measure(psi).Kinetic / textbook.InMomentum(expected, textbook.Kinetic), Rounding);
        }
    }

    /// <summary>The other tests hold double precision against unsplit solutions.</summary>
    [Theory]
    [InlineData("32w", "driven contact")]
    [InlineData("19n", "absorber contact")]
    [InlineData("7wx12n", "coupled contact absorber")]
    [InlineData("6x16", "nonlocal")]
    [InlineData("16", "nonlocal damping")]
    [InlineData("6x16", "levels coupled driven")]
    [InlineData("6x16", "root")]
    [InlineData("16x16", "rotation hbar")]
    public void EveryTermAgreesWithDouble(string shape, string words)
    {
        var model = new Model(shape, words);
        AssertAgreesWithDouble(model.Hamiltonian(), Scheme.Rkn4, 0.02, model.Start());
    }

    [Fact]
    public void ThreeLevelsAgreeWithDouble()
    {
        Field bumps = Field.OfPoint(Bumps);
        var hamiltonian = new Hamiltonian(Grid("40"), [bumps, 1000, 2 * bumps], [new Coupling(0, 1, bumps, 0.3), new Coupling(1, 2, 20)]);
        AssertAgreesWithDouble(hamiltonian, Scheme.Rkn4, 0.02, Textbook.Noise(120, 1));
    }

    [Fact]
    public void ForcesAndProcessorsAgreeWithDouble()
    {
        var hamiltonian = new Hamiltonian(Grid("40"), Field.Parse("cos(x) + x*sin(t)/9", 1));
        foreach (Scheme scheme in new[] { Scheme.All.First(scheme => scheme.UsesGradient), Scheme.All.First(scheme => scheme.IsProcessed) })
            AssertAgreesWithDouble(hamiltonian, scheme, 0.02, Textbook.Noise(40, 1));
    }

    [Fact]
    public void AKernelInSiUnitsDoesNotUnderflow()
    {
        var grid = new Grid([.. Enumerable.Repeat(new Axis(8, 0, 4e-6), 3)]);
        var hamiltonian = new Hamiltonian(grid, 0)
        {
            Hbar = 1.05e-34,
            Mass = 1.4e-25,
            Nonlocal = Field.ParseInWaveVectors("5e-50*exp(-1e-13*kx^2)", 3),
        };
        AssertAgreesWithDouble(hamiltonian, Scheme.Strang, 1e-4, [.. Textbook.Noise(512, 1).Select(z => 1e10 * z)]);
    }

    [Fact]
    public void SumsAreTakenInDouble()
    {
        Grid grid = Grid("8192");
        ComplexSingle[] psi = Narrowed(Textbook.Noise(grid.Points, 1));
        using var propagator = new Propagator(Bumpy(grid), Scheme.Strang, 0.1, s_single);
        double squaredNorm = new Textbook(grid, []).InPosition(Widened(psi), _ => 1);
        Assert.Equal(1, propagator.Measure(psi).Norm / Math.Sqrt(squaredNorm), 1e-13);
    }

    [Fact]
    public void ThreadsGiveTheSameBits()
    {
        Grid grid = Grid("64x512");
        Complex[] start = Textbook.Noise(grid.Points, 1);
        Complex[] On(int threads) => Advanced(Bumpy(grid), Scheme.Strang, 0.1, 3, start, s_single with { Threads = threads });
        Assert.Equal(On(1), On(2));
    }

    [Fact]
    public void SteppingAndANewStepAllocateNothing()
    {
        using var propagator = new Propagator(Bumpy(Grid("101")), Scheme.Strang, 0.1, s_single);
        ComplexSingle[] psi = Narrowed(Textbook.Noise(101, 1));
        long AllocatedAt(double step)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            propagator.SetStep(step);
            propagator.Advance(psi, 2);
            propagator.Measure(psi);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        AllocatedAt(0.2);
        Assert.Equal(0, AllocatedAt(0.3));
    }

    [Fact]
    public void MismatchesAreRefused()
    {
        Hamiltonian hamiltonian = Bumpy(Grid("16"));
        using var inDouble = new Propagator(hamiltonian, Scheme.Strang, 0.1);
        using var inSingle = new Propagator(hamiltonian, Scheme.Strang, 0.1, s_single);
        static void Refused(string cause, Action call) => Assert.Contains(cause, Assert.Throws<ArgumentException>(call).Message);
        Refused("single precision", () => inDouble.Advance(new ComplexSingle[16], 1));
        Refused("single precision", () => inDouble.Measure(new ComplexSingle[16]));
        Refused("needs 16", () => inSingle.Advance(new ComplexSingle[15], 1));
        Refused("fused", () => Propagator.Check(hamiltonian, Scheme.Strang, s_single with { Backend = Backend.Fftw }));
    }

    private static void AssertAgreesWithDouble(Hamiltonian hamiltonian, Scheme scheme, double step, Complex[] start)
    {
        using var inDouble = new Propagator(hamiltonian, scheme, step, Fused);
        Complex[] expected = [.. start];
        var expectedProduct = new Complex[start.Length];
        inDouble.Advance(expected, 2);
        inDouble.ApplyHamiltonian(expected, expectedProduct);
        foreach (PropagatorOptions options in BothWidths)
        {
            using var propagator = new Propagator(hamiltonian, scheme, step, options);
            ComplexSingle[] psi = Narrowed(start);
            var product = new Complex[start.Length];
            propagator.Advance(psi, 2);
            propagator.ApplyHamiltonian(expected, product);
            AssertClose(expected, Widened(psi), Rounding, propagator.Plan);
            AssertClose(expectedProduct, product, Rounding, propagator.Plan);
            Assert.Equal(1, propagator.Measure(psi).Energy / inDouble.Measure(expected).Energy, 2 * Rounding);
        }
    }

    private static ComplexSingle[] Narrowed(Complex[] psi) => Array.ConvertAll(psi, z => (ComplexSingle)z);

    private static Complex[] Widened(ComplexSingle[] psi) => Array.ConvertAll(psi, z => (Complex)z);
}

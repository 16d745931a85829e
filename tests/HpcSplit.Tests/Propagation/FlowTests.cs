using HpcSplit.Integration;
using HpcSplit.Simd;
using MathNet.Numerics.LinearAlgebra;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

/// <summary>Each pointwise flow, in rows and in columns, against its definition.</summary>
[Trait("Category", "Kernel")]
public class FlowTests
{
    private const double Step = 0.1;

    public static TheoryData<string> Shapes => ["70", "300", "40x11", "9x30", "5x6x16"];

    [Theory]
    [MemberData(nameof(Shapes))]
    [Trait("Tier", "Full")]
    public void EverySchemeAppliesItsFlowsInOrder(string shape)
    {
        Grid grid = Grid(shape);
        double[] masses = Masses(grid);
        static double Force(ReadOnlySpan<double> r, int axis) => Math.Sin(r[axis] + r[0]);
        var hamiltonian = new Hamiltonian(grid, Field.OfPoint(Bumps))
        {
            Masses = masses,
            Cutoff = 1.1,
            Gradient = [.. masses.Select((_, axis) => Field.OfPoint(r => Force(r, axis)))],
        };
        foreach (Scheme scheme in Scheme.All.Select(each => each.Kernel))
        {
            Compare(hamiltonian, scheme, [.. Engines, Fused with { TableBudget = 0 }], (r, _, b, c, psi) =>
            {
                double w = Math.Abs(Bumps(r)) < 1.1 ? masses.Select((mass, axis) => Math.Pow(Force(r, axis), 2) / mass).Sum() : 0;
                psi[0] *= Complex.Exp(new Complex(0, -Step) * (b * Math.Clamp(Bumps(r), -1.1, 1.1) - c * Step * Step * w));
            });
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AnAbsorberIsAnImaginaryPotential(string shape) => Compare(
        new Hamiltonian(Grid(shape), Field.OfPoint(Bumps)) { Absorber = Field.OfPoint(Damping) },
        Scheme.Sc4r,
        All,
        Textbook.Scalar((r, _) => new Complex(Bumps(r), -Damping(r)), Step));

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TimeAdvancesWithTheKineticCoefficients(string shape)
    {
        var hamiltonian = new Hamiltonian(Grid(shape), Field.OfPoint(Bumps) + Field.OfTime(t => Math.Sin(3 * t)) * Field.OfPoint(Damping)) { Cutoff = 2 };
        foreach (Scheme scheme in new[] { Scheme.Sc3r, Scheme.Named("bm6") })
            Compare(hamiltonian, scheme, All, Textbook.Scalar((r, t) => Math.Clamp(Bumps(r) + Math.Sin(3 * t) * Damping(r), -2, 2), Step));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheNonlinearPhaseFollowsTheDecayingDensity(string shape)
    {
        foreach (double strength in new[] { 0, 1.0 })
        {
            Field absorber = strength == 0 ? null : Field.OfPoint(Damping);
            Compare(new Hamiltonian(Grid(shape), Field.OfPoint(Bumps)) { Interaction = 3, Absorber = absorber }, Scheme.Rkn4, All, (r, _, b, _, psi) =>
                psi[0] *= Complex.Exp(new Complex(0, -Step) * b * Bumps(r)) * Nonlinear(Step * b.Real, strength * Damping(r), 3 * Textbook.Density(psi[0])));
        }
    }

    [Theory]
    [InlineData("70", "sc3r", 0)]
    [InlineData("40x11", "sc3r", 0)]
    [InlineData("9x30", "sc3r", 0)]
    [InlineData("5x6x16", "strang", 2)]
    public void TwoLevelsTurnByTheExponentialOfTheirMatrix(string shape, string scheme, double interaction)
    {
        // The levels are degenerate and uncoupled on half of the grid.
        static double Part(ReadOnlySpan<double> r, int part) => part == 0 || (part == 1 && r[0] < 0) ? Bumps(r) : r[0] < 0 ? 0 : Math.Sin(part * r[^1] + 1);
        Field[] v = [.. Enumerable.Range(0, 4).Select(part => Field.OfPoint(r => Part(r, part)))];
        var hamiltonian = new Hamiltonian(Grid(shape), v[0], v[1], v[2], v[3]) { Interaction = interaction, Absorber = interaction == 0 ? null : Field.OfPoint(Damping) };
        static Matrix<Complex> At(double[] r) =>
            Matrix<Complex>.Build.DenseOfArray(new[,] { { Part(r, 0), new Complex(Part(r, 2), Part(r, 3)) }, { new Complex(Part(r, 2), -Part(r, 3)), Part(r, 1) } });

        Compare(hamiltonian, Scheme.Named(scheme), All, (r, _, b, _, psi) =>
        {
            Matrix<Complex> generator = At(r) * (new Complex(0, -Step) * b);
            var term = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.DenseOfArray(psi);
            if (interaction != 0)
                term *= Nonlinear(Step * b.Real, Damping(r), interaction * psi.Sum(Textbook.Density));
            Array.Clear(psi);
            for (int power = 1; power < 18; term = generator * term / power++)
                (psi[0], psi[1]) = (psi[0] + term[0], psi[1] + term[1]);
        });

        Grid grid = hamiltonian.Grid;
        var textbook = new Textbook(grid, [.. hamiltonian.Masses]);
        int n = (int)grid.Points;
        Complex[] state = Textbook.Noise(2 * n, 5), product = new Complex[2 * n];
        grid.Normalize(state);
        double potential = 0, meanField = 0;
        for (int j = 0; j < n; j++)
        {
            var spinor = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.DenseOfArray([state[j], state[n + j]]);
            potential += spinor.ConjugateDotProduct(At(textbook.Position(j)) * spinor).Real * grid.CellVolume;
            meanField += interaction / 2 * Math.Pow(spinor.L2Norm(), 4) * grid.CellVolume;
        }
        foreach (PropagatorOptions options in All)
        {
            using var propagator = new Propagator(hamiltonian, Scheme.Strang, Step, options);
            Measurement m = propagator.Measure(state);
            Assert.Equal(potential + meanField, m.Potential, 1e-13);
            Assert.Equal(textbook.InMomentum(state, textbook.Kinetic), m.Kinetic, 1e-12);
            Assert.Equal(textbook.InPosition(state[n..], _ => 1), m.Population2, 1e-13);
            propagator.ApplyHamiltonian(state, product);
            Assert.Equal(m.Energy + meanField, state.Zip(product, (z, hz) => (Complex.Conjugate(z) * hz).Real).Sum() * grid.CellVolume, 1e-12);
        }
    }

    [Fact]
    public unsafe void PhasesAndGainsAreRightToRounding()
    {
        var random = new Random(7);
        double* psi = stackalloc double[16], values = stackalloc double[8];
        foreach (int width in Widths)
        {
            Kernels kernels = Kernels.For(width);
            Complex Factor(double v, Complex weight)
            {
                new Span<double>(values, 8).Fill(v);
                new Span<double>(psi, 16).Clear();
                psi[width - 1] = 1;
                kernels.Flow(new Block(psi, 0), 1, new DiagonalFields { Energy = new Block(values, 0) }, new FlowWeights { Rate = weight });
                return new Complex(psi[width - 1], psi[2 * width - 1]);
            }

            for (int trial = 0; trial < 20000; trial++)
            {
                double x = (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-8, 7));
                Assert.InRange((Factor(x, Complex.ImaginaryOne) - new Complex(Math.Cos(x), Math.Sin(x))).Magnitude, 0, 4e-16);
                Assert.Equal(1, Factor(x % 590, 1).Real / Math.Exp(x % 590), 5e-16);
            }
            foreach (double wall in new[] { 1e12, -3e17, 1e300 })
                Assert.Equal(1, Factor(wall, Complex.ImaginaryOne).Magnitude, 1e-15);
            Assert.Equal(0, Factor(-1e9, 1));
            Assert.False(Complex.IsFinite(Factor(1e9, 1)));
        }
    }

    private static double Damping(ReadOnlySpan<double> r) => r[0] < 0 ? 0 : 9 * Math.Pow(Math.Sin(r[0] + r[^1]), 4);

    /// <summary>The factor of ψ′ = −(Γ + i g|ψ|²) ψ after a time τ, with the density's integral taken by quadrature.</summary>
    private static Complex Nonlinear(double tau, double gamma, double meanField) =>
        Complex.Exp(new Complex(-gamma * tau, -meanField * MathNet.Numerics.Integration.GaussLegendreRule.Integrate(t => Math.Exp(-2 * gamma * t), 0, tau, 12)));

    private static void Compare(Hamiltonian hamiltonian, Scheme scheme, IEnumerable<PropagatorOptions> setups, Textbook.PointFlow flow)
    {
        Complex[] start = Textbook.Noise(hamiltonian.Levels * hamiltonian.Grid.Points, 4);
        Complex[] expected = new Textbook(hamiltonian.Grid, [.. hamiltonian.Masses]).Advance(start, scheme, Step, 2, flow, t: 0.7);
        foreach (PropagatorOptions options in setups)
            AssertClose(expected, Advanced(hamiltonian, scheme, Step, 2, start, options with { StartTime = 0.7 }), 1e-12, (scheme.Name, options));
    }

    [Theory]
    [InlineData("rkn4")]
    [InlineData("rkn6")]
    [InlineData("bm6")]
    public void TheDeepEndOfASteepAbsorberDoesNotBlowUpUnderNegativeCoefficients(string scheme)
    {
        var grid = new Grid(new Axis(512, -40, 40));
        var hamiltonian = new Hamiltonian(grid, _ => 0) { Absorber = Field.Of(x => Math.Pow(Math.Max(Math.Abs(x) - 20, 0), 4)) };
        Complex[] start = grid.Sample(x => Complex.Exp(new Complex(-x * x / 8, 5 * x)));
        AssertClose(Advanced(hamiltonian, Scheme.Sc4r, 0.002, 2000, start, Fused), Advanced(hamiltonian, Scheme.Named(scheme), 0.02, 200, start, Fused), 1e-6, scheme);
    }
}

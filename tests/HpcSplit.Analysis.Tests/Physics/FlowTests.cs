using HpcSplit.Simd;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

/// <summary>Driven, nonlinear, two-level and absorbing problems against their known solutions.</summary>
public class FlowTests
{
    private const string Driven = "x^2/2 - x*sin(2*t)";

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void TheDrivenOscillatorConvergesAtFullOrder(Backend backend, int rank)
    {
        Grid grid = Strip(rank, 64, 10);
        Complex[] initial = DrivenOscillator(grid, 0), exact = DrivenOscillator(grid, 2);
        double MeanX(Complex[] psi) => Field.Coordinate(0).Sample(grid).Zip(psi, (x, z) => x * z.Magnitude * z.Magnitude).Sum() * grid.CellVolume;
        Assert.Equal(0.858465783, MeanX(exact), 5e-10);

        foreach ((Scheme scheme, int order, int steps) in new[] { (Scheme.Strang, 2, 64), (Scheme.Sc4r, 4, 100), (Scheme.Rkn6, 6, 6), (Scheme.Chin4, 4, 32), (Scheme.Omf6, 6, 8) })
        {
            Complex[] coarse = Evolve(In(grid, Driven), scheme, initial, 2, steps, On(backend)), fine = Evolve(In(grid, Driven), scheme, initial, 2, 2 * steps, On(backend));
            Assert.Equal(order, Math.Log2(Distance(grid, coarse, exact) / Distance(grid, fine, exact)), 0.2);
            Assert.Equal(order, Math.Log2((MeanX(coarse) - MeanX(exact)) / (MeanX(fine) - MeanX(exact))), 0.2);
        }
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void SplittingADrivenRunOrStartingLaterChangesNothing(Backend backend, int rank)
    {
        Grid grid = Strip(rank, 64, 10);
        Complex[] initial = DrivenOscillator(grid, 0);
        foreach (Scheme scheme in (Scheme[])[Scheme.Strang, Scheme.Sc4r, Scheme.Rkn6])
        {
            Complex[] whole = Evolve(In(grid, Driven), scheme, initial, 2, 40, On(backend)), part = Evolve(In(grid, Driven), scheme, initial, 0.75, 15, On(backend));
            Complex[] rest = Evolve(In(grid, Driven), scheme, part, 1.25, 25, On(backend) with { StartTime = 0.75 });
            Complex[] later = Evolve(In(grid, "x^2/2 - x*sin(2*(t - 5))"), scheme, initial, 2, 40, On(backend) with { StartTime = 5 });
            Assert.InRange(Math.Max(Distance(grid, whole, rest), Distance(grid, whole, later)), 0, 1e-13);
        }
    }

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Lab))]
    public void ARotatingDriveMovesEachAxisClassically(Backend backend)
    {
        var grid = new Grid(new Axis(32, -7, 7), new Axis(30, -7, 7), new Axis(36, -7, 7));
        Hamiltonian hamiltonian = In(grid, "((x - sin(2*t))^2 + y^2 + (z - cos(2*t))^2)/2");
        using var propagator = new Propagator(hamiltonian, Scheme.Omf6, 0.1, On(backend) with
        {
            Observables = [.. "x y z px".Split().Select(formula => Observable.Parse(formula, 3))],
        });
        Complex[] psi = Normalized(grid, "exp(-(x^2 + y^2 + z^2)/2)");
        double[] means = new double[4];
        propagator.Advance(psi, 20);
        propagator.Measure(psi, means);
        double cosines = (Math.Cos(2) - Math.Cos(4)) / 3;
        Assert.Equal([0.858465783, 0, cosines, 2 * cosines], means, (a, b) => Math.Abs(a - b) < 1e-8);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void ABrightSolitonKeepsItsShapeAtOrderFour(Backend backend, int rank)
    {
        Grid grid = Strip(rank, 512, 32);
        Hamiltonian hamiltonian = In(grid, "0", interaction: -1);
        double Error(double t, int steps) => Distance(grid, Evolve(hamiltonian, Scheme.Rkn4, Soliton(grid, 0), t, steps, On(backend)), Soliton(grid, t));
        Assert.InRange(Error(4, 100), 0, 1e-8);

        // The h⁴ term of rkn4 is so small that the h⁶ term rivals it at larger steps, and rounding at smaller ones.
        Assert.Equal(4, Math.Log2(Error(1, 40) / Error(1, 80)), 0.2);

        // Kinetic 1/3 + 1, and the interaction with its half, −2/3.
        using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, 0.1, On(backend));
        Assert.Equal(2.0 / 3, propagator.Measure(Soliton(grid, 1)).Energy, 1e-12);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void TwoLevelsWithAComplexCouplingMatchADenseExponential(Backend backend, int rank)
    {
        Grid grid = rank == 1 ? Line(48, 7) : new Grid(new Axis(8, -3, 3), new Axis(6, -2, 3));
        string last = rank == 1 ? "x" : "y";
        Hamiltonian hamiltonian = TwoLevels(grid, "x^2/2", $"({last} - 1)^2/2 + 0.3", $"(0.4 + 0.2i)*exp(i*{last} - x^2/8)");
        Complex[] initial = Normalized(grid, $"exp(-x^2/2 - {last}^2/4)", "0.5i*exp(-(x - 1)^2)"), exact = Exact(hamiltonian, initial, 2);
        using var propagator = new Propagator(hamiltonian, Scheme.Bm6, 0.025, On(backend));
        propagator.Advance(initial, 80);
        Assert.InRange(Distance(grid, initial, exact), 0, 1e-9);
        Assert.Equal(Math.Pow(grid.Norm(exact.AsSpan((int)grid.Points)), 2), propagator.Measure(initial).Population2, 1e-9);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void APacketLeavesThroughAnAbsorberAsIfTheBoxWentOn(Backend backend, int rank)
    {
        const string Packet = "exp(-x^2/8 + 5i*x)";
        Grid small = Strip(rank, 256, 32), large = Strip(rank, 2048, 256);
        var absorbing = new Hamiltonian(small, Field.Constant(0)) { Absorber = Field.Parse("0.05*max(abs(x) - 20, 0)^2", rank) };
        int perPoint = (int)small.Points / 256;
        foreach (double t in (double[])[4, 8, 12, 16])
        {
            Complex[] inside = Evolve(absorbing, Scheme.Rkn4, Normalized(small, Packet), t, (long)(20 * t), On(backend));
            Complex[] free = Evolve(In(large, "0"), Scheme.Strang, Normalized(large, Packet), t, 1, On(backend));
            double reflected = Enumerable.Range(48 * perPoint, 160 * perPoint).Sum(j => Math.Pow((inside[j] - free[j + 896 * perPoint]).Magnitude, 2)) * small.CellVolume;
            Assert.InRange(reflected, 0, 1e-6);
            Assert.True(t < 12 || Math.Pow(small.Norm(inside), 2) < 1e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Lab))]
    public void ForceGradientsComeFromTheFormulaOrTheCaller(Backend backend)
    {
        // The masses differ, and the force changes with time.
        var grid = new Grid(new Axis(48, -7, 7), new Axis(40, -6, 6));
        var formula = new Hamiltonian(grid, Field.Parse("(x^2 + y^2)/2 + cos(t)*sin(x)*y", 2)) { Masses = [1, 2] };
        Field potential = Field.OfPositionAndTime((x, y, t) => (x * x + y * y) / 2 + Math.Cos(t) * Math.Sin(x) * y);
        var given = new Hamiltonian(grid, potential) { Masses = [1, 2], Gradient = [Field.Parse("x + cos(t)*cos(x)*y", 2), Field.Parse("y + cos(t)*sin(x)", 2)] };
        Complex[] initial = Normalized(grid, "exp(-x^2/2 - y^2)"), exact = Evolve(formula, Scheme.Bm6, initial, 1, 50, On(backend));
        foreach (Scheme scheme in (Scheme[])[Scheme.Chin4, Scheme.Omf6])
        {
            Complex[] Final(Hamiltonian hamiltonian, int steps) => Evolve(hamiltonian, scheme, initial, 1, steps, On(backend));
            Assert.Equal(scheme.Order, Math.Log2(Distance(grid, Final(formula, 4), exact) / Distance(grid, Final(formula, 8), exact)), 0.2);
            Assert.InRange(Distance(grid, Final(formula, 4), Final(given, 4)), 0, 1e-13);
            Assert.Contains("gradient", Assert.Throws<ArgumentException>(() => Final(new Hamiltonian(grid, potential), 4)).Message);
        }
    }

    [Theory]
    [InlineData(Driven, 0, "sc4c", "sc4r")]
    [InlineData("x^2/2", 1, "sc4r", "rkn4")]
    [InlineData("x^2/2", 1, "chin4", "rkn4")]
    public void ASchemeThatWouldBeWrongIsRefusedForOneThatWorks(string potential, double interaction, string refused, string advised)
    {
        Hamiltonian hamiltonian = In(Line(16, 4), potential, interaction);
        Assert.Contains(advised, Assert.Throws<ArgumentException>(() => new Propagator(hamiltonian, Scheme.Named(refused), 0.1)).Message);
        using var works = new Propagator(hamiltonian, Scheme.Named(advised), 0.1);
        Assert.Empty(works.Warnings);
    }

    [Fact]
    public void ASchemeThatLosesOrderWithTwoLevelsSaysSo()
    {
        Grid grid = Line(32, 6);
        Hamiltonian hamiltonian = TwoLevels(grid, "x", "-x", "1 + i*sin(x*pi/3)");
        Complex[] initial = Normalized(grid, "exp(-x^2)", "0"), exact = Exact(hamiltonian, initial, 1);
        double Error(int steps) => Distance(grid, Evolve(hamiltonian, Scheme.Rkn6, initial, 1, steps, new()), exact);
        Assert.Equal(4, Math.Log2(Error(50) / Error(100)), 0.2);
        using var propagator = new Propagator(hamiltonian, Scheme.Rkn6, 0.1);
        Assert.Contains("order 4", Assert.Single(propagator.Warnings));
    }
}

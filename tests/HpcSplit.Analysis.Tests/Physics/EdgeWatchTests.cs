using HpcSplit.Fields;
using HpcSplit.Simd;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class EdgeWatchTests
{
    private static readonly Grid Plane = new(new Axis(48, -10, 10), new Axis(45, -6, 14));

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Lab))]
    public void EachFaultIsNamedOnceWithItsAxis(Backend backend)
    {
        Assert.Contains("edge of the box along y at t", Assert.Single(Warnings(In(Plane, "x^2/2"), "exp(-x^2/2 - (y - 4)^2/2 + 2i*y)", 4, backend)));
        Assert.Contains("more points along x", Assert.Single(Warnings(In(Plane, "(y - 4)^2/2 + 12*x"), "exp(-x^2/2 - (y - 4)^2/2)", 0.5, backend)));
    }

    [Fact]
    public void AStateThatStaysInsideRaisesNoAlarm() =>
        Assert.Empty(Warnings(In(Line(128, 8), "-x^2/2 + x^4/20"), "1e6*exp(-x^2/2)", 100, Backend.Auto));

    [Fact]
    public void APeriodicStateGetsOneNote() =>
        Assert.Contains("meant to be periodic", Assert.Single(Warnings(In(Plane, "cos(pi*x/5)"), "exp(i*pi*y/10)", 2, Backend.Auto)));

    [Theory]
    [InlineData(0.05, 0)]
    [InlineData(0.0005, 1)]
    public void OnlyAnAbsorberThatLeaksDrawsAWarning(double strength, int warnings)
    {
        var hamiltonian = new Hamiltonian(Line(512, 40), Field.Constant(0)) { Absorber = strength * Field.Parse("max(abs(x) - 20, 0)^2", 1) };
        List<string> said = Warnings(hamiltonian, "exp(-x^2/8 + 5i*x)", 12, Backend.Auto);
        Assert.Equal(warnings, said.Count);
        Assert.All(said, warning => Assert.Contains("strengthen the absorber", warning));
    }

    [Theory]
    [InlineData(2, 2, 1)]
    [InlineData(3, 2, 2)]
    [InlineData(127, 8, 8)]
    [InlineData(128, 8, 9)]
    public void TheBandsAreASixteenthAndNeverEmpty(int points, int positions, int momenta)
    {
        Grid grid = Line(points, 3);
        IReadOnlyList<Observable> bands = new EdgeWatch(In(grid, "0")).Observables;
        double[] modes = new double[points];
        FieldSampler.Fill(bands[1].Field, grid, 0, modes, inMomentum: true);
        Assert.Equal((positions, momenta), ((int)bands[0].Field.Sample(grid).Sum(), (int)modes.Sum()));
    }

    [Theory]
    [InlineData(0, false, false)]
    [InlineData(1, false, false)]
    [InlineData(-1, false, true)]
    [InlineData(1, true, true)]
    public void OnlyAGasThatMayAttractIsSuspectedOfCollapse(double contact, bool hasKernel, bool isSuspected)
    {
        Field kernel = hasKernel ? Field.ParseInWaveVectors("-9*exp(-kx^2)", 2) : null;
        var watch = new EdgeWatch(new Hamiltonian(Plane, 0) { Interaction = contact, Nonlocal = kernel });
        string warning = Assert.Single(watch.Check(1, [0, 0, 0.1, 0]));
        Assert.Equal(isSuspected, warning.Contains("collapse", StringComparison.Ordinal));
    }

    private static List<string> Warnings(Hamiltonian hamiltonian, string initial, double duration, Backend backend)
    {
        var watch = new EdgeWatch(hamiltonian);
        using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, Math.Min(0.025, duration / 20), On(backend) with { Observables = watch.Observables });
        Complex[] psi = State(hamiltonian.Grid, initial);
        double probability = Math.Pow(hamiltonian.Grid.Norm(psi), 2);
        double[] values = new double[watch.Observables.Count];
        List<string> warnings = [];
        for (; propagator.Time < duration; propagator.Advance(psi, 4))
        {
            propagator.Measure(psi, values);
            warnings.AddRange(watch.Check(propagator.Time, values, probability));
        }
        return warnings;
    }
}

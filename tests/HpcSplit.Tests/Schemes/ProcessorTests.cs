using HpcSplit.Schemes;

namespace HpcSplit.Tests.Schemes;

public class ProcessorTests
{
    // Witt's formula, and the counts for Runge–Kutta–Nyström methods.
    [Theory]
    [InlineData(false, new[] { 2, 1, 2, 3, 6, 9, 18, 30 })]
    [InlineData(true, new[] { 2, 1, 2, 2, 4, 5, 10, 15 })]
    public void TheCommutatorsHaveTheirKnownCounts(bool scalar, int[] counts) =>
        Assert.Equal(counts, counts.Select((_, i) => Commutators.Of(i + 1, scalar).Count));

    [Theory]
    [InlineData("lie", 2, 2)]
    [InlineData("strang", 2, 2)]
    [InlineData("sc3r", 4, 3)]
    [InlineData("sc3c", 4, 4)]
    [InlineData("rkn4", 4, 4)]
    [InlineData("omf6v", 6, 2)]
    [Trait("Tier", "Full")]
    public void TheDerivedFlowsLeaveOnlyTheLastingError(string name, int order, int leastGeneralOrder)
    {
        Scheme scheme = Scheme.Named(name).Processed();
        Assert.Equal(order, scheme.Order);
        Assert.InRange(scheme.GeneralOrder, leastGeneralOrder, order);
        (int expanded, double error) = OrderConditions.Leading(scheme, scalarPotential: true);
        Assert.Equal(order, expanded);
        Assert.Equal(1, error / NormalForm.Leading(scheme, scalar: true).Error, 1e-5);
        Assert.True(order > scheme.Kernel.Order || error < OrderConditions.Leading(scheme.Kernel, scalarPotential: true).Error);
    }

    [Theory]
    [InlineData("pmlf4", 4)]
    [InlineData("pmlf6", 6)]
    public void PublishedKernelsHaveTheirEffectiveOrder(string name, int order)
    {
        Scheme kernel = Scheme.Named(name).Kernel;
        Assert.Equal(2, kernel.Order);
        Assert.Equal(order, OrderConditions.Leading(kernel.Processed(), scalarPotential: true).Order);
    }

    [Fact]
    public void OperationsCarryTheProcessorAlong()
    {
        Scheme given = Scheme.Named("pmlf6");
        Assert.Same(given, given.Processed());
        Assert.Same(Scheme.Sc3r.Processed(), Scheme.Named(" Processed(SC3R) "));
        Assert.All([given.Adjoint(), given.Conjugate(), given.WithName("other")], scheme => Assert.Equal(6, scheme.Order));
        Assert.Equal(2, given.Then(given).Order);

        // Half a kick turns Lie's step into Strang's.
        Scheme lie = Scheme.Lie.WithProcessor([0], [-0.5]);
        Assert.All([lie, lie.Adjoint(), lie.Swap(), Scheme.Lie.Processed().Swap()], scheme => Assert.Equal(2, scheme.GeneralOrder));
    }

    [Fact]
    public void TwoFlowsAndSu2SeeThePhysicalState()
    {
        var problem = new Su2Problem(new PauliVector(1, 0, 0), new PauliVector(0, 1, 0));
        double Su2Error(int steps) => (problem.Step(Scheme.Lie.Processed(), 1.0 / steps).Power(steps) - problem.Exact(1)).SpectralNorm;
        Assert.Equal(2, Math.Log2(Su2Error(20) / Su2Error(40)), 0.1);

        var splitter = new Splitter(Scheme.Lie.Processed(), (t, u) => u[0] += t * u[1], (t, u) => u[1] -= t * Complex.Sin(u[0]));
        double PendulumError(int steps)
        {
            Complex[] state = [0, 2];
            splitter.Advance(state, 1.0 / steps, steps);
            return (state[0] - 2 * Math.Atan(Math.Sinh(1))).Magnitude;
        }
        Assert.Equal(2, Math.Log2(PendulumError(40) / PendulumError(80)), 0.1);
    }
}

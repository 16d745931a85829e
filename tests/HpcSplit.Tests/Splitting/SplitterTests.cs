using HpcSplit.Backends;

namespace HpcSplit.Tests;

public class SplitterTests
{
    // The oscillator q' = p, p' = −q, and the pendulum p' = −sin q.
    private static readonly PartialFlow Drift = (t, u) => u[0] += t * u[1];
    private static readonly PartialFlow Spring = (t, u) => u[1] -= t * u[0];
    private static readonly PartialFlow Gravity = (t, u) => u[1] -= t * Complex.Sin(u[0]);

    [Theory]
    [InlineData("lie", false, 1)]
    [InlineData("sc3c", false, 3)]
    [InlineData("sc3c", true, 4)]
    [InlineData("sc3r", true, 4)]
    [InlineData("p4c", true, 4)]
    [InlineData("rkn4", false, 4)]
    public void APendulumOnItsSeparatrixConvergesAtTheOrder(string name, bool project, int order)
    {
        var splitter = new Splitter(Scheme.Named(name), Drift, Gravity) { ProjectOnRealAxis = project };
        double Error(int steps)
        {
            Complex[] u = [0, 2];
            splitter.Advance(u, 1.0 / steps, steps);
            return (u[0] - 2 * Math.Atan(Math.Sinh(1))).Magnitude + (u[1] - 2 / Math.Cosh(1)).Magnitude;
        }
        Assert.Equal(order, Math.Log2(Error(32) / Error(64)), 0.1);
    }

    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 7)]
    public void ProjectionMakesSc3cPseudoSymmetricOfOrderSeven(bool project, int order)
    {
        var splitter = new Splitter(Scheme.Sc3c, Drift, Spring) { ProjectOnRealAxis = project };
        double Defect(double h)
        {
            Complex[] u = [1, 0.5];
            splitter.Advance(u, h, 1);
            splitter.Advance(u, -h, 1);
            return (u[0] - 1).Magnitude + (u[1] - 0.5).Magnitude;
        }
        Assert.Equal(order + 1, Math.Log2(Defect(0.2) / Defect(0.1)), 0.1);
    }

    [Fact]
    public void NeighbouringStepsShareAFlow()
    {
        List<string> calls = [];
        var splitter = new Splitter(Scheme.Strang.Swap(), (t, _) => calls.Add($"A{t.Real}"), (t, _) => calls.Add($"B{t.Real}"));
        splitter.Advance([], 2, 0);
        splitter.Advance([], 2, 2);
        Assert.Equal(["A1", "B2", "A2", "B2", "A1"], calls);
    }

    [Fact]
    public void AForceGradientSchemeIsRefused() => Assert.Throws<ArgumentException>(() => new Splitter(Scheme.Chin4, Drift, Spring));
}

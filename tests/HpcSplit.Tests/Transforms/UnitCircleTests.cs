using HpcSplit.Transforms;

namespace HpcSplit.Tests.Transforms;

public class UnitCircleTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(1000)]
    public void TwiddlesLieNearerToTheCircleThanRoundedPhases(int points)
    {
        double ours = 0;
        double rounded = 0;
        for (int k = 0; k < points; k++)
        {
            (double sin, double cos) = double.SinCosPi(-2.0 * k / points);
            Complex twiddle = Roots.Of(k, points);
            Assert.InRange((twiddle - new Complex(cos, sin)).Magnitude, 0, 1e-15);
            ours += Math.Abs(ExactExcess(twiddle));
            rounded += Math.Abs(ExactExcess(new Complex(cos, sin)));
        }
        Assert.InRange(ours, 0, rounded / 2);
    }

    [Fact]
    public void TheExcessOfABalancedTableNeverAddsUp()
    {
        double excess = 0;
        double sum = 0;
        for (int mode = 0; mode < 2000; mode++)
        {
            Complex phase = Complex.FromPolarCoordinates(1, -1e-3 * mode * mode);
            Complex balanced = UnitCircle.Balanced(phase, ref excess);
            sum += ExactExcess(balanced);
            Assert.InRange((balanced - phase).Magnitude, 0, 2.3e-16);
            Assert.InRange(Math.Abs(sum), 0, 2.3e-16);
        }
    }

    /// <summary>|z|² − 1, in integers.</summary>
    private static double ExactExcess(Complex z)
    {
        const int Bits = 200;
        static BigInteger Square(double part) => BigInteger.Pow(new BigInteger(Math.ScaleB(part, Bits)), 2);
        return Math.ScaleB((double)(Square(z.Real) + Square(z.Imaginary) - (BigInteger.One << 2 * Bits)), -2 * Bits);
    }
}

namespace HpcSplit.Formulas;

/// <summary>Ai and Ai′: by their series near 0, and from Bessel functions of ζ = ⅔|x|^1.5 elsewhere.</summary>
internal static class AiryFunction
{
    private const double SeriesLimit = 1;
    private const double Underflow = 110;
    private const double ValueAtZero = 0.35502805388781723926;
    private const double SlopeAtZero = -0.25881940379280679841;
    private const double Third = 1.0 / 3;

    public static double Ai(double x) => x switch
    {
        > Underflow => 0,
        > SeriesLimit => Math.Sqrt(x / 3) / Math.PI * BesselK(Third, Zeta(x)),
        < -SeriesLimit => Math.Sqrt(-x) / 3 * (BesselFunction.J(Third, Zeta(x)) + BesselFunction.J(-Third, Zeta(x))),
        _ => ValueAtZero * Series(x, -1) + SlopeAtZero * x * Series(x, 1),
    };

    public static double Slope(double x) => x switch
    {
        > Underflow => 0,
        > SeriesLimit => -x / (Math.PI * Math.Sqrt(3)) * BesselK(2 * Third, Zeta(x)),
        < -SeriesLimit => -x / 3 * (BesselFunction.J(2 * Third, Zeta(x)) - BesselFunction.J(-2 * Third, Zeta(x))),
        _ => ValueAtZero * x * x / 2 * Series(x, 2) + SlopeAtZero * Series(x, -2),
    };

    private static double Zeta(double x) => 2 * Math.Abs(x) * Math.Sqrt(Math.Abs(x)) / 3;

    /// <summary>The series from 1 whose k-th ratio of summands is x³/(3k(3k + offset)).</summary>
    private static double Series(double x, int offset)
    {
        double sum = 1;
        for (int k = 10; k > 0; k--)
            sum = 1 + sum * x * x * x / (3 * k * (3 * k + offset));
        return sum;
    }

    /// <summary>The trapezoidal rule on ∫₀^∞ exp(−ζ cosh s) cosh(νs) ds, which converges exponentially.</summary>
    private static double BesselK(double order, double zeta)
    {
        double step = Math.Min(0.2, 0.5 / Math.Sqrt(zeta));
        double sum = 0.5;
        double summand = 1;
        for (int k = 1; summand > 1e-18; k++)
        {
            double sinh = Math.Sinh(k * step / 2);
            summand = Math.Exp(-2 * zeta * sinh * sinh) * Math.Cosh(order * k * step);
            sum += summand;
        }
        return step * sum * Math.Exp(-zeta);
    }
}

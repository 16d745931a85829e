namespace HpcSplit.Formulas;

/// <summary>erf and erfc, right to a few units in the last place.</summary>
internal static class ErrorFunction
{
    /// <summary>Below this erf comes from its series, and above it from erfc. Neither then loses digits to 1 − the other.</summary>
    private const double SeriesLimit = 0.5;

    /// <summary>The step of the trapezoidal rule, whose error is exp(−π²/Step²).</summary>
    private const double Step = 0.5;

    private const double Underflow = 28;

    private static readonly double[] Weights = [.. Enumerable.Range(0, 14).Select(k => Math.Exp(-k * k * Step * Step))];

    public static double Erf(double x) => Math.Abs(x) < SeriesLimit ? Series(x) : Math.CopySign(1 - Tail(Math.Abs(x)), x);

    public static double Erfc(double x) => x switch
    {
        >= SeriesLimit => Tail(x),
        <= -SeriesLimit => 2 - Tail(-x),
        _ => 1 - Series(x),
    };

    private static double Series(double x)
    {
        double sum = 0;
        for (int k = 13; k > 0; k--)
            sum = (1.0 / (2 * k + 1) + sum) * -x * x / k;
        return 2 / Math.Sqrt(Math.PI) * x * (1 + sum);
    }

    /// <summary>
    /// The trapezoidal rule on (x/π) e^(−x²) ∫ e^(−s²)/(s² + x²) ds, with the residue of its pole (Matta and Reichel
    /// 1971).
    /// </summary>
    private static double Tail(double x)
    {
        if (x > Underflow)
            return 0;
        double square = x * x;
        double sum = 0;
        for (int k = Weights.Length - 1; k > 0; k--)
            sum += Weights[k] / (k * k * Step * Step + square);
        sum += 0.5 / square;

        // The exponential would magnify the rounding of x².
        double gaussian = Math.Exp(-square) * (1 - Math.FusedMultiplyAdd(x, x, -square));
        double residue = x < Math.PI / Step ? 2 / (1 - Math.Exp(2 * Math.PI * x / Step)) : 0;
        return 2 * Step * x / Math.PI * sum * gaussian + residue;
    }
}

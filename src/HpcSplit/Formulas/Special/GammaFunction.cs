namespace HpcSplit.Formulas;

/// <summary>Γ and the derivatives of its logarithm, by recurrence up to where Stirling's series converges to rounding.</summary>
internal static class GammaFunction
{
    private const double StirlingFrom = 12;

    /// <summary>Beyond this Γ(x) overflows, and Γ(−x) underflows.</summary>
    private const double Largest = 200;

    /// <summary>B₂, B₄, …</summary>
    private static ReadOnlySpan<double> Bernoulli =>
        [1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510];

    public static double Gamma(double x)
    {
        if (x == 0 || x > Largest)
            return double.PositiveInfinity;
        if (double.IsInteger(x))
            return x < 0 ? double.NaN : Factorial((int)x - 1);
        if (x < 0)
            return -Math.PI / (x * double.SinPi(x)) / Gamma(-x);

        int shifts = (int)Math.Max(0, Math.Ceiling(StirlingFrom - x));
        double product = 1;
        for (int k = 0; k < shifts; k++)
            product *= x + k;
        double shifted = x + shifts;
        double roundedOff = x - (shifted - shifts);
        return Stirling(shifted) * (1 + roundedOff * Math.Log(shifted)) / product;
    }

    /// <summary>The derivative of this order of ψ = Γ′/Γ.</summary>
    public static double Polygamma(int order, double x)
    {
        if (x < -Largest)
            return double.NaN;
        double passed = 0;
        for (; x < StirlingFrom + 2 * order; x++)
            passed += Math.Pow(x, -order - 1);

        double sum = order == 0 ? -Math.Log(x) : Factorial(order - 1) * Math.Pow(x, -order);
        sum += Factorial(order) * (passed + 0.5 * Math.Pow(x, -order - 1));
        for (int k = 1; k <= Bernoulli.Length; k++)
            sum += Bernoulli[k - 1] * Factorial(2 * k + order - 1) / Factorial(2 * k) * Math.Pow(x, -2 * k - order);
        return int.IsEvenInteger(order) ? -sum : sum;
    }

    private static double Factorial(int n)
    {
        double product = 1;
        for (int k = 2; k <= n; k++)
            product *= k;
        return product;
    }

    private static double Stirling(double x)
    {
        double series = 0;
        for (int k = Bernoulli.Length; k > 0; k--)
            series = series / (x * x) + Bernoulli[k - 1] / (2 * k * (2 * k - 1));

        // The power is taken in two halves, since it overflows before Γ does.
        double half = Math.Pow(x, x / 2 - 0.25);
        return Math.Sqrt(2 * Math.PI) * Math.Exp(series / x) * (half * Math.Exp(-x)) * half;
    }
}

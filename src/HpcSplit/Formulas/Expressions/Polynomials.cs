namespace HpcSplit.Formulas;

/// <summary>
/// Orthogonal polynomials, written out by their three-term recurrences. Those are stable, and as plain arithmetic they
/// run in vectors, take complex arguments and have derivatives.
/// </summary>
internal static class Polynomials
{
    public const int MaxDegree = 500;

    /// <summary>The physicists' Hₙ, with H₁ = 2x.</summary>
    public static ComplexExpression Hermite(int degree, ComplexExpression x) =>
        Recur(degree, (k, present, previous) => 2 * (x * present - k * previous));

    public static ComplexExpression Legendre(int degree, ComplexExpression x) =>
        Recur(degree, (k, present, previous) => ((2 * k + 1) * x * present - k * previous) / (k + 1));

    public static ComplexExpression Laguerre(int degree, ComplexExpression alpha, ComplexExpression x) =>
        Recur(degree, (k, present, previous) => ((2 * k + 1 + alpha - x) * present - (k + alpha) * previous) / (k + 1));

    /// <summary>Starts from 1, and takes degree k + 1 from k and the polynomials of degrees k and k − 1.</summary>
    private static ComplexExpression Recur(int degree, Func<double, ComplexExpression, ComplexExpression, ComplexExpression> raise)
    {
        ComplexExpression previous = 0;
        ComplexExpression present = 1;
        for (int k = 0; k < degree; k++)
        {
            ComplexExpression next = raise(k, present, previous);
            previous = present;
            present = next;
        }
        return present;
    }
}

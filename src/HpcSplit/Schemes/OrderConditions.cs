namespace HpcSplit.Schemes;

/// <summary>
/// Finds a scheme's order by expanding its step in words of A and B and comparing with exp(A + B), where every word of
/// n letters has the coefficient 1/n!.
/// </summary>
internal static class OrderConditions
{
    /// <summary>The highest order that is told apart from still higher ones.</summary>
    public const int MaxOrder = 12;

    /// <summary>
    /// The largest error of a word's coefficient that counts as zero. It lets through tables of about ten digits and
    /// more, and shrinks with the coefficients themselves.
    /// </summary>
    public static double Tolerance(int degree) => 1e-9 * (1 << degree) / Factorial(degree);

    /// <summary>The order, and the 2-norm of the word coefficients of the first error term, that of h^(order + 1).</summary>
    /// <param name="scheme">The scheme, with its processor if it has one.</param>
    /// <param name="scalarPotential">Whether [B,[B,[B,A]]] = 0.</param>
    /// <param name="projected">Whether A and B are real and each step keeps only its real part.</param>
    public static (int Order, double Error) Leading(Scheme scheme, bool scalarPotential, bool projected = false)
    {
        Substep[] flows = scheme.WholeStep(scalarPotential);
        var error = new WordSeries(0);
        for (int degree = 1; ; degree++)
        {
            // The cost doubles with each degree, so expand only a little further than is known to be needed.
            if (error.Degree < degree)
                error = Error(flows, degree + 4, scalarPotential, projected);
            if (degree > MaxOrder || !Vanishes(error, degree))
                return (degree - 1, Norm(error.Part(degree)));
        }
    }

    /// <summary>
    /// The largest p for which Ψ(−h) Ψ(h) = I + O(h^(p + 1)), where A and B are real and each step keeps only its real
    /// part.
    /// </summary>
    public static int PseudoSymmetry(Scheme scheme)
    {
        Complex[] step = WordSeries.Of(scheme.Substeps, MaxOrder, withGradient: false).Words;
        for (int degree = 1; degree <= MaxOrder; degree++)
        {
            for (int word = 1 << degree; word < 2 << degree; word++)
            {
                // The word's last letters come from the step back, and each of them changes the sign.
                double sum = 0;
                for (int back = 0; back <= degree; back++)
                    sum += (back % 2 == 0 ? 1 : -1) * step[word >> back].Real * step[(word & ((1 << back) - 1)) | (1 << back)].Real;
                if (!(Math.Abs(sum) <= Tolerance(degree)))
                    return degree - 1;
            }
        }
        return MaxOrder;
    }

    /// <summary>Whether all words of a degree count as zero.</summary>
    public static bool Vanishes(WordSeries error, int degree) => error.Part(degree).ToArray().All(e => e.Magnitude <= Tolerance(degree));

    public static double Norm(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
            sum += value.Real * value.Real + value.Imaginary * value.Imaginary;
        return Math.Sqrt(sum);
    }

    public static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);

    private static WordSeries Error(Substep[] flows, int highest, bool scalarPotential, bool projected)
    {
        WordSeries error = WordSeries.Of(flows, highest, withGradient: scalarPotential);
        for (int degree = 0; degree <= highest; degree++)
        {
            double exact = 1 / Factorial(degree);
            foreach (ref Complex word in error.Part(degree))
                word = (projected ? word.Real : word) - exact;
        }
        if (scalarPotential)
            error.Reduce();
        return error;
    }
}

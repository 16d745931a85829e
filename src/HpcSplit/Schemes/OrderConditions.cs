namespace HpcSplit.Schemes;

/// <summary>
/// Finds a scheme's order by expanding its step in words of A and B and comparing with exp(A + B), where every word of
/// n letters has the coefficient 1/n!. A word is an index: a leading 1, then a bit for each letter, with 1 for B.
/// </summary>
internal static class OrderConditions
{
    /// <summary>The highest order that is told apart from still higher ones.</summary>
    public const int MaxOrder = 12;

    private const int Bbba = 0b1110, Bbab = 0b1101, Babb = 0b1011, Abbb = 0b0111;

    /// <summary>
    /// The largest error of a word's coefficient that counts as zero. It lets through tables of about ten digits and
    /// more, and shrinks with the coefficients themselves.
    /// </summary>
    public static double Tolerance(int degree) => 1e-9 * (1 << degree) / Factorial(degree);

    /// <summary>The order, and the 2-norm of the word coefficients of the first error term, that of h^(order + 1).</summary>
    /// <param name="scheme">The scheme.</param>
    /// <param name="scalarPotential">Whether [B,[B,[B,A]]] = 0.</param>
    /// <param name="projected">Whether A and B are real and each step keeps only its real part.</param>
    public static (int Order, double Error) Leading(Scheme scheme, bool scalarPotential, bool projected = false)
    {
        Complex[] step = [];
        for (int degree = 1; ; degree++)
        {
            // The cost doubles with each degree, so expand only a little further than is known to be needed.
            if (step.Length < 2 << degree)
                step = Expand(scheme, degree + 4, scalarPotential);
            Complex[] error = step[(1 << degree)..(2 << degree)];
            for (int word = 0; word < error.Length; word++)
                error[word] = (projected ? error[word].Real : error[word]) - 1 / Factorial(degree);
            if (scalarPotential)
                Reduce(error, degree);
            if (degree > MaxOrder || !error.All(e => e.Magnitude <= Tolerance(degree)))
                return (degree - 1, Math.Sqrt(error.Sum(e => e.Magnitude * e.Magnitude)));
        }
    }

    /// <summary>The largest p for which Ψ(−h) Ψ(h) = I + O(h^(p + 1)), where A and B are real and each step keeps only its real part.</summary>
    public static int PseudoSymmetry(Scheme scheme)
    {
        Complex[] step = Expand(scheme, MaxOrder, withGradient: false);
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

    private static Complex[] Expand(Scheme scheme, int degree, bool withGradient)
    {
        Complex[] series = new Complex[2 << degree];
        series[1] = 1;
        foreach ((Flow flow, Complex weight, Complex gradient) in scheme.Substeps)
        {
            MultiplyByExponential(series, letters: 1, [(flow == Flow.Potential ? 1 : 0, weight)]);

            // The force gradient is [B,[A,B]] = 2 BAB − BBA − ABB, which commutes with a scalar potential.
            if (withGradient && gradient != 0)
                MultiplyByExponential(series, letters: 3, [(0b101, 2 * gradient), (0b110, -gradient), (0b011, -gradient)]);
        }
        return series;
    }

    // Letters are appended in order of application. That mirrors every word, which leaves the conditions as they are.
    private static void MultiplyByExponential(Complex[] series, int letters, ReadOnlySpan<(int Word, Complex Weight)> exponent)
    {
        Complex[] term = [.. series], next = new Complex[series.Length];
        for (int power = 1; 1 << (power * letters) < series.Length; power++)
        {
            Array.Clear(next);
            foreach ((int suffix, Complex weight) in exponent)
            {
                Complex factor = weight / power;
                for (int word = 1; word < series.Length >> letters; word++)
                    next[(word << letters) | suffix] = factor * term[word];
            }
            (term, next) = (next, term);
            for (int word = 1; word < series.Length; word++)
                series[word] += term[word];
        }
    }

    // [B,[B,[B,A]]] = 0 says BBBA = 3 BBAB − 3 BABB + ABBB. BBBA cannot overlap itself, so rewriting it wherever it
    // occurs ends in a unique form; each rewrite gives smaller indices, so one pass downwards does it.
    private static void Reduce(Complex[] words, int degree)
    {
        for (int word = words.Length - 1; word >= 0; word--)
        {
            for (int shift = 0; shift + 4 <= degree; shift++)
            {
                if (((word >> shift) & 0b1111) != Bbba)
                    continue;
                int rest = word & ~(0b1111 << shift);
                words[rest | (Bbab << shift)] += 3 * words[word];
                words[rest | (Babb << shift)] -= 3 * words[word];
                words[rest | (Abbb << shift)] += words[word];
                words[word] = 0;
            }
        }
    }

    private static double Factorial(int n) => n <= 1 ? 1 : n * Factorial(n - 1);
}

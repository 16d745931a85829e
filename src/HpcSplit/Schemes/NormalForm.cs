namespace HpcSplit.Schemes;

/// <summary>
/// A step K after the best conjugation: P K P⁻¹ = exp(A + B + R), where no degree of R has a removable part.
/// P is the ideal processor, and R the error that builds up over a run whatever the processor.
/// </summary>
internal sealed class NormalForm
{
    private readonly List<WordSeries> _causes = [];

    /// <param name="kernel">The flows of K.</param>
    /// <param name="degree">How far R is computed. P is then known to one degree less.</param>
    /// <param name="scalar">Whether [B,[B,[B,A]]] = 0. If not, force gradients are left out.</param>
    public NormalForm(ReadOnlySpan<Substep> kernel, int degree, bool scalar)
    {
        Exponent = Logarithm(kernel, degree, scalar);
        for (int letters = 2; letters <= degree; letters++)
        {
            WordSeries cause = Commutators.Of(letters, scalar).Cause(Exponent);
            if (OrderConditions.Norm(cause.Words) < 1e-8 * OrderConditions.Tolerance(letters))
                continue;
            _causes.Add(cause);

            // exp(Y) Z exp(−Y) = Z + [Y,Z] + [Y,[Y,Z]]/2 + …
            WordSeries term = Exponent;
            for (int power = 1; power * (letters - 1) < degree; power++)
            {
                term = cause.Bracket(term);
                Exponent.Add(1 / OrderConditions.Factorial(power), term);
            }
            if (scalar)
                Exponent.Reduce();
        }
    }

    /// <summary>A + B + R.</summary>
    public WordSeries Exponent { get; }

    /// <summary>The logarithm of a step, with no conjugation.</summary>
    public static WordSeries Logarithm(ReadOnlySpan<Substep> flows, int degree, bool scalar)
    {
        WordSeries logarithm = WordSeries.Of(flows, degree, withGradient: scalar).Log();
        if (scalar)
            logarithm.Reduce();
        return logarithm;
    }

    /// <summary>The effective order, and the 2-norm of the word coefficients of the first term of R.</summary>
    public static (int Order, double Error) Leading(Scheme scheme, bool scalar)
    {
        (int order, double error) = OrderConditions.Leading(scheme.Kernel, scalar);
        if (order is 0 or OrderConditions.MaxOrder)
            return (order, error);
        var exponent = new WordSeries(0);
        for (int degree = order + 1; ; degree++)
        {
            if (exponent.Degree < degree)
                exponent = new NormalForm(scheme.Substeps, degree | 1, scalar).Exponent;
            if (degree > OrderConditions.MaxOrder || !OrderConditions.Vanishes(exponent, degree))
                return (degree - 1, OrderConditions.Norm(exponent.Part(degree)));
        }
    }

    /// <summary>P⁻¹, to one degree less than the exponent.</summary>
    public WordSeries InverseProcessor()
    {
        WordSeries inverse = WordSeries.Of([], Exponent.Degree - 1);
        foreach (WordSeries cause in _causes)
        {
            var negative = new WordSeries(inverse.Degree);
            negative.Add(-1, cause.UpTo(inverse.Degree));
            inverse = inverse.Times(negative.Exp());
        }
        return inverse;
    }
}

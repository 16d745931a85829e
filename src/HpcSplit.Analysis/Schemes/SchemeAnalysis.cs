using HpcSplit.Schemes;

namespace HpcSplit.Analysis;

/// <summary>How a scheme's flows read backwards.</summary>
public enum Symmetry
{
    /// <summary>Neither of the others.</summary>
    None,

    /// <summary>The same, so the scheme is time-symmetric. A real symmetric scheme counts as this.</summary>
    Palindromic,

    /// <summary>As their complex conjugates.</summary>
    SymmetricConjugate,
}

/// <summary>What a scheme's coefficients say about it. Everything is computed from them, for built-in schemes too. Immutable.</summary>
public sealed class SchemeAnalysis
{
    // It needs words of twelve letters, which cost more than all the rest.
    private readonly Lazy<int?> _pseudoSymmetry;
    private readonly Lazy<(int Order, double Error)> _effective;
    private readonly Lazy<int?> _generalEffectiveOrder;

    /// <summary>Analyses a scheme.</summary>
    public SchemeAnalysis(Scheme scheme)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        _pseudoSymmetry = new(() => scheme.UsesGradient ? null : OrderConditions.PseudoSymmetry(scheme));
        _effective = new(() => NormalForm.Leading(scheme, scalar: true));
        _generalEffectiveOrder = new(() => scheme.UsesGradient ? null : NormalForm.Leading(scheme, scalar: false).Order);

        // A derived processor leaves exactly the lasting error, so it need not be found for this.
        bool derived = scheme is { IsProcessed: true, GivenProcessor: null };
        (Order, LeadingError) = derived ? _effective.Value : OrderConditions.Leading(scheme, scalarPotential: true);
        if (!scheme.UsesGradient)
        {
            (GeneralOrder, GeneralLeadingError) = derived
                ? NormalForm.Leading(scheme, scalar: false)
                : OrderConditions.Leading(scheme, scalarPotential: false);
            ProjectedOrder = OrderConditions.Leading(scheme.Kernel, scalarPotential: false, projected: true).Order;
        }
        Symmetry = scheme.IsPalindromic ? Symmetry.Palindromic : scheme.IsSymmetricConjugate ? Symmetry.SymmetricConjugate : Symmetry.None;
        RealA = !scheme.HasComplexA;
        RealB = !scheme.HasComplexB;
        LeastRealA = LeastRealPart(scheme, Flow.Kinetic);
        LeastRealB = LeastRealPart(scheme, Flow.Potential);
        EffectiveError = Order > 0 ? scheme.Stages * Math.Pow(LeadingError, 1.0 / Order) : double.PositiveInfinity;
        if (!scheme.IsProcessed && StrangFractions(scheme) is { } fractions)
            CompositionError = fractions.Aggregate(Complex.Zero, (sum, gamma) => sum + Complex.Pow(gamma, (Order + 1) | 1)).Magnitude;
    }

    /// <summary>
    /// Analyses the lists that <see cref="Scheme"/>'s constructor takes. Sums other than 1 give order 0 instead of an
    /// exception.
    /// </summary>
    public SchemeAnalysis(IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, Flow first = Flow.Potential, IReadOnlyList<Complex>? c = null)
        : this(Scheme.Unchecked(a, b, first, c)) { }

    /// <summary>The order when [V,[V,[V,T]]] = 0, as with a scalar potential. Orders above 12 are given as 12.</summary>
    public int Order { get; }

    /// <summary>The order for any two operators; null for a force-gradient scheme.</summary>
    public int? GeneralOrder { get; }

    /// <summary>The <see cref="Order"/> with the best processor, as <see cref="Scheme.Processed"/> derives it.</summary>
    public int EffectiveOrder => _effective.Value.Order;

    /// <summary>The <see cref="GeneralOrder"/> with the best processor.</summary>
    public int? GeneralEffectiveOrder => _generalEffectiveOrder.Value;

    /// <summary>
    /// The error that no processor removes, and that builds up over a long run: the <see cref="LeadingError"/> with the
    /// best processor, of the term in h^(<see cref="EffectiveOrder"/> + 1).
    /// </summary>
    public double LastingError => _effective.Value.Error;

    /// <summary>
    /// The kernel's order for any two real operators when each step is projected on the real axis; null for a
    /// force-gradient scheme.
    /// </summary>
    public int? ProjectedOrder { get; }

    /// <summary>
    /// With that projection, the largest p for which Ψ(−h) Ψ(h) = I + O(h^(p + 1)); 12 if it is 12 or more, as for a real
    /// palindromic scheme; null for a force-gradient scheme.
    /// </summary>
    public int? PseudoSymmetryOrder => _pseudoSymmetry.Value;

    /// <summary>
    /// The size of the error term in h^(<see cref="Order"/> + 1): the 2-norm of its coefficients as a sum of words in
    /// T and V, once every VVVT has been rewritten with [V,[V,[V,T]]] = 0.
    /// </summary>
    public double LeadingError { get; }

    /// <summary>The same for the term after <see cref="GeneralOrder"/>, with no rewriting.</summary>
    public double? GeneralLeadingError { get; }

    /// <summary>Stages × <see cref="LeadingError"/>^(1 / order), which compares the cost of schemes of one order at equal error.</summary>
    public double EffectiveError { get; }

    /// <summary>
    /// For a composition of Strang steps of lengths γ h, |Σ γ^k| with k the first odd number above the order; otherwise
    /// null.
    /// </summary>
    public double? CompositionError { get; }

    /// <summary>The symmetry class.</summary>
    public Symmetry Symmetry { get; }

    /// <summary>Whether every a is real, so that the kinetic flows are unitary.</summary>
    public bool RealA { get; }

    /// <summary>Whether every b and c is real.</summary>
    public bool RealB { get; }

    /// <summary>The least real part among the a. Diffusion and imaginary time need it positive.</summary>
    public double LeastRealA { get; }

    /// <summary>The least real part among the b, leaving out empty flows.</summary>
    public double LeastRealB { get; }

    private static double LeastRealPart(Scheme scheme, Flow flow) =>
        scheme.Substeps.Where(substep => substep.Flow == flow).Select(substep => substep.Weight.Real).DefaultIfEmpty().Min();

    // In a composition of Strang steps, each outer flow is the mean of the inner flows beside it.
    private static Complex[]? StrangFractions(Scheme scheme)
    {
        Complex[] weights = [0, .. scheme.Substeps.Select(substep => substep.Weight), 0];
        if (scheme.UsesGradient || weights.Length % 2 == 0)
            return null;
        for (int i = 1; i < weights.Length; i += 2)
        {
            if ((2 * weights[i] - weights[i - 1] - weights[i + 1]).Magnitude > 1e-13)
                return null;
        }
        return [.. weights[1..^1].Where((_, i) => i % 2 == 1)];
    }
}

using HpcSplit.Schemes;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>One flow of a kick, on each region, and the share of the kick's time that it runs for.</summary>
internal sealed record KickPart(LocalFlow[] Flows, double Share = 1);

/// <summary>Chooses, from the traits of the local terms, the flows that make up every kick.</summary>
internal static class KickRecipe
{
    /// <summary>The highest order of a kick that has no closed form.</summary>
    public const int HighestOrder = 6;

    // On larger grids a stage waits for memory, and a table of phases is twice the size of the potential.
    private const long MostPointsApart = 1 << 20;

    /// <summary>Whether the static terms of a diagonal kick get a table, beside which the others are a small or simple phase.</summary>
    public static bool TabulatesApart(Hamiltonian hamiltonian, Scheme scheme, bool imaginaryTime)
    {
        if (!hamiltonian.Has(Traits.Diagonal) || hamiltonian.Has(Traits.Linear | Traits.Static))
            return false;
        if (scheme.UsesGradient || imaginaryTime || hamiltonian.Levels * hamiltonian.Grid.Points > MostPointsApart)
            return false;
        bool flowsCommute = hamiltonian.Has(Traits.Linear) || hamiltonian.Has(Traits.Hermitian);
        IEnumerable<LocalTerm> linear = hamiltonian.LocalTerms.SelectMany(term => term.Parts()).Where(term => term.Has(Traits.Linear));
        return flowsCommute && linear.All(term => term.Has(Traits.Tilt) || term.Has(Traits.Static));
    }

    /// <summary>The flows of a kick that <see cref="TabulatesApart"/>.</summary>
    public static KickPart[] Apart(BoundTerms[] terms)
    {
        List<KickPart> parts = [];
        void Add(Func<LocalTerm, bool> keeps, Func<BoundTerms, LocalFlow> flowOf)
        {
            if (parts.Count == 0 || terms[0].Terms.Any(bound => keeps(bound.Term)))
                parts.Add(new KickPart([.. terms.Select(all => flowOf(all.Where(keeps)))]));
        }

        Add(term => term.Has(Traits.Linear | Traits.Static), still => new DiagonalFlow(still, null));
        Add(term => term.Has(Traits.Tilt), tilt => new TiltFlow(tilt) { Shifts = false });
        Add(term => !term.Has(Traits.Linear), nonlinear => new DiagonalFlow(nonlinear, null) { Shifts = false });
        return [.. parts];
    }

    /// <param name="terms">The local terms on each region.</param>
    /// <param name="forces">The squared force on each region, if the scheme needs it.</param>
    /// <param name="order">The scheme's order, which a kick that is not exact must keep.</param>
    /// <param name="damped">Whether even Hermitian terms change the densities.</param>
    public static KickPart[] For(BoundTerms[] terms, SquaredForce?[] forces, int order, bool damped)
    {
        LocalFlow[] Diagonal(Func<LocalTerm, bool> keeps, bool shifts = true) =>
            [.. terms.Select((all, region) => DiagonalFlowOf(all.Where(keeps), forces[region], order, damped, shifts))];
        LocalFlow[] Matrix(Func<LocalTerm, bool> keeps, bool shifts = true) =>
            [.. terms.Select(all => new MatrixFlow(all.Where(keeps)) { Shifts = shifts })];

        if (terms[0].Have(Traits.Diagonal))
            return [new KickPart(Diagonal(_ => true))];
        if (terms[0].Have(Traits.Linear))
            return [new KickPart(Matrix(_ => true))];

        // A Hermitian coupling keeps the total density, so it commutes with terms that see nothing else.
        static bool Commutes(LocalTerm term) => term.Has(Traits.Scalar) || term.Has(Traits.Linear | Traits.Hermitian);
        if (!damped && terms[0].Terms.All(bound => Commutes(bound.Term)))
        {
            var scalar = new KickPart(Diagonal(term => term.Has(Traits.Scalar)));
            return [scalar, new KickPart(Matrix(term => !term.Has(Traits.Scalar), shifts: false))];
        }
        return Composition(Matrix(term => term.Has(Traits.Linear)), Diagonal(term => !term.Has(Traits.Linear), shifts: false), order);
    }

    private static LocalFlow DiagonalFlowOf(BoundTerms terms, SquaredForce? force, int order, bool damped, bool shifts)
    {
        static bool FollowsDecay(LocalTerm term) => term.Has(Traits.Hermitian) ? term.FollowsDecay : term.Has(Traits.Scalar);
        bool knowsDensities = !damped && (terms.Have(Traits.Hermitian) || terms.Terms.All(bound => FollowsDecay(bound.Term)));
        if (terms.Have(Traits.Linear) || knowsDensities)
            return new DiagonalFlow(terms, force) { Shifts = shifts };
        return new DensityFlow(terms, damped ? Tableau.RungeKutta(order) : Tableau.Gauss((order + 1) / 2)) { Shifts = shifts };
    }

    /// <summary>
    /// Splits the kick itself. The linear flow goes outside, where its time stays within the kick's, so no loss turns
    /// into growth.
    /// </summary>
    private static KickPart[] Composition(LocalFlow[] linear, LocalFlow[] nonlinear, int order)
    {
        Scheme inner = order switch
        {
            <= 2 => Scheme.Strang,
            <= 4 => Scheme.Yoshida4,
            _ => Scheme.Bm6,
        };
        KickPart PartOf(Substep substep) => new(substep.Flow == inner.First ? linear : nonlinear, substep.Weight.Real);
        return [.. inner.Substeps.Select(PartOf)];
    }
}

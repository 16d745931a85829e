using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>One flow of a kick, on each region, and the share of the kick's time that it runs for.</summary>
internal sealed record KickPart(LocalFlow[] Flows, double Share);

/// <summary>Chooses, from the traits of the local terms, the flows that make up every kick.</summary>
internal static class KickRecipe
{
    /// <summary>The highest order of a kick that has no closed form.</summary>
    public const int HighestOrder = 6;

    /// <param name="terms">The local terms on each region.</param>
    /// <param name="forces">The squared force on each region, if the scheme needs it.</param>
    /// <param name="order">The scheme's order, which a kick that is not exact must keep.</param>
    /// <param name="damped">Whether even Hermitian terms change the densities.</param>
    public static KickPart[] For(BoundTerms[] terms, SquaredForce?[] forces, int order, bool damped)
    {
        LocalFlow[] Diagonal(Func<LocalTerm, bool> keeps) =>
            [.. terms.Select((all, region) => DiagonalFlowOf(all.Where(keeps), forces[region], order, damped))];
        LocalFlow[] Matrix(Func<LocalTerm, bool> keeps) => [.. terms.Select(all => new MatrixFlow(all.Where(keeps)))];

        if (terms[0].Have(Traits.Diagonal))
            return [new KickPart(Diagonal(_ => true), 1)];
        if (terms[0].Have(Traits.Linear))
            return [new KickPart(Matrix(_ => true), 1)];

        // A Hermitian coupling keeps the total density, so it commutes with terms that see nothing else.
        bool commute = !damped && terms[0].Terms.All(bound => bound.Term.Has(Traits.Scalar) || bound.Term.Has(Traits.Linear | Traits.Hermitian));
        if (commute)
            return [new KickPart(Diagonal(term => term.Has(Traits.Scalar)), 1), new KickPart(Matrix(term => !term.Has(Traits.Scalar)), 1)];
        return Composition(Matrix(term => term.Has(Traits.Linear)), Diagonal(term => !term.Has(Traits.Linear)), order);
    }

    private static LocalFlow DiagonalFlowOf(BoundTerms terms, SquaredForce? force, int order, bool damped)
    {
        if (terms.Have(Traits.Linear))
            return new DiagonalFlow(terms, force);
        if (damped)
            return new DensityFlow(terms, Tableau.RungeKutta(order));
        bool followDecay = terms.Terms.All(bound => bound.Term.Has(Traits.Hermitian) ? bound.Term.FollowsDecay : bound.Term.Has(Traits.Scalar));
        if (terms.Have(Traits.Hermitian) || followDecay)
            return new DiagonalFlow(terms, force);
        return new DensityFlow(terms, Tableau.Gauss((order + 1) / 2));
    }

    /// <summary>Splits the kick itself. The linear flow goes outside, where its time stays within the kick's, so no loss turns into growth.</summary>
    private static KickPart[] Composition(LocalFlow[] linear, LocalFlow[] nonlinear, int order)
    {
        Scheme inner = order switch
        {
            <= 2 => Scheme.Strang,
            <= 4 => Scheme.Yoshida4,
            _ => Scheme.Bm6,
        };
        return [.. inner.Substeps.Select(substep => new KickPart(substep.Flow == inner.First ? linear : nonlinear, substep.Weight.Real))];
    }
}

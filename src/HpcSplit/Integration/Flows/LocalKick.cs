using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>One kick of a step: the flow of all local terms, as a product of factors. Most kicks have one.</summary>
internal sealed unsafe class LocalKick : Kick
{
    public LocalKick(KickPart[] recipe, KickCoefficients coefficients, double stepFraction)
    {
        Coefficients = coefficients;
        StepFraction = stepFraction;
        IsIdentity = coefficients == default;
        Factor FactorOf(KickPart part) => new(part.Flows, coefficients with { B = coefficients.B * part.Share });
        Factors = IsIdentity ? [] : [.. recipe.Select(FactorOf)];
    }

    public KickCoefficients Coefficients { get; }

    /// <summary>Where in its step the kick's time lies: the sum of the kinetic coefficients before it.</summary>
    public double StepFraction { get; }

    public Factor[] Factors { get; }

    /// <summary>Lets the back end multiply by the table itself, if that is all there is to the kick.</summary>
    public void OfferPhases(int region)
    {
        if (Factors is [Factor only] && only.Flows[region] is TabulableFlow { HasPhases: true })
            Offer(region, only.Table(region), only.Reflected);
    }

    [MethodImpl(Hot.Path)]
    public override bool TryPrefetch(Region region, in Stretch first, nint lines, out Prefetcher table)
    {
        table = default;
        if (Factors.Length == 0 || Factors[0].Table(region.Index) == null)
            return false;
        var flow = (TabulableFlow)Factors[0].Flows[region.Index];
        return flow.TryPrefetch(Factors[0].Table(region.Index), first, lines, out table);
    }

    [MethodImpl(Hot.Path)]
    public override void Apply(Region region, in Stretch stretch, in Amplitudes psi, int worker)
    {
        for (int next = TryFirstTwo(region, stretch, psi, worker) ? 2 : 0; next < Factors.Length; next++)
            Factors[next].Apply(region.Index, stretch, psi, worker);
    }

    /// <summary>On a single level every table is one of phases, which the flow after it may take along in its own pass.</summary>
    [MethodImpl(Hot.Inline)]
    private bool TryFirstTwo(Region region, in Stretch stretch, in Amplitudes psi, int worker)
    {
        if (psi.Levels > 1 || Factors is not [{ Reflected: false } first, Factor second, ..] || first.Table(region.Index) == null)
            return false;
        var table = new Block(first.Table(region.Index) + region.Layout.Offset(stretch), region.Layout.Step(stretch));
        return second.TryApplyAfter(table, region.Index, stretch, psi, worker);
    }
}

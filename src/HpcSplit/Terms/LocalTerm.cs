using HpcSplit.Fields;

namespace HpcSplit.Terms;

/// <summary>
/// A term that is diagonal in position. It only says what it adds to H along a stretch. Its flow, its product with ψ,
/// its energy and its bounds all follow from that sum. A nonlinear term reads the state through the sum's densities.
/// </summary>
internal abstract record LocalTerm : Term
{
    /// <summary>Whether one flow stays exact while a loss, the same on all levels, changes the densities.</summary>
    public virtual bool FollowsDecay => Has(Traits.Linear);

    /// <summary>g, if the term is nothing but g·n with a constant g.</summary>
    public virtual double? Contact => null;

    /// <summary>Runs in the stepping loop, on any worker, and must not allocate.</summary>
    /// <param name="sum">The stretch, and the terms so far.</param>
    /// <param name="inputs">What <see cref="Bind"/> gave: by default, a sampler for each of the term's inputs.</param>
    public abstract void AddTo(ref LocalSum sum, Sampler[] inputs);

    /// <summary>Terms that add up to this one, if their flows are cheaper apart.</summary>
    public virtual IEnumerable<LocalTerm> Parts() => [this];

    public virtual Sampler[] Bind(SamplerSet samplers) => [.. Inputs.Select(input => samplers.Add(input.Field, input.Role))];

    /// <summary>The derivative along an axis, for force-gradient schemes, or null if it is not known.</summary>
    public virtual Field? Slope(int axis) => null;
}

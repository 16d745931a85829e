using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>g·n, with a constant g and the density n of all levels.</summary>
internal sealed record ContactTerm(double Strength) : LocalTerm
{
    public override string Name => "the interaction term";

    public override bool FollowsDecay => true;

    public override double? Contact => Strength;

    protected override Traits OwnTraits => Traits.All & ~Traits.Linear & ~(Strength < 0 ? Traits.Repulsive : Traits.None);

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs) => sum.AddContact(Strength);
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>+iG on every level, with G ≥ 0.</summary>
internal sealed record GainTerm(Field Rate) : LocalTerm
{
    public override string Name => "the gain";

    public override IReadOnlyList<TermInput> Inputs => [new(Rate, new FieldRole("gain", Floor: 0))];

    protected override bool IsOnlyItsInputs => true;

    protected override Traits OwnTraits => Traits.All & ~(Traits.Hermitian | Traits.Real | Traits.Passive);

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs) => sum.AddLoss(sum.Read(inputs[0]), weight: -1);
}

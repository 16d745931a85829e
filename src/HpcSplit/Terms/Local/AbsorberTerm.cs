using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>−iΓ, with one Γ ≥ 0 for all levels or one for each.</summary>
internal sealed record AbsorberTerm(IReadOnlyList<Field> Rates) : LocalTerm
{
    public override string Name => "the absorber";

    public override IReadOnlyList<TermInput> Inputs => [.. Rates.Select(rate => new TermInput(rate, new FieldRole("absorber", Floor: 0)))];

    protected override bool IsOnlyItsInputs => true;

    protected override Traits OwnTraits =>
        Traits.All & ~(Traits.Hermitian | Traits.Real) & ~(Rates.Count > 1 ? Traits.Scalar : Traits.None);

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs)
    {
        if (inputs.Length == 1)
        {
            sum.AddLoss(sum.Read(inputs[0]));
            return;
        }
        for (int level = 0; level < inputs.Length; level++)
            sum.AddLoss(level, sum.Read(inputs[level]));
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>U: a real function of the densities, position and time, for all levels or one for each.</summary>
internal sealed record NonlinearTerm(IReadOnlyList<Field> Potentials) : LocalTerm
{
    public override string Name => "the nonlinear term";

    public override IReadOnlyList<TermInput> Inputs =>
        [.. Potentials.Select(potential => new TermInput(potential, new FieldRole("nonlinear potential")))];

    protected override Traits OwnTraits =>
        Traits.All & ~(Traits.Linear | Traits.AtMostCubic | Traits.Repulsive) & ~(IsScalar ? Traits.None : Traits.Scalar);

    /// <summary>Whether it commutes with any coupling, which it does not if it tells the levels' densities apart.</summary>
    private bool IsScalar => Potentials is [Field potential] && (potential.Split?.Densities ?? []).All(level => level < 0);

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs)
    {
        if (inputs.Length == 1)
        {
            sum.AddEnergy(sum.ReadAtDensities(inputs[0]));
            return;
        }
        for (int level = 0; level < inputs.Length; level++)
            sum.AddEnergy(level, sum.ReadAtDensities(inputs[level]));
    }
}

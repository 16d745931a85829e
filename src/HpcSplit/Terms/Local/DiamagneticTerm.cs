using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Terms;

/// <summary>A²/2m of a uniform magnetic field. It flows with the potential, and is measured with the kinetic energy.</summary>
internal sealed record DiamagneticTerm(Field Energy) : LocalTerm
{
    public override string Name => "the magnetic field";

    public override IReadOnlyList<TermInput> Inputs => [new(Energy, new FieldRole("magnetic energy"))];

    protected override Traits OwnTraits => Traits.All;

    public static DiamagneticTerm Of(RotationTerm term)
    {
        Field ax = -term.MagneticField / 2 * Field.Coordinate(1);
        Field ay = term.MagneticField / 2 * Field.Coordinate(0);
        return new(ax * ax / (2 * term.MassX) + ay * ay / (2 * term.MassY));
    }

    [MethodImpl(Hot.Path)]
    public override void AddTo(ref LocalSum sum, Sampler[] inputs) => sum.AddEnergy(sum.Read(inputs[0]));

    public override Field? Slope(int axis) => Energy.Derivative(axis);
}

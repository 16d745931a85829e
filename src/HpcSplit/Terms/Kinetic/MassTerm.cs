namespace HpcSplit.Terms;

/// <summary>Σ p²/2m, with a mass for each axis.</summary>
internal sealed record MassTerm(IReadOnlyList<double> Masses) : KineticTerm
{
    public override string Name => "the kinetic energy";

    protected override Traits OwnTraits => Traits.All;

    public override double Energy(int axis, double momentum) => momentum * momentum / (2 * Masses[axis]);
}

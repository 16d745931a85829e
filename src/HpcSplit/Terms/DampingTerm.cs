namespace HpcSplit.Terms;

/// <summary>Turns the equation into iħ ∂ψ/∂t = (1 − iγ)(H − μ)ψ. It adds nothing to H, but acts on every flow.</summary>
internal sealed record DampingTerm(double Damping, double ChemicalPotential) : Term
{
    public override string Name => "damping";

    protected override Traits OwnTraits => Traits.All & ~(Traits.Hermitian | Traits.Real | Traits.Passive);
}

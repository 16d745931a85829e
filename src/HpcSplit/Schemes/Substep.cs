namespace HpcSplit.Schemes;

/// <summary>One exponential of a step: its operator, its coefficient and, for a potential, its force-gradient coefficient.</summary>
internal readonly record struct Substep(Flow Flow, Complex Weight, Complex Gradient = default)
{
    public Substep Conjugate() => new(Flow, Complex.Conjugate(Weight), Complex.Conjugate(Gradient));
}

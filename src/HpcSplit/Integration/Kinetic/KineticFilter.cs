using HpcSplit.Backends;

namespace HpcSplit.Integration;

/// <summary>
/// Multiplies each mode of a state by a function of its K(p), which leaves out any rotation. It costs one pair of transforms.
/// </summary>
internal sealed unsafe class KineticFilter(BoundHamiltonian bound)
{
    private readonly Drift _factors = new(bound.Stepper, DriftForm.Spectral, bound.ModeEnergies.Levels);
    private readonly FactorFormula _formula = bound.ModeEnergies.NewFormula();

    public void Set(Func<double, double> ofEnergy) => _formula.Fill(_factors.AlongX!, ofEnergy);

    public void Apply(Complex* psi)
    {
        bound.Stepper.Run(new StateTask { From = psi, Next = _factors });
        bound.Stepper.Run(new StateTask { Last = _factors, To = psi });
    }
}

using HpcSplit.Terms;

namespace HpcSplit;

// The terms that change the norm.
public sealed partial class Hamiltonian
{
    /// <summary>Γ ≥ 0, which adds −iΓ: probability is lost at the rate 2Γ|ψ|²/ħ, from all levels alike.</summary>
    /// <exception cref="InvalidOperationException">It is read while each level has its own <see cref="Absorbers"/>.</exception>
    public Field? Absorber
    {
        get => Absorbers switch
        {
            null => null,
            [Field shared] => shared,
            _ => throw new InvalidOperationException("The levels have different absorbers. Read Absorbers."),
        };
        init => Absorbers = value is null ? null : [value];
    }

    /// <summary>Γ ≥ 0 for each level, or one for all.</summary>
    public IReadOnlyList<Field>? Absorbers
    {
        get => Find<AbsorberTerm>()?.Rates;
        init => Set(value is null ? null : new AbsorberTerm(CheckedByLevel(value, nameof(Absorbers))));
    }

    /// <summary>G ≥ 0, which adds +iG to every level.</summary>
    public Field? Gain
    {
        get => Find<GainTerm>()?.Rate;
        init => Set(value is null ? null : new GainTerm(value));
    }

    /// <summary>γ ≥ 0 of the damped equation iħ ∂ψ/∂t = (1 − iγ)(H − μ)ψ; 0 by default.</summary>
    public double Damping
    {
        get => Find<DampingTerm>()?.Damping ?? 0;
        init
        {
            if (RequireFinite(value, "The damping") < 0)
                throw new ArgumentException($"The damping cannot be negative, but is {value}.");
            SetDamping(value, ChemicalPotential);
        }
    }

    /// <summary>μ of the damped equation; 0 by default. Measured energies and Hψ leave it out.</summary>
    public double ChemicalPotential
    {
        get => Find<DampingTerm>()?.ChemicalPotential ?? 0;
        init => SetDamping(Damping, RequireFinite(value, "The chemical potential"));
    }

    private void SetDamping(double damping, double chemicalPotential) =>
        Set(damping == 0 && chemicalPotential == 0 ? null : new DampingTerm(damping, chemicalPotential));
}

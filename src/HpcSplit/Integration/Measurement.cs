namespace HpcSplit;

/// <summary>The norm and energies of a state. Energies are not divided by the norm, and leave out the absorber.</summary>
public readonly record struct Measurement
{
    /// <summary>√(Σ|ψ|² dV).</summary>
    public double Norm { get; internal init; }

    /// <summary>The norm summed in momentum space, which equals <see cref="Norm"/> to rounding.</summary>
    public double SpectralNorm { get; internal init; }

    /// <summary>⟨ψ|T|ψ⟩.</summary>
    public double Kinetic { get; internal init; }

    /// <summary>⟨ψ|V|ψ⟩ plus <see cref="Interaction"/>.</summary>
    public double Potential { get; internal init; }

    /// <summary>The nonlinear term's part of <see cref="Potential"/>: (g/2) Σ|ψ|⁴ dV.</summary>
    public double Interaction { get; internal init; }

    /// <summary>Σ|ψ|² dV of the first level.</summary>
    public double Population1 { get; internal init; }

    /// <summary>Σ|ψ|² dV of the second level, or 0 if there is none.</summary>
    public double Population2 { get; internal init; }

    /// <summary><see cref="Kinetic"/> plus <see cref="Potential"/>.</summary>
    public double Energy => Kinetic + Potential;

    /// <summary>Gives the norm and the energy.</summary>
    public void Deconstruct(out double norm, out double energy) => (norm, energy) = (Norm, Energy);
}

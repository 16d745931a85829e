namespace HpcSplit.Analysis;

/// <summary>A stationary state.</summary>
public sealed class Eigenstate
{
    internal Eigenstate(Complex[] psi, double energy, double chemicalPotential, double residual)
    {
        Psi = psi;
        Energy = energy;
        ChemicalPotential = chemicalPotential;
        ChemicalPotentials = [chemicalPotential];
        Residual = residual;
    }

    /// <summary>
    /// The state, ready for a propagator. Its norm is 1 unless <see cref="EigenstateOptions.Particles"/> are given.
    /// The array is the caller's to change.
    /// </summary>
    public Complex[] Psi { get; }

    /// <summary>The energy of all particles, as <see cref="Measurement.Energy"/> gives it: the interaction counts with g/2.</summary>
    public double Energy { get; }

    /// <summary>μ in Hψ = μψ, or the mean over the particles if each level has its own. For a linear H it is the eigenvalue.</summary>
    public double ChemicalPotential { get; }

    /// <summary>μ for each number of particles that was kept: one, or one for each level. An empty level has NaN.</summary>
    public IReadOnlyList<double> ChemicalPotentials { get; internal init; }

    /// <summary>‖Hψ − μψ‖ / ‖ψ‖.</summary>
    public double Residual { get; }
}

using HpcSplit.Terms;

namespace HpcSplit;

// The terms that depend on the state.
public sealed partial class Hamiltonian
{
    /// <summary>g of the Gross–Pitaevskii term g·n, where n is the total density of the levels.</summary>
    public double Interaction
    {
        get => Find<ContactTerm>()?.Strength ?? 0;
        init => Set(RequireFinite(value, "The interaction") == 0 ? null : new ContactTerm(value));
    }

    /// <summary>
    /// A symmetric matrix g, whose entries may depend on position and time, and which adds Σ g_ab |ψ_b|² to level a.
    /// A matrix of one entry serves every pair of levels. It adds to <see cref="Interaction"/>.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Field>>? InteractionMatrix
    {
        get => Find<InteractionTerm>()?.Strengths;
        init
        {
            if (value is null)
            {
                Set<InteractionTerm>(null);
                return;
            }
            if ((value.Count != 1 && value.Count != Levels) || value.Any(row => row?.Count != value.Count))
                throw new ArgumentException(
                    $"The interaction matrix needs {Levels} rows of {Levels} entries, or one entry for all levels.");
            var interaction = new InteractionTerm([.. value.Select(row => Checked(row, nameof(InteractionMatrix)))]);
            Set(interaction);
            interaction.RequireSymmetry(Grid);
        }
    }

    /// <summary>
    /// U: a real function of the densities (<see cref="Field.Density()"/>), position and time, for all levels or one
    /// for each. Its energy is ∫₀¹ Σ U_a(s·densities) n_a ds.
    /// </summary>
    public IReadOnlyList<Field>? Nonlinear
    {
        get => Find<NonlinearTerm>()?.Potentials;
        init => Set(value is null ? null : new NonlinearTerm(CheckedByLevel(value, nameof(Nonlinear))));
    }

    /// <summary>
    /// The Fourier transform of W, which adds the convolution W∗n to every level: a static, real and even field whose
    /// coordinates stand for the wave vector (see <see cref="Field.ParseInWaveVectors"/>). It acts along periodic axes only.
    /// </summary>
    public Field? Nonlocal
    {
        get => Find<NonlocalTerm>()?.Kernel;
        init => Set(value is null ? null : new NonlocalTerm(value));
    }
}

using HpcSplit.Terms;

namespace HpcSplit;

// The terms that are diagonal in momentum.
public sealed partial class Hamiltonian
{
    /// <summary>The same mass on every axis; 1 by default.</summary>
    /// <exception cref="InvalidOperationException">It is read while the <see cref="Masses"/> differ.</exception>
    public double Mass
    {
        get => Masses.All(mass => mass == Masses[0])
            ? Masses[0]
            : throw new InvalidOperationException("The axes have different masses. Read Masses.");
        init => Masses = [.. Enumerable.Repeat(value, Grid.Rank)];
    }

    /// <summary>The mass on each axis.</summary>
    public IReadOnlyList<double> Masses
    {
        get => Find<MassTerm>()!.Masses;
        init
        {
            ArgumentNullException.ThrowIfNull(value, nameof(Masses));
            if (value.Count != Grid.Rank)
                throw new ArgumentException($"There are {value.Count} masses for {Grid.Rank} axes.");
            Set(new MassTerm([.. value.Select(mass => RequirePositive(mass, "A mass"))]));
        }
    }

    /// <summary>One axis's kinetic energy at a wavenumber.</summary>
    internal double Kinetic(int axis, double wavenumber) => KineticAtMomentum(axis, Hbar * wavenumber);

    internal double KineticAtMomentum(int axis, double momentum)
    {
        double energy = 0;
        foreach (Term term in _terms)
        {
            if (term is KineticTerm kinetic)
                energy += kinetic.Energy(axis, momentum);
        }
        return energy;
    }

    /// <summary>One axis's kinetic energy in each of its modes.</summary>
    internal double[] KineticByMode(int axis)
    {
        Axis along = Grid.Axes[axis];
        double[] energies = new double[along.Points];
        for (int mode = 0; mode < energies.Length; mode++)
            energies[mode] = Kinetic(axis, along.Momentum(mode));
        return energies;
    }

    /// <summary>The least and greatest eigenvalue of the kinetic terms on the grid.</summary>
    internal (double Lowest, double Highest) KineticBounds()
    {
        double[][] energies = [.. Enumerable.Range(0, Grid.Rank).Select(KineticByMode)];
        return (energies.Sum(axis => axis.Min()), energies.Sum(axis => axis.Max()));
    }
}

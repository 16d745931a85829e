using HpcSplit.Formulas;

namespace HpcSplit.Terms;

/// <summary>Bounds on the eigenvalues of K(p) and a rotation.</summary>
internal static class KineticRange
{
    public static (double Lowest, double Highest) Of(Hamiltonian hamiltonian, RotationTerm? rotator, ParameterValues? parameters)
    {
        Grid grid = hamiltonian.Grid;
        KineticTerm kinetic = hamiltonian.KineticTerm;
        bool separable = kinetic.Has(Traits.Separable);
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        for (int level = 0; level < kinetic.Levels; level++)
        {
            (double low, double high) = separable ? default : Symbol.Range(kinetic.Parts(level).Others, grid, hamiltonian.Hbar, parameters);
            for (int axis = 0; axis < grid.Rank; axis++)
            {
                double[] momenta = Symbol.Coordinates(grid.Axes[axis], hamiltonian.Hbar);
                double[] energies = new double[momenta.Length];
                if (separable)
                    kinetic.Share(level, axis, momenta, energies, parameters);

                // An axis's share of K commutes with the part of the rotation that holds its momentum.
                double speed = GreatestSpeed(grid, rotator, axis);
                double least = double.PositiveInfinity;
                double most = double.NegativeInfinity;
                for (int mode = 0; mode < momenta.Length; mode++)
                {
                    least = Math.Min(least, energies[mode] - speed * Math.Abs(momenta[mode]));
                    most = Math.Max(most, energies[mode] + speed * Math.Abs(momenta[mode]));
                }
                low += least;
                high += most;
            }
            lowest = Math.Min(lowest, low);
            highest = Math.Max(highest, high);
        }
        return (lowest, highest);
    }

    /// <summary>How fast the rotation moves any point along an axis.</summary>
    private static double GreatestSpeed(Grid grid, RotationTerm? rotator, int axis)
    {
        if (rotator is null || axis > 1)
            return 0;
        Axis across = grid.Axes[1 - axis];
        return Math.Abs(axis == 0 ? rotator.YPx : rotator.XPy) * Math.Max(Math.Abs(across.Min), Math.Abs(across.Max));
    }
}

using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Where a part of an observable is diagonal.</summary>
/// <param name="Transformed">The axes that are in momentum.</param>
/// <param name="Unwalled">Those of them that need plane waves although they have walls, since sines have no direction.</param>
internal readonly record struct Basis(AxisSet Transformed, AxisSet Unwalled)
{
    /// <summary>Position space or momentum space if either serves, since a measurement visits those anyway.</summary>
    /// <exception cref="ArgumentException">The part has no mean on this grid.</exception>
    public static Basis Of(ObservablePart part, Hamiltonian hamiltonian)
    {
        Grid grid = hamiltonian.Grid;
        var momenta = new AxisSet(part.MomentumAxes & AxisSet.All(grid.Rank).Bits);
        bool IsDirected(int axis) =>
            momenta.Has(axis) && !grid.Axes[axis].IsPeriodic && !Symbol.IsEven(part.Field, AxisSet.Of(axis), grid, hamiltonian.Hbar);
        AxisSet unwalled = AxisSet.Where(grid.Rank, IsDirected);
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            if (!unwalled.Has(axis) || grid.Axes[axis].Boundary != Boundary.Neumann)
                continue;
            string name = FieldSampler.MomentumName(grid, axis);
            throw new ArgumentException($"An observable must be even in {name}, since that is not Hermitian between Neumann boundaries. "
                + $"Measure {name}^2, or make the axis periodic.");
        }
        bool usesPositions = Enumerable.Range(0, grid.Rank).Any(axis => !momenta.Has(axis) && part.Field.DependsOn(axis));
        return new Basis(momenta.IsEmpty || usesPositions ? momenta : AxisSet.All(grid.Rank), unwalled);
    }
}

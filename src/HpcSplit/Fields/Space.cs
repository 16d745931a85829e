using HpcSplit.Formulas;
using HpcSplit.Grids;
using HpcSplit.Memory;

namespace HpcSplit.Fields;

/// <summary>A region with the coordinate at each index of each axis: positions, or momenta in a back end's order.</summary>
internal sealed record Space(Region Region, double[][] Coordinates, bool IsMomentum, Workspace Workspace)
{
    /// <summary>The present values of adjustable parameters, or null for their initial ones.</summary>
    public ParameterValues? Parameters { get; init; }

    public static Space OfPositions(Region region, Workspace workspace) =>
        new(region, Tabulate(region.Grid, (axis, index) => region.Grid.Axes[axis].Position(index)), IsMomentum: false, workspace);

    /// <param name="region">Where the spectrum lies.</param>
    /// <param name="workspace">Kernels and memory.</param>
    /// <param name="mode">The mode at an index of an axis.</param>
    /// <param name="hbar">The momentum of a unit wavenumber.</param>
    public static Space OfMomenta(Region region, Workspace workspace, Func<int, int, int> mode, double hbar)
    {
        double Momentum(int axis, int index) => hbar * region.Grid.Axes[axis].Momentum(mode(axis, index));
        return new Space(region, Tabulate(region.Grid, Momentum), IsMomentum: true, workspace);
    }

    private static double[][] Tabulate(Grid grid, Func<int, int, double> coordinate)
    {
        var coordinates = new double[grid.Rank][];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            coordinates[axis] = new double[grid.Axes[axis].Points];
            for (int index = 0; index < coordinates[axis].Length; index++)
                coordinates[axis][index] = coordinate(axis, index);
        }
        return coordinates;
    }
}

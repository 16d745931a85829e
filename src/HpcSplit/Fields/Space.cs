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

    /// <summary>A space in which some or all axes are transformed, given the coordinate at each index of each axis.</summary>
    public static Space OfModes(Region region, Workspace workspace, Func<int, int, double> coordinate) =>
        new(region, Tabulate(region.Grid, coordinate), IsMomentum: true, workspace);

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

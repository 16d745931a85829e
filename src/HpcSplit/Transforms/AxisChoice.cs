using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Chooses the order of a grid's axes, the vector width, and the transform for each axis.</summary>
internal static class AxisChoice
{
    // Up to this length, the copies that a rearranged axis keeps are too small to count against the memory limits.
    private const int LongestRearranged = 1 << 16;

    // Another axis takes the lanes only from a last one this short, and for this gain: the caller's rows then need gathering.
    private const int LongestDisplaced = 31;
    private const double LeastGain = 1.1;

    // What rows cost, beyond their empty lanes, if they must be transposed or padded; and the calls for a row, in vectors.
    private const double RaggedCost = 1.2, RowCost = 0.15;

    /// <summary>Where the last axis is short, the one that best fills vectors of so many points goes into the lanes.</summary>
    public static AxisOrder BestOrder(Grid grid, int width)
    {
        double Cost(int axis)
        {
            int points = grid.Axes[axis].Points;
            int vectors = (points + width - 1) / width;
            bool ragged = points % width != 0 || !grid.Axes[axis].IsPeriodic;
            return (vectors + RowCost) * width / points * (ragged ? RaggedCost : 1);
        }

        int last = grid.Rank - 1;
        if (width == 1 || grid.Axes[last].Points > LongestDisplaced)
            return AxisOrder.Natural(grid);
        int best = last;
        for (int axis = last - 1; axis >= 0; axis--)
        {
            if (Cost(axis) < Cost(best))
                best = axis;
        }
        return new AxisOrder(grid.Rank, LeastGain * Cost(best) < Cost(last) ? best : last);
    }

    /// <summary>For any axis of a grid but the last.</summary>
    public static AxisTransform ForColumns(Axis axis, Placement placement, Workspace workspace)
    {
        if (axis.IsPeriodic)
            return Periodic(axis.Points, AxisKind.Strided, placement, workspace);
        Placement held = WallColumns.Consecutive(axis.Points, placement, workspace.Kernels);
        return new WallColumns(Cosine(axis, AxisKind.Strided, held, workspace), placement, workspace);
    }

    /// <summary>For the last axis of a grid, whose planes have the given number of rows.</summary>
    public static AxisTransform ForRows(Axis axis, int rows, Placement placement, Workspace workspace)
    {
        Kernels kernels = workspace.Kernels;
        int points = axis.Points;
        Placement columns = TransposedAxis.Columns(points, placement, kernels);

        // Padding does at least twice the work, which beats a transpose only if that is mostly empty.
        bool mayTranspose = kernels.Width > 1 && points <= LongestRearranged && 3 * rows > kernels.Width;
        if (!axis.IsPeriodic)
        {
            return mayTranspose
                ? new TransposedAxis(Cosine(axis, AxisKind.Strided, columns, workspace), placement, workspace)
                : new WallRow(Cosine(axis, AxisKind.Row, placement, workspace), placement, workspace);
        }
        bool ragged = points % kernels.Width != 0 && points > kernels.Width;
        return mayTranspose && ragged && RadixPlan.For(points, AxisKind.Strided, kernels) is { } plan
            ? new TransposedAxis(new SmoothAxis(plan, columns, workspace), placement, workspace)
            : Periodic(points, AxisKind.AdjacentRows, placement, workspace);
    }

    /// <summary>
    /// For the axis of a 1D grid. With one level, the axis may keep the line in its own scratch, and ask for a
    /// <see cref="ITableTail"/>. With several it does neither: all of them may be open at once, one tile for each.
    /// </summary>
    public static AxisTransform ForLine(Axis axis, int levels, Workspace workspace)
    {
        Kernels kernels = workspace.Kernels;
        var placement = new Placement(kernels.Pitch, 0, Shared: true);
        if (!axis.IsPeriodic)
            return new WallRow(Cosine(axis, AxisKind.Row, placement, workspace), placement, workspace);
        return Folding(axis, levels, kernels.Width) is { } plan
            ? new FoldedAxis(plan, placement, workspace)
            : Periodic(axis.Points, AxisKind.Row, placement, workspace, alone: levels == 1);
    }

    /// <summary>
    /// Doubles in a vector. Four beat eight on a single line that they divide, where eight would leave much of a vector or
    /// of a transpose empty, and on a grid of rows so short that eight would waste a good part of every vector.
    /// </summary>
    public static int BestWidth(Grid grid, int levels)
    {
        int points = grid.Axes[^1].Points;
        if (Kernels.WidestWidth < 8)
            return Kernels.WidestWidth;
        if (grid.Rank > 1)
            return points is <= 4 or (> 8 and <= 12) ? 4 : 8;
        bool fillsEight = points % 8 == 0 ? points > 24 : points > 128 && Folding(grid.Axes[0], levels, 8) is { Lanes: > 5 };
        return points > 4 && !fillsEight && RadixPlan.For(points, AxisKind.Row, Kernels.For(4)) is not null ? 4 : 8;
    }

    public static InPlaceAxis Periodic(int points, AxisKind kind, Placement placement, Workspace workspace, bool alone = false)
    {
        if (workspace.Kernels.Width == 1)
            kind = AxisKind.Strided;
        return RadixPlan.For(points, kind, workspace.Kernels) is { } plan
            ? new SmoothAxis(plan, placement, workspace)
            : new PaddedAxis(points, kind, placement, workspace, alone);
    }

    private static CosineAxis Cosine(Axis axis, AxisKind kind, Placement placement, Workspace workspace) =>
        new(Periodic(axis.Points, kind, placement, workspace), axis.Boundary, workspace);

    /// <summary>A matrix product is faster on the shortest lines, and the scratch holds one level.</summary>
    private static RadixPlan? Folding(Axis axis, int levels, int width)
    {
        bool ragged = axis.Points % width != 0 && axis.Points > 2 * width;
        bool folds = axis.IsPeriodic && levels == 1 && ragged && axis.Points <= LongestRearranged;
        return folds ? RadixPlan.Folded(axis.Points, width) : null;
    }
}

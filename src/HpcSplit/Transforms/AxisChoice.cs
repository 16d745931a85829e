using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Chooses the vector width for a grid, and the transform for each of its axes.</summary>
internal static class AxisChoice
{
    // Up to this length, the copies that a rearranged axis keeps are too small to count against the memory limits.
    private const int LongestRearranged = 1 << 16;

    public static AxisTransform For(int points, AxisKind kind, Placement placement, Workspace workspace, bool alone = false)
    {
        if (workspace.Kernels.Width == 1)
            kind = AxisKind.Strided;
        return RadixPlan.For(points, kind, workspace.Kernels) is { } plan
            ? new SmoothAxis(plan, placement, workspace)
            : new PaddedAxis(points, kind, placement, workspace, alone);
    }

    /// <summary>For the last axis of a grid, whose planes have the given number of rows.</summary>
    public static AxisTransform ForRows(int points, int rows, Placement placement, Workspace workspace)
    {
        int width = workspace.Kernels.Width;
        // Padding does at least twice the work, which beats a transpose only if that is mostly empty.
        bool transposes = points % width != 0 && points > width && points <= LongestRearranged && 3 * rows > width;
        return transposes && RadixPlan.For(points, AxisKind.Strided, workspace.Kernels) is { } plan
            ? new TransposedAxis(plan, placement, workspace)
            : For(points, AxisKind.AdjacentRows, placement, workspace);
    }

    /// <summary>
    /// For the axis of a 1D grid. With one level, the axis may keep the line in its own scratch, and ask for a
    /// <see cref="Grids.ITableTail"/>. With several it does neither: all of them may be open at once, one tile for each.
    /// </summary>
    public static AxisTransform ForLine(int points, int levels, Workspace workspace)
    {
        Kernels kernels = workspace.Kernels;
        var placement = new Placement(kernels.Pitch, 0, Shared: true);
        return Folding(points, levels, kernels.Width) is { } plan
            ? new FoldedAxis(plan, placement, workspace)
            : For(points, AxisKind.Row, placement, workspace, alone: levels == 1);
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
        bool fillsEight = points % 8 == 0 ? points > 24 : points > 128 && Folding(points, levels, 8) is { Lanes: > 5 };
        return points > 4 && !fillsEight && RadixPlan.For(points, AxisKind.Row, Kernels.For(4)) is not null ? 4 : 8;
    }

    /// <summary>A matrix product is faster on the shortest lines, and the scratch holds one level.</summary>
    private static RadixPlan? Folding(int points, int levels, int width) =>
        levels == 1 && points % width != 0 && points > 2 * width && points <= LongestRearranged ? RadixPlan.Folded(points, width) : null;
}

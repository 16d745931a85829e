using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Grids;

/// <summary>
/// The order in which a back end holds the axes of a grid: one is moved to the end, where it fills the lanes of the vectors,
/// and the others stay as they were. An axis is numbered as in the problem, and its place as in the back end.
/// </summary>
internal readonly record struct AxisOrder(int Rank, int LaneAxis)
{
    public bool IsNatural
    {
        [MethodImpl(Hot.Inline)]
        get => LaneAxis == Rank - 1;
    }

    public static AxisOrder Natural(Grid grid) => new(grid.Rank, grid.Rank - 1);

    public int AxisAt(int place)
    {
        if (place == Rank - 1)
            return LaneAxis;
        return place < LaneAxis ? place : place + 1;
    }

    public int PlaceOf(int axis)
    {
        if (axis == LaneAxis)
            return Rank - 1;
        return axis < LaneAxis ? axis : axis - 1;
    }

    public AxisSet PlacesOf(AxisSet axes)
    {
        AxisOrder order = this;
        return AxisSet.Where(Rank, place => axes.Has(order.AxisAt(place)));
    }

    /// <summary>The grid with each axis in its place.</summary>
    public Grid Arrange(Grid grid) => IsNatural ? grid : new([.. Enumerable.Range(0, Rank).Select(AxisAt).Select(axis => grid.Axes[axis])]);
}

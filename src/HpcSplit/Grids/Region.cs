using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Grids;

/// <summary>The box of a grid that one process works on, and the layout of a state or a table of phases in it.</summary>
internal sealed class Region
{
    private readonly Panels? _panels;

    /// <param name="index">0, or 1 for the second box of a distributed grid.</param>
    /// <param name="grid">The whole grid.</param>
    /// <param name="box">The part held here.</param>
    /// <param name="kernels">What decides the shape of a vector.</param>
    /// <param name="panels">For the second box, the parts in which it is worked on.</param>
    /// <param name="order">How the grid was arranged from the problem's, if it was.</param>
    public Region(int index, Grid grid, Box box, Kernels kernels, Panels? panels = null, AxisOrder? order = null)
    {
        Index = index;
        Grid = grid;
        Box = box;
        Width = kernels.Width;
        _panels = panels;
        Order = order ?? AxisOrder.Natural(grid);
        for (int place = Order.LaneAxis; place < grid.Rank - 1; place++)
            PointStep *= grid.Axes[place].Points;
        Layout = LayoutOf(kernels.Pitch, _ => true);
        RowVectors = box.Count[^1];
        Rows = grid.Rank == 1 ? 1 : checked(box.Count[0] * Layout.RowsPerSlab);
        RowPoints = grid.Axes[^1].Points;
        StretchVectors = Block.MaxPoints / Width;
        StretchesPerRow = (RowVectors + StretchVectors - 1) / StretchVectors;
        Stretches = new Shares(checked(Rows * StretchesPerRow), Points);
    }

    public int Index { get; }

    /// <summary>With its axes in their places. So are those of the box, and of every layout.</summary>
    public Grid Grid { get; }

    public AxisOrder Order { get; }

    /// <summary>How far apart the points of a row lie in the caller's state.</summary>
    public int PointStep { get; } = 1;

    public Box Box { get; }

    public int Width { get; }

    public Layout Layout { get; }

    /// <summary>What the transform needs after the end of each table of phases, if anything.</summary>
    public ITableTail? TableTail { get; set; }

    public int Rows { get; }

    public int RowVectors { get; }

    /// <summary>Points in a whole row of the grid.</summary>
    public int RowPoints { get; }

    /// <summary>Points held, with those that fill the last vector of each row.</summary>
    public long Points => (long)Rows * RowVectors * Width;

    /// <summary>The longest stretch that fields and sums take at once.</summary>
    public int StretchVectors { get; }

    /// <summary>All of the region, as stretches along its rows.</summary>
    public Shares Stretches { get; }

    private int StretchesPerRow { get; }

    /// <summary>The layout of a table with <paramref name="pitch"/> doubles in a vector, along the problem's axes that it keeps.</summary>
    public Layout LayoutOf(int pitch, Func<int, bool> keeps) =>
        _panels is not null && Enumerable.Range(0, Grid.Rank).All(keeps)
            ? _panels.Table(Box, pitch)
            : Layout.Padded(Box.Count, pitch, place => keeps(Order.AxisAt(place)));

    [MethodImpl(Hot.Inline)]
    public Stretch Stretch(int item)
    {
        (int row, int part) = Rows == 1 ? (0, item) : Math.DivRem(item, StretchesPerRow);
        return new Stretch(row, part * StretchVectors, Math.Min(StretchVectors, RowVectors - part * StretchVectors));
    }

    /// <summary>The part of a longer line that begins <paramref name="first"/> vectors in.</summary>
    [MethodImpl(Hot.Inline)]
    public Stretch Part(in Stretch line, int first)
    {
        int count = Math.Min(StretchVectors, line.Count - first);
        return line.Across
            ? new Stretch(line.Row + first * Layout.RowsPerSlab, line.Vector, count, true)
            : new Stretch(line.Row, line.Vector + first, count);
    }

    /// <summary>How many grid points a stretch along a row covers.</summary>
    [MethodImpl(Hot.Inline)]
    public int PointsIn(in Stretch stretch) => Math.Min(stretch.Count * Width, RowPoints - (Box.First[^1] + stretch.Vector) * Width);

    /// <summary>Where a stretch along a row begins in the caller's state, for a region of whole rows.</summary>
    [MethodImpl(Hot.Inline)]
    public nint Start(in Stretch stretch)
    {
        if (PointStep == 1)
            return (nint)stretch.Row * RowPoints + stretch.Vector * Width;
        (int before, int after) = Math.DivRem(stretch.Row, PointStep);
        return ((nint)before * RowPoints + stretch.Vector * Width) * PointStep + after;
    }

    /// <summary>The caller's state along a stretch of a row.</summary>
    [MethodImpl(Hot.Inline)]
    public StateView Along(StateView psi, in Stretch stretch) => (psi + Start(stretch)).Every(PointStep);

    /// <summary>The index in the whole grid, on each axis, of the first point of a vector.</summary>
    public void Locate(int row, int vector, Span<int> index)
    {
        index[^1] = (Box.First[^1] + vector) * Width;
        for (int axis = index.Length - 2; axis >= 0; row /= Box.Count[axis--])
            index[axis] = Box.First[axis] + row % Box.Count[axis];
    }
}

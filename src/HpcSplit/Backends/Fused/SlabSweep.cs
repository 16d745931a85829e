using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// The sweep along every axis but the first, one slab at a time while it is in cache: the middle axes, then drift, kick
/// and drift on a few rows at a time, then the middle axes again. Slabs smaller than a tile go several at a time.
/// </summary>
internal sealed unsafe partial class SlabSweep : Sweep
{
    // A slab up to this size stays in L2 beside its table and the next slab.
    private const int SlabBytes = 300 << 10;

    private readonly AxisTransform[] _axes;
    private readonly int _rowsPerTile;
    private readonly int _slabsPerItem;
    private readonly int _rowsPerItem;
    private readonly int _rowsPerRun;
    private readonly Tiling[] _tilings;
    private readonly nint _rowStride;
    private readonly nint _levelPoints;
    private readonly bool _nextSlabFits;
    private readonly Workspace _workspace;
    private readonly Action<int, int> _unpackUnit;
    private StateView _to;

    public SlabSweep(Region region, double* state, int levels, Workspace workspace, AxisTransform[] axes, Tiling[] tilings)
        : base(region, state, levels, workspace)
    {
        _axes = axes;
        _tilings = tilings;
        _workspace = workspace;
        _unpackUnit = UnpackUnit;
        _multiplyUnit = MultiplyUnit;
        _rowStride = Layout.Strides[^2];
        _levelPoints = (nint)region.Rows * region.RowPoints;
        _rowsPerRun = Layout.Directions(region.Box.Count.AsSpan(..^1))[0].Count;
        _rowsPerTile = Tile.LinesThatFit(Kernels, region.RowVectors, axes[^1].LinesPerGroup);
        _slabsPerItem = axes.Length == 2 ? _rowsPerTile : Tiling.SlabsPerItem(region, Kernels);
        _rowsPerItem = _slabsPerItem * Layout.RowsPerSlab;
        _nextSlabFits = levels * Layout.Strides[0] * sizeof(double) <= SlabBytes;
        Shares = new Shares((region.Rows + _rowsPerItem - 1) / _rowsPerItem, region.Points);
    }

    [MethodImpl(Hot.Path)]
    public void Unpack(StateView to)
    {
        _to = to;
        _workspace.Workers.For(Shares.Units, _unpackUnit);
    }

    [MethodImpl(Hot.Path)]
    protected override void RunItem(int item, int unit, int worker)
    {
        int first = item * _rowsPerItem;
        int end = Math.Min(first + _rowsPerItem, Region.Rows);
        int last = _axes.Length - 1;
        if (Task.Last is not null && last > 1)
            MiddleAxes(item, closing: true, worker);
        for (int row = first, rows; row < end; row += rows)
        {
            rows = RowsInTile(row, end);
            double* x = State + Layout.Offset(row, 0);
            Prefetcher ahead = Prefetcher.Row(x + rows * _rowStride, Kernels.Pitch, rows * _rowStride, Levels > 1 ? LevelGap : TableGap);
            var tile = new Tile(x, rows, worker, &ahead);
            var line = new Stretch(row, 0, Region.RowVectors);
            for (int level = 0; level < Levels && Task.From.IsPresent; level++)
                PackRows(Task.From, level, row, rows, x + level * Layout.Size);
            Sandwich(_axes[last], last, tile, line, unit, &ahead);
            if (Task.Spectrum.Has(last))
                Apply(Move.Forward, _axes[last], last, tile, line, null);
        }
        if ((Task.Next is not null || !Task.Spectrum.IsEmpty) && last > 1)
            MiddleAxes(item, closing: false, worker);
    }

    /// <summary>What comes before or after the rows' work, along the axes between the first and the last.</summary>
    [MethodImpl(Hot.Path)]
    private void MiddleAxes(int item, bool closing, int worker)
    {
        nint extent = _slabsPerItem * Layout.Strides[0];
        double* start = State + item * extent;
        Prefetcher ahead = Prefetcher.Row(start + extent, Kernels.Pitch, extent, LevelGap);
        var slabs = new Tile(start, SlabsIn(item), worker, &ahead);
        Drift? drift = closing ? Task.Last : Task.Next;
        for (int axis = _axes.Length - 2; axis > 0; axis--)
        {
            Move spectrum = Task.Spectrum.Has(axis) ? Move.Forward : Move.None;
            Move move = closing ? drift!.Closing(axis) : drift?.Opening(axis) ?? spectrum;
            if (move != Move.None)
                MiddleAxis(new MiddleMove(move, axis, drift, item, FirstLevel: 0, Levels), slabs, !closing && _nextSlabFits);
        }
    }

    /// <summary>One move on a tile whose lines are whole slabs.</summary>
    [MethodImpl(Hot.Path)]
    private void MiddleAxis(in MiddleMove move, in Tile slabs, bool fetchesNextSlab)
    {
        int axis = move.Axis;
        Tiling tiling = _tilings[axis];
        int columns = tiling.LinesPerTile;
        (int runs, int lines) = tiling.In((int)slabs.Lines);
        for (int run = 0; run < runs; run++)
        {
            for (int line = 0; line < lines; line += columns)
            {
                nint offset = tiling.Starts[run] + line * tiling.Stride;
                double* x = slabs.Start + offset;
                if (!fetchesNextSlab)
                {
                    double* next = x + columns * tiling.Stride;
                    *slabs.Ahead = Prefetcher.Columns(next, Layout.Strides[axis], Region.Box.Count[axis], columns, tiling.Stride, LevelGap);
                }
                for (int level = 0; level < move.Levels; level++)
                {
                    var tile = new Tile(x + level * Layout.Size, Math.Min(columns, lines - line), slabs.Worker, slabs.Ahead);
                    if (move.Kind == Move.ConvolveByLine)
                        Shear(move, tile, offset, move.FirstLevel + level);
                    else
                        Apply(move.Kind, _axes[axis], axis, tile, default, move.Drift, move.FirstLevel + level);
                }
            }
        }
    }

    /// <summary>Convolves a tile that lies so many doubles into its item. The factors depend on the slab alone.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Shear(in MiddleMove move, in Tile tile, nint offset, int level)
    {
        AxisTransform transform = _axes[move.Axis];
        FactorTable table = move.Drift!.ByLine(move.Axis)!;
        Span<nint> addresses = stackalloc nint[(int)tile.Lines];
        nint slabEnd = 0;
        nint factors = 0;
        for (int line = 0; line < addresses.Length; line++, offset += transform.Placement.Stride)
        {
            if (offset >= slabEnd)
            {
                int slab = (int)(offset / Layout.Strides[0]);
                slabEnd = (slab + 1) * Layout.Strides[0];
                factors = (nint)table.At(move.Item * _rowsPerItem + slab * Layout.RowsPerSlab, 0, level);
            }
            addresses[line] = factors;
        }
        transform.Convolve(tile, new LineFactors(addresses));
    }

    [MethodImpl(Hot.Inline)]
    private int SlabsIn(int item) => Math.Min(_slabsPerItem, Region.Box.Count[0] - item * _slabsPerItem);

    /// <summary>A tile's rows are evenly spaced, so it ends with their run.</summary>
    [MethodImpl(Hot.Inline)]
    private int RowsInTile(int row, int end) => Math.Min(Math.Min(_rowsPerTile, end - row), _rowsPerRun - row % _rowsPerRun);

    [MethodImpl(Hot.Inline)]
    private StateView RowOf(StateView psi, int level, int row) => Region.Along(psi + level * _levelPoints, new Stretch(row, 0, 0));

    [MethodImpl(Hot.Inline)]
    private void PackRows(StateView psi, int level, int first, int rows, double* to)
    {
        int together = Region.PointStep == 1 ? rows : 1;
        for (int row = 0; row < rows; row += together)
            Kernels.Pack(RowOf(psi, level, first + row), to + row * _rowStride, Region.RowPoints, together, _rowStride);
    }

    [MethodImpl(Hot.Path)]
    private void UnpackUnit(int unit, int worker)
    {
        (int first, int end) = Shares.Of(unit);
        for (int row = first * _rowsPerItem; row < Math.Min(end * _rowsPerItem, Region.Rows); row++)
        {
            for (int level = 0; level < Levels; level++)
                Kernels.Unpack(StateRow(level, row), RowOf(_to, level, row), Region.RowPoints, 1, 0);
        }
    }

    /// <summary>A move along a middle axis, on some levels of the slabs of one item.</summary>
    private readonly record struct MiddleMove(Move Kind, int Axis, Drift? Drift, int Item, int FirstLevel, int Levels);
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>The sweep along the first axis. A tile is a few neighbouring vectors, through all the slabs.</summary>
internal unsafe class ColumnSweep : Sweep
{
    private readonly AxisTransform _transform;
    private readonly int _columns;
    private readonly int _runVectors;
    private readonly int _rowsPerRun;
    private readonly int _tilesPerRun;

    public ColumnSweep(Region region, double* state, int levels, Workspace workspace, AxisTransform transform)
        : base(region, state, levels, workspace)
    {
        _transform = transform;
        _columns = Tile.LinesThatFit(Kernels, region.Box.Count[0]);
        _runVectors = Layout.Directions([1, .. region.Box.Count[1..]])[0].Count;
        _rowsPerRun = _runVectors / region.RowVectors;
        _tilesPerRun = (_runVectors + _columns - 1) / _columns;
        Shares = new Shares(Layout.RowsPerSlab / _rowsPerRun * _tilesPerRun, region.Points);
    }

    [MethodImpl(Hot.Path)]
    protected override void RunItem(int item, int unit, int worker)
    {
        Stretch line = FirstLine(item);
        nint next = Layout.Offset(FirstLine(Math.Min(item + 1, Shares.Items - 1)));
        RunColumns(_transform, Layout.Offset(line), Math.Min(_columns, _runVectors - line.Vector), line, next, unit, worker);
    }

    /// <summary>The lines of an item.</summary>
    [MethodImpl(Hot.Inline)]
    protected Tile TileOf(int item)
    {
        Stretch line = FirstLine(item);
        return new Tile(State + Layout.Offset(line), Math.Min(_columns, _runVectors - line.Vector));
    }

    /// <summary>Rows without gaps between them count as one, so the vector may lie beyond the end of the row.</summary>
    [MethodImpl(Hot.Inline)]
    private Stretch FirstLine(int item)
    {
        (int run, int tile) = item == 0 ? default : Math.DivRem(item, _tilesPerRun);
        return new Stretch(run * _rowsPerRun, tile * _columns, Region.Box.Count[0], Across: true);
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// <see cref="ColumnSweep"/> for a distributed grid: it borrows each panel in turn. The two transposes of a panel serve
/// the end of one stage and the beginning of the next.
/// </summary>
internal sealed unsafe class PanelSweep : Sweep
{
    private readonly PanelExchange _exchange;
    private readonly AxisTransform _transform;
    private readonly int _columns;
    private readonly int _tilesPerRow;
    private Patch _panel;

    public PanelSweep(PanelExchange exchange, int levels, Workspace workspace, AxisTransform transform)
        : base(exchange.Columns, exchange.Buffer, levels, workspace, exchange.Layout)
    {
        _exchange = exchange;
        _transform = transform;
        _columns = Tile.LinesThatFit(Kernels, Region.Box.Count[0]);
        _tilesPerRow = (exchange.Panels.Vectors + _columns - 1) / _columns;
        Shares = new Shares(exchange.Panels.Rows * _tilesPerRow, Math.Min(Layout.Size / 2, Region.Points));
    }

    [MethodImpl(Hot.Path)]
    protected override void RunItems()
    {
        for (int panel = 0; panel < _exchange.Panels.Count; panel++)
        {
            _panel = _exchange.Borrow(panel);
            FindTable(Region.Layout.Offset(_panel.Row, _panel.Vector));
            base.RunItems();

            // Nobody needs the spectrum once it is tallied.
            if (Task.Tally is null)
                _exchange.Return();
        }
    }

    [MethodImpl(Hot.Path)]
    protected override void RunItem(int item, int unit, int worker)
    {
        int row = item / _tilesPerRow;
        int vector = item % _tilesPerRow * _columns;
        if (row >= _panel.Rows || vector >= _panel.Vectors)
            return;
        var line = new Stretch(_panel.Row + row, _panel.Vector + vector, Region.Box.Count[0], Across: true);
        nint offset = Layout.Offset(row, vector);
        RunColumns(_transform, offset, Math.Min(_columns, _panel.Vectors - vector), line, offset + _columns * Kernels.Pitch, unit, worker);
    }
}

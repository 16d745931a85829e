using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>A single line, held with only as many points in each vector as divide its length. Each table of phases has a copy in that form.</summary>
internal sealed unsafe class FoldedAxis : RearrangedAxis, ITableTail
{
    private readonly Kernels _kernels;
    private readonly Tile _held;
    private readonly int _points, _lanes;
    private readonly nint _lineDoubles;

    public FoldedAxis(RadixPlan plan, Placement placement, Workspace workspace) : base(new SmoothAxis(plan, placement, workspace), placement)
    {
        (_kernels, _points, _lanes) = (workspace.Kernels, plan.Points, plan.Lanes);
        _lineDoubles = (_points + _kernels.Width - 1) / _kernels.Width * _kernels.Pitch;
        TableDoubles = _lineDoubles + plan.Vectors * _kernels.Pitch;
        // With a vector to spare, which refolding may read.
        _held = new Tile(workspace.Arena.Doubles((plan.Vectors + 1) * _kernels.Pitch), 1);
    }

    public nint TableDoubles { get; }

    public override string ToString() => $"folded {Smooth}";

    public void Complete(double* table) => _kernels.Refold(table, _kernels.Width, table + _lineDoubles, _lanes, _points);

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected) =>
        Smooth.Stage(_held, table, (nint)(tile.Start + potential + _lineDoubles - _held.Start), reflected);

    [MethodImpl(Hot.Path)]
    protected override Tile Held(in Tile tile) => _held;

    [MethodImpl(Hot.Path)]
    protected override void Take(in Tile tile) => _kernels.Refold(tile.Start, _kernels.Width, _held.Start, _lanes, _points);

    [MethodImpl(Hot.Path)]
    protected override void Return(in Tile tile) => _kernels.Refold(_held.Start, _lanes, tile.Start, _kernels.Width, _points);
}

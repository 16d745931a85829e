using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// A single line of a smooth length that the vector width does not divide, held with only as many points in each vector
/// as do. Each table of phases has a copy in that form for its tail.
/// </summary>
internal sealed unsafe class FoldedAxis : RearrangedAxis, ITableTail
{
    private readonly Tile _scratch;
    private readonly nint _lineDoubles;

    public FoldedAxis(RadixPlan plan, Placement placement, Workspace workspace)
        : base(new SmoothAxis(plan, placement, workspace), placement, workspace.Kernels.VectorsFor(plan.Points), workspace.Kernels)
    {
        _lineDoubles = Kernels.VectorsFor(Points) * Kernels.Pitch;
        TableDoubles = _lineDoubles + plan.Vectors * Kernels.Pitch;

        // With a vector to spare, which refolding may read.
        _scratch = new Tile(workspace.Arena.Doubles((plan.Vectors + 1) * Kernels.Pitch), 1);
    }

    public nint TableDoubles { get; }

    public override string ToString() => $"folded {Held}";

    public void Complete(double* table) => Kernels.Refold(table, Kernels.Width, table + _lineDoubles, Held.Lanes, Points);

    [MethodImpl(Hot.Path)]
    protected override Tile Scratch(in Tile tile) => _scratch;

    [MethodImpl(Hot.Path)]
    protected override void Take(in Tile tile) => Kernels.Refold(tile.Start, Kernels.Width, _scratch.Start, Held.Lanes, Points);

    [MethodImpl(Hot.Path)]
    protected override void Return(in Tile tile) => Kernels.Refold(_scratch.Start, Held.Lanes, tile.Start, Kernels.Width, Points);

    [MethodImpl(Hot.Path)]
    protected override nint TakeKick(in Tile tile, nint kickGap) => (nint)(tile.Start + kickGap + _lineDoubles - _scratch.Start);
}

using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>The rows of a grid, held one in each lane, so that they are transformed like any other axis.</summary>
internal sealed unsafe class TransposedAxis : RearrangedAxis
{
    private readonly Routine _intoColumns, _intoRows;
    private readonly Block _scratch;
    private readonly int _width;
    private readonly nint _tileDoubles;

    /// <param name="plan">The plan of a strided axis of this length.</param>
    /// <param name="placement">Where the rows lie.</param>
    /// <param name="workspace">Kernels and memory.</param>
    public TransposedAxis(RadixPlan plan, Placement placement, Workspace workspace) : base(Columns(plan, placement, workspace), placement)
    {
        Kernels kernels = workspace.Kernels;
        _width = kernels.Width;
        int vectors = (plan.Points + _width - 1) / _width;
        Routine Moving(Codelet kind) => new(workspace.Arena, kernels.Find(kind, _width, false, placement.Prefetches) with { Count = vectors, Stride = placement.Stride });
        (_intoColumns, _intoRows) = (Moving(Codelet.IntoColumns), Moving(Codelet.IntoRows));

        // The tile, and then its part of the potential's table.
        _tileDoubles = (nint)Tile.LinesThatFit(kernels, vectors, _width) * vectors * kernels.Pitch;
        _scratch = workspace.Scratch(2 * _tileDoubles);
    }

    public override int LinesPerGroup => _width;

    public override string ToString() => $"transposed {Smooth}";

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected)
    {
        Move(_intoColumns, tile.Shifted(potential), _tileDoubles);
        Smooth.Stage(Held(tile), table, _tileDoubles, reflected);
    }

    [MethodImpl(Hot.Path)]
    protected override Tile Held(in Tile tile) => new(_scratch.At(tile.Worker), (tile.Lines + _width - 1) / _width, tile.Worker, tile.Ahead);

    [MethodImpl(Hot.Path)]
    protected override void Take(in Tile tile) => Move(_intoColumns, tile);

    [MethodImpl(Hot.Path)]
    protected override void Return(in Tile tile) => Move(_intoRows, tile);

    private static SmoothAxis Columns(RadixPlan plan, Placement placement, Workspace workspace)
    {
        (int width, int pitch) = (workspace.Kernels.Width, workspace.Kernels.Pitch);
        return new SmoothAxis(plan, placement with { Step = pitch, Stride = (plan.Points + width - 1) / width * width * pitch }, workspace);
    }

    [MethodImpl(Hot.Inline)]
    private void Move(Routine routine, in Tile rows, nint offset = 0) =>
        routine.Run(rows.Start, rows.Lines, 0, (nint)(_scratch.At(rows.Worker) + offset), rows.Ahead);
}

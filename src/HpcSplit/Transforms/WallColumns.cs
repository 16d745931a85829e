using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>A strided axis between walls, held in the order of a <see cref="CosineAxis"/>.</summary>
internal sealed unsafe class WallColumns : RearrangedAxis
{
    private readonly Block _scratch;
    private readonly nint _tileDoubles;
    private readonly bool _negates;

    /// <param name="held">A strided axis with the placement of <see cref="Consecutive"/>.</param>
    /// <param name="placement">Where the lines lie.</param>
    /// <param name="workspace">Kernels and memory.</param>
    public WallColumns(CosineAxis held, Placement placement, Workspace workspace) : base(held, placement, held.Points, workspace.Kernels)
    {
        _negates = held.NegatesOddPoints;

        // The tile, and then its part of the kick's table.
        _tileDoubles = Tile.LinesThatFit(Kernels, Points) * held.Placement.Stride;
        _scratch = workspace.Scratch(2 * _tileDoubles);
    }

    /// <summary>Where the lines lie in the scratch.</summary>
    public static Placement Consecutive(int points, Placement placement, Kernels kernels) =>
        placement with { Step = kernels.Pitch, Stride = (nint)points * kernels.Pitch };

    public override string ToString() => Held.ToString()!;

    [MethodImpl(Hot.Path)]
    protected override Tile Scratch(in Tile tile) => new(_scratch.At(tile.Worker), tile.Lines, tile.Worker, tile.Ahead);

    [MethodImpl(Hot.Path)]
    protected override void Take(in Tile tile) => Deal(tile, _scratch.At(tile.Worker), _negates);

    [MethodImpl(Hot.Path)]
    protected override nint TakeKick(in Tile tile, nint kickGap)
    {
        Deal(tile.Shifted(kickGap), _scratch.At(tile.Worker) + _tileDoubles, negates: false);
        return _tileDoubles;
    }

    [MethodImpl(Hot.Path)]
    protected override void Return(in Tile tile)
    {
        Tile held = Scratch(tile);
        for (nint line = 0; line < tile.Lines; line++)
            Kernels.CollectVectors(held.Line(line, Held.Placement).Start, tile.Line(line, Placement).Start,
                Placement.Step, Points, _negates);
    }

    [MethodImpl(Hot.Inline)]
    private void Deal(in Tile tile, double* to, bool negates)
    {
        for (nint line = 0; line < tile.Lines; line++)
            Kernels.DealVectors(tile.Line(line, Placement).Start, Placement.Step, to + line * Held.Placement.Stride, Points, negates);
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// An axis whose length has no prime factor above 13. The forward transform leaves the modes in digit-reversed order, the
/// kinetic table is stored in that order, and the inverse starts from it, so nothing is ever reordered.
/// In a row, point m·W + l is lane l of vector m: the passes transform along m, and the core along l.
/// </summary>
internal sealed unsafe partial class SmoothAxis : AxisTransform
{
    // A block of this many doubles stays in L1, beside its tables, through all the remaining passes.
    private const int LeafDoubles = 2048;

    private readonly RadixPlan _plan;
    private readonly Arena _arena;
    private readonly Core _core;
    private readonly SharedLine? _shared;
    private readonly Routine _open, _close, _turn, _reflectedTurn, _convolution, _spectrum;

    // The passes over blocks larger than a leaf, from the outer one on. Empty if a line is one leaf.
    private readonly Level[] _levels;
    private readonly bool _lineByLine;

    public SmoothAxis(RadixPlan plan, Placement placement, Workspace workspace) : base(plan.Points, placement)
    {
        _plan = plan = plan.WithStep(placement.Step);
        Arena arena = workspace.Arena;
        _arena = arena;
        var passes = new Pass[plan.Passes.Length + 1];
        int levels = 0, leafVectors = plan.Vectors;
        for (int i = 0, length = plan.Vectors; i < passes.Length; length = passes[i++].Span)
        {
            int radix = i < plan.Passes.Length ? plan.Passes[i] : plan.Core;
            passes[i] = new Pass(radix, length / radix, plan.Vectors / length, plan, placement, workspace);
            if (length * workspace.Kernels.Pitch > LeafDoubles)
                (levels, leafVectors) = (i + 1, passes[i].Span);
        }
        _levels = new Level[levels];
        for (int i = 0; i < levels; i++)
            _levels[i] = new Level(passes[i].Radix, passes[i].Span * placement.Step, new Routine(arena, passes[i].Split(1)), new Routine(arena, passes[i].Join(1)));

        _core = new Core(plan, passes[^1], leafVectors, placement, workspace);
        (Loop[] convolution, Loop[] spectrum) = ([_core.Convolution], [_core.Spectrum]);
        for (int i = passes.Length - 2; i >= Math.Max(1, levels); i--)
        {
            int blocks = leafVectors / (passes[i].Radix * passes[i].Span);
            (convolution, spectrum) = ([passes[i].Split(blocks), .. convolution, passes[i].Join(blocks)], [passes[i].Split(blocks), .. spectrum]);
        }
        _lineByLine = levels > 0 || (convolution.Length > 1 && convolution[0].Blocks > 1);
        (_convolution, _spectrum) = (new Routine(arena, convolution), new Routine(arena, spectrum));

        // Where the core does it all, a turn is the product alone.
        Pass outer = passes.Length > 1 ? passes[0] : new Pass(1, plan.Vectors, 1, plan, placement, workspace);
        if (outer.Radix > 1)
            (_open, _close) = (new Routine(arena, outer.Split(1)), new Routine(arena, outer.Join(1)));
        Routine Turning(bool reflected) => outer.Radix == 1 ? new(arena, outer.Over(1, Codelet.InversePotential, reflected))
            : outer.Span > 1 && outer.Radix <= Kernels.LargestTurn ? new(arena, outer.Over(1, Codelet.Turn, reflected))
            : new(arena, outer.Over(1, Codelet.InversePotential, reflected), outer.Split(1));
        (_turn, _reflectedTurn) = (Turning(false), Turning(true));
        if (placement.Shared && workspace.Workers.Count > 1 && levels > 0)
            _shared = new SharedLine(this, outer.Span, workspace.Workers);
    }

    public override int LinesPerGroup => _plan.LinesPerGroup;

    public long TableDoubles => _core.TableDoubles;

    public override string ToString() => _plan.ToString();

    public override int Mode(int index)
    {
        (int vector, int lane) = Math.DivRem(index, _plan.Lanes);
        if (_plan.Core > 1)
            (vector, lane) = (vector - vector % _plan.Lanes + lane, vector % _plan.Lanes);
        return _plan.VectorMode(vector) + _plan.Vectors * lane;
    }

    public override ModeTable NewTable() => new(_arena.Doubles(TableDoubles));

    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode) => _core.Fill(table.Factors, factorsByMode);

    /// <summary>Fills a table with the factors that <see cref="Spectrum"/> has left in a line.</summary>
    public void FillFromSpectrum(in ModeTable table, SplitLine spectrum) => _core.FillFromSpectrum(table.Factors, spectrum);

    [MethodImpl(Hot.Path)]
    public override void Open(in Tile tile) => Outer(_open, tile, 0);

    [MethodImpl(Hot.Path)]
    public override void Close(in Tile tile) => Outer(_close, tile, 0);

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected)
    {
        Inner(tile, table);
        Outer(reflected ? _reflectedTurn : _turn, tile, potential);
    }

    [MethodImpl(Hot.Path)]
    public override void Spectrum(in Tile tile)
    {
        Open(tile);
        Inner(tile, default);
    }

    /// <summary>Without a table, stops at the spectrum.</summary>
    [MethodImpl(Hot.Path | Hot.Inline)]
    public override void Inner(in Tile tile, in ModeTable table)
    {
        if (_lineByLine)
            EachLine(tile, table.Factors);
        else
            (table.Factors == null ? _spectrum : _convolution).Run(tile.Start, tile.Lines, 0, (nint)table.Factors, tile.Ahead);
    }

    [MethodImpl(Hot.Inline)]
    private void Outer(Routine routine, in Tile tile, nint table)
    {
        if (_shared is null)
            routine.Run(tile.Start, tile.Lines, 0, table, tile.Ahead);
        else
            _shared.Outer(routine, tile, table);
    }

    [MethodImpl(Hot.Path)]
    private void EachLine(in Tile tile, double* factors)
    {
        if (_shared is not null)
        {
            _shared.Inner(tile, factors);
            return;
        }
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* x = tile.Start + line * Placement.Stride;
            if (_levels.Length == 0)
                Leaf(x, 0, factors, tile.Ahead);
            else
                Parts(0, x, 0, factors, tile.Ahead);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Parts(int depth, double* x, int block, double* factors, Prefetcher* ahead)
    {
        ref readonly Level level = ref _levels[depth];
        bool leaves = depth + 1 == _levels.Length;
        nint length = level.PartLength;
        for (int part = block * level.Radix, end = part + level.Radix; part < end; part++, x += length)
        {
            if (leaves)
                Leaf(x, part, factors, ahead);
            else
                Descend(depth + 1, x, part, factors, ahead);
        }
    }

    /// <summary>Finishes one of the blocks that the passes before this one left, depth first, so that it stays in cache.</summary>
    [MethodImpl(Hot.Path)]
    private void Descend(int depth, double* x, int block, double* factors, Prefetcher* ahead)
    {
        if (depth == _levels.Length)
        {
            Leaf(x, block, factors, ahead);
            return;
        }
        ref readonly Level level = ref _levels[depth];
        level.Split.Run(x, 1, 0, 0, ahead);
        Parts(depth, x, block, factors, ahead);
        if (factors != null)
            level.Join.Run(x, 1, block, 0, ahead);
    }

    [MethodImpl(Hot.Inline)]
    private void Leaf(double* x, int leaf, double* factors, Prefetcher* ahead) =>
        (factors == null ? _spectrum : _convolution).Run(x, 1, leaf, (nint)factors, ahead);

    private readonly record struct Level(int Radix, nint PartLength, Routine Split, Routine Join);
}

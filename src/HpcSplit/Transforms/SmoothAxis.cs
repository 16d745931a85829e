using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// A periodic axis whose length has no prime factor above 13. The forward transform leaves the modes in digit-reversed
/// order, the kinetic table is stored in that order, and the inverse starts from it, so nothing is ever reordered.
/// In a row, point m·W + l is lane l of vector m: the passes transform along m, and the core along l.
/// </summary>
/// <remarks>A long line is a tree. Each fork is a pass that splits a block, and a leaf is a block that fits in L1.</remarks>
internal sealed unsafe partial class SmoothAxis : InPlaceAxis
{
    // A block of this many doubles stays in L1, beside its tables, through all the remaining passes.
    private const int LeafDoubles = 2048;

    private readonly RadixPlan _plan;
    private readonly Core _core;
    private readonly SharedLine? _shared;
    private readonly Routine _open, _close, _turn, _reflectedTurn;
    private readonly Walk _convolution, _forward, _backward;
    private readonly Walk? _ownFactors;

    // From the outer pass on. Empty if a line is one leaf.
    private readonly Fork[] _forks;
    private readonly bool _lineByLine;

    public SmoothAxis(RadixPlan plan, Placement placement, Workspace workspace) : base(plan.Points, plan.Lanes, placement, workspace)
    {
        _plan = plan.WithStep(placement.Step);
        Pass[] passes = Pass.AllOf(_plan, placement, workspace);
        _forks = [.. passes.TakeWhile(pass => pass.Length * Kernels.Pitch > LeafDoubles).Select(ForkOf)];
        int leafVectors = _forks.Length == 0 ? Vectors : passes[_forks.Length - 1].Span;
        _core = new Core(_plan, passes[^1], leafVectors, placement, workspace);

        // The outer pass belongs to Open and Close, and the last to the core.
        Pass[] inLeaf = [.. passes[..^1].Skip(Math.Max(1, _forks.Length))];
        Loop[] splits = Array.ConvertAll(inLeaf, pass => pass.Split(leafVectors / pass.Length));
        Loop[] joins = Array.ConvertAll(inLeaf, pass => pass.Join(leafVectors / pass.Length));
        Array.Reverse(joins);
        _lineByLine = _forks.Length > 0 || (splits.Length > 0 && splits[0].Blocks > 1);
        _convolution = new Walk(RoutineOf([.. splits, _core.Convolution, .. joins]), Splits: true, Joins: true);
        _forward = new Walk(RoutineOf([.. splits, _core.Forward]), Splits: true, Joins: false);
        _backward = new Walk(RoutineOf([_core.Backward, .. joins]), Splits: false, Joins: true);
        if (_core.WithOwnFactors is Loop core)
            _ownFactors = _convolution with { Leaf = RoutineOf([.. splits, core, .. joins]) };

        // Where the core does it all, a turn is the product alone.
        Pass outer = passes.Length > 1 ? passes[0] : new Pass(1, Vectors, 1, _plan, placement, workspace);
        if (outer.Radix > 1)
        {
            _open = RoutineOf(outer.Split(1));
            _close = RoutineOf(outer.Join(1));
        }
        _turn = TurnOf(outer, reflected: false);
        _reflectedTurn = TurnOf(outer, reflected: true);
        if (placement.Shared && workspace.Workers.Count > 1 && _forks.Length > 0)
            _shared = new SharedLine(this, outer.Span, workspace.Workers);
    }

    public override int LinesPerGroup => _plan.LinesPerGroup;

    public long TableDoubles => _core.Tables.Doubles;

    public override string ToString() => _plan.ToString();

    public override int Mode(int index)
    {
        (int vector, int lane) = Math.DivRem(index, Lanes);
        if (_plan.Core == 1)
            return _plan.VectorMode(vector) + Vectors * lane;

        // Each group of vectors is left transposed.
        int row = vector % Lanes;
        return _plan.VectorMode(vector - row + lane) + Vectors * row;
    }

    public override ModeTable NewTable() => new(Workspace.Arena.Doubles(TableDoubles));

    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode) => _core.Tables.Fill(table.Factors, factorsByMode);

    /// <summary>Fills a table with the factors that the forward transform has left in a line.</summary>
    public void FillFromSpectrum(in ModeTable table, SplitLine spectrum) => _core.Tables.FillFromSpectrum(table.Factors, spectrum);

    [MethodImpl(Hot.Path)]
    public override void Open(in Tile tile) => Outer(_open, tile, 0);

    [MethodImpl(Hot.Path)]
    public override void Close(in Tile tile) => Outer(_close, tile, 0);

    [MethodImpl(Hot.Path | Hot.Inline)]
    public override void Turn(in Tile tile, nint kickGap, bool reflected) => Outer(reflected ? _reflectedTurn : _turn, tile, kickGap);

    // Repeated here so that the two calls inline: a stage of a short line takes only 100 ns.
    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint kickGap, bool reflected)
    {
        Inner(tile, table);
        Turn(tile, kickGap, reflected);
    }

    [MethodImpl(Hot.Path | Hot.Inline)]
    public override void Inner(in Tile tile, in ModeTable table) => Run(_convolution, tile, table.Factors);

    [MethodImpl(Hot.Path)]
    public override void Forward(in Tile tile) => Run(_forward, tile, null);

    [MethodImpl(Hot.Path)]
    public override void Backward(in Tile tile) => Run(_backward, tile, null);

    [MethodImpl(Hot.Path)]
    protected override void Inner(in Tile tile, LineFactors factors)
    {
        if (_ownFactors is null)
        {
            base.Inner(tile, factors);
            return;
        }
        for (nint line = 0; line < tile.Lines; line++)
            Run(_ownFactors, tile.Line(line, Placement), factors[line]);
    }

    private Routine RoutineOf(params ReadOnlySpan<Loop> loops) => new(Workspace.Arena, loops);

    private Fork ForkOf(Pass pass) => new(pass.Radix, pass.Span * Placement.Step, RoutineOf(pass.Split(1)), RoutineOf(pass.Join(1)));

    private Routine TurnOf(Pass outer, bool reflected)
    {
        if (outer.Radix == 1)
            return RoutineOf(outer.Over(1, Codelet.InversePotential, reflected));
        if (outer.Span > 1 && outer.Radix <= Kernels.LargestTurn)
            return RoutineOf(outer.Over(1, Codelet.Turn, reflected));
        return RoutineOf(outer.Over(1, Codelet.InversePotential, reflected), outer.Split(1));
    }

    [MethodImpl(Hot.Inline)]
    private void Outer(Routine routine, in Tile tile, nint kickGap)
    {
        if (_shared is null)
            routine.Run(tile.Start, tile.Lines, 0, kickGap, tile.Ahead);
        else
            _shared.Outer(routine, tile, kickGap);
    }

    [MethodImpl(Hot.Inline)]
    private void Run(Walk walk, in Tile tile, double* factors)
    {
        if (_lineByLine)
            EachLine(walk, tile, factors);
        else
            walk.Leaf.Run(tile.Start, tile.Lines, 0, (nint)factors, tile.Ahead);
    }

    [MethodImpl(Hot.Path)]
    private void EachLine(Walk walk, in Tile tile, double* factors)
    {
        if (_shared is not null)
        {
            _shared.Inner(walk, tile, factors);
            return;
        }
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* x = tile.Start + line * Placement.Stride;
            if (_forks.Length == 0)
                walk.Leaf.Run(x, 1, 0, (nint)factors, tile.Ahead);
            else
                Parts(walk, 0, x, 0, factors, tile.Ahead);
        }
    }

    [MethodImpl(Hot.Inline)]
    private void Parts(Walk walk, int depth, double* x, int block, double* factors, Prefetcher* ahead)
    {
        ref readonly Fork fork = ref _forks[depth];
        bool areLeaves = depth + 1 == _forks.Length;
        nint partDoubles = fork.PartDoubles;
        int first = block * fork.Radix;
        int end = first + fork.Radix;
        for (int part = first; part < end; part++, x += partDoubles)
        {
            if (areLeaves)
                walk.Leaf.Run(x, 1, part, (nint)factors, ahead);
            else
                Descend(walk, depth + 1, x, part, factors, ahead);
        }
    }

    /// <summary>Finishes one of the blocks that the passes before this one left, depth first, so that it stays in cache.</summary>
    [MethodImpl(Hot.Path)]
    private void Descend(Walk walk, int depth, double* x, int block, double* factors, Prefetcher* ahead)
    {
        if (depth == _forks.Length)
        {
            walk.Leaf.Run(x, 1, block, (nint)factors, ahead);
            return;
        }
        ref readonly Fork fork = ref _forks[depth];
        if (walk.Splits)
            fork.Split.Run(x, 1, 0, 0, ahead);
        Parts(walk, depth, x, block, factors, ahead);
        if (walk.Joins)
            fork.Join.Run(x, 1, block, 0, ahead);
    }

    private readonly record struct Fork(int Radix, nint PartDoubles, Routine Split, Routine Join);

    /// <summary>What is done to each leaf, and whether the forks split on the way there and join on the way back.</summary>
    private sealed record Walk(Routine Leaf, bool Splits, bool Joins);
}

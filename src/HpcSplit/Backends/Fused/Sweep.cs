using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>One pass over the memory of a grid, a cache-sized tile at a time, that does all the work of some of its axes.</summary>
internal abstract unsafe class Sweep
{
    protected readonly Region Region;
    protected readonly Layout Layout;
    protected readonly Kernels Kernels;
    protected readonly double* State;
    protected readonly int Levels;
    protected StateTask Task;

    private readonly Workers _workers;
    private readonly Action<int, int> _runUnit;

    protected Sweep(Region region, double* state, int levels, Workspace workspace, Layout? panel = null)
    {
        Region = region;
        Layout = panel ?? region.Layout;
        Kernels = workspace.Kernels;
        State = state;
        Levels = levels;
        _workers = workspace.Workers;
        _runUnit = RunUnit;
    }

    protected Shares Shares { get; init; }

    /// <summary>Doubles from the state to the kick's table, or 0 without one.</summary>
    protected nint TableGap { get; private set; }

    /// <summary>Doubles from the first level to the second, or 0 without one.</summary>
    protected nint LevelGap => Levels > 1 ? Layout.Size : 0;

    /// <summary>Whether the kick is a table, with a drift on each side.</summary>
    private bool Fuses
    {
        [MethodImpl(Hot.Inline)]
        get => TableGap != 0 && Task.Last is not null && Task.Next is not null;
    }

    [MethodImpl(Hot.Path)]
    public void Run(in StateTask task)
    {
        Task = task;
        task.Tally?.Begin(Shares.Units);
        FindTable(0);
        RunItems();
    }

    [MethodImpl(Hot.Path)]
    protected virtual void RunItems()
    {
        if (Shares.Items == 1)
            RunItem(0, 0, 0);
        else
            _workers.For(Shares.Units, _runUnit);
    }

    protected abstract void RunItem(int item, int unit, int worker);

    /// <summary>A state that is only a panel of the region begins <paramref name="start"/> doubles into the region's tables.</summary>
    [MethodImpl(Hot.Inline)]
    protected void FindTable(nint start) =>
        TableGap = Task.Kick is { } kick && kick.Phases(Region) != null ? (nint)(kick.Phases(Region) + start - State) : 0;

    /// <summary>Everything for one tile along the first axis, while the tile at <paramref name="next"/> is fetched.</summary>
    /// <remarks>Here the spectrum comes before the tally, since this axis is the last to be transformed.</remarks>
    [MethodImpl(Hot.Inline)]
    protected void RunColumns(AxisTransform transform, nint offset, int columns, in Stretch line, nint next, int unit, int worker)
    {
        // A long column fetches its own table and then the next state, so that L2 holds three tiles, not four. Short ones
        // have too few passes for that, and fetch both for the next tile.
        nint step = transform.Placement.Step;
        nint secondStream = Levels > 1 || columns == 1 ? LevelGap : TableGap;
        Prefetcher following = Prefetcher.Columns(State + next, step, line.Count, columns, Kernels.Pitch, secondStream);
        bool inTurn = Fuses && columns == 1;
        Prefetcher ahead = inTurn ? Prefetcher.Columns(State + offset + TableGap, step, line.Count, columns, Kernels.Pitch, 0) : following;
        var tile = new Tile(State + offset, columns, worker, &ahead);
        if (Task.Tally is null)
        {
            Sandwich(transform, 0, tile, line, unit, inTurn ? &following : &ahead);
            return;
        }
        if (Task.Spectrum.Has(0))
            Apply(Move.Forward, transform, 0, tile, line, null);
        Pointwise(transform, tile, line, unit);
    }

    /// <summary>
    /// The task's drifts and pointwise work along the axis of a tile, whose first line is given. A fused second drift
    /// drives the prefetcher <paramref name="later"/>.
    /// </summary>
    [MethodImpl(Hot.Path)]
    protected void Sandwich(AxisTransform transform, int axis, in Tile tile, in Stretch line, int unit, Prefetcher* later)
    {
        if (Fuses && Task.Next!.Form == DriftForm.Separable)
        {
            for (int level = 0; level < Levels; level++)
            {
                Tile lines = tile.Shifted(level * Layout.Size);
                transform.Open(lines);
                transform.Stage(lines, Task.Last!.Table(level, axis), KickGap(level), Task.Kick!.Reflected);
                var rest = new Tile(lines.Start, lines.Lines, lines.Worker, later);
                transform.Inner(rest, Task.Next.Table(level, axis));
                transform.Close(rest);
            }
            return;
        }
        Move closing = Task.Last?.Closing(axis) ?? Move.None;
        Move opening = Task.Next?.Opening(axis) ?? Move.None;
        if (Fuses && TryFusing(closing, opening, transform, axis, tile, line))
            return;

        // The first drift fetches the kick's own table, and leaves the next tile to the second.
        Prefetcher table;
        bool fetchesTable = transform.Placement.Prefetches && Task.Kick?.TryPrefetch(Region, line, tile.Lines, out table) == true;
        Apply(closing, transform, axis, fetchesTable ? new Tile(tile.Start, tile.Lines, tile.Worker, &table) : tile, line, Task.Last);
        if (Task.Kick is { IsIdentity: false } || Task.Tally is not null || Task.Product is not null)
            Pointwise(transform, tile, line, unit);
        Apply(opening, transform, axis, tile, line, Task.Next);
    }

    /// <summary>One move on every level of a tile, whose first line is given.</summary>
    [MethodImpl(Hot.Inline)]
    protected void Apply(Move move, AxisTransform transform, int axis, in Tile tile, in Stretch line, Drift? drift)
    {
        for (int level = 0; level < Levels && move != Move.None; level++)
            Apply(move, transform, axis, tile.Shifted(level * Layout.Size), line, drift, level);
    }

    /// <summary>One move on the tile of one level.</summary>
    [MethodImpl(Hot.Inline)]
    protected void Apply(Move move, AxisTransform transform, int axis, in Tile tile, in Stretch line, Drift? drift, int level)
    {
        if (move == Move.Convolve)
            transform.Convolve(tile, drift!.Table(level, axis));
        else if (move == Move.Forward)
            transform.Spectrum(tile);
        else if (move == Move.Inverse)
            transform.InverseSpectrum(tile);
        else
            ConvolveByLine(transform, tile, line, drift!.ByLine(axis)!, level);
    }

    [MethodImpl(Hot.Path)]
    private void Pointwise(AxisTransform transform, in Tile tile, in Stretch first, int unit)
    {
        nint step = transform.Placement.Step;
        nint stride = transform.Placement.Stride;
        for (int index = 0; index < tile.Lines; index++)
        {
            Stretch line = LineOf(first, index);
            for (int done = 0; done < line.Count; done += Region.StretchVectors)
            {
                Stretch stretch = Region.Part(line, done);
                var psi = new Amplitudes(tile.Start + index * stride + done * step, step, stretch.Count, Levels, Layout.Size);
                Task.Kick?.Apply(Region, stretch, psi, tile.Worker);
                Task.Tally?.Add(stretch, psi, unit, tile.Worker);
                Task.Product?.Finish(stretch, psi, tile.Worker);
            }
        }
    }

    /// <summary>Multiplies by the kick's table inside the transforms, if the moves around it allow that.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private bool TryFusing(Move closing, Move opening, AxisTransform transform, int axis, in Tile tile, in Stretch line)
    {
        bool reflected = Task.Kick!.Reflected;
        if (closing == Move.Inverse && opening == Move.Forward)
        {
            for (int level = 0; level < Levels; level++)
                transform.KickSpectrum(tile.Shifted(level * Layout.Size), KickGap(level), reflected);
            return true;
        }
        if (closing != Move.ConvolveByLine || opening != Move.ConvolveByLine)
            return false;
        Span<nint> first = stackalloc nint[(int)tile.Lines];
        Span<nint> second = stackalloc nint[(int)tile.Lines];
        for (int level = 0; level < Levels; level++)
        {
            LineFactors before = Locate(Task.Last!.ByLine(axis)!, line, level, first);
            LineFactors after = Locate(Task.Next!.ByLine(axis)!, line, level, second);
            transform.Sandwich(tile.Shifted(level * Layout.Size), before, KickGap(level), reflected, after);
        }
        return true;
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void ConvolveByLine(AxisTransform transform, in Tile tile, in Stretch line, FactorTable table, int level) =>
        transform.Convolve(tile, Locate(table, line, level, stackalloc nint[(int)tile.Lines]));

    [MethodImpl(Hot.Inline)]
    private LineFactors Locate(FactorTable table, scoped in Stretch first, int level, Span<nint> addresses)
    {
        for (int index = 0; index < addresses.Length; index++)
        {
            Stretch line = LineOf(first, index);
            addresses[index] = (nint)table.At(line.Row, line.Vector, level);
        }
        return new LineFactors(addresses);
    }

    /// <summary>A line of a tile. Columns run on from the end of one row into the next.</summary>
    [MethodImpl(Hot.Inline)]
    private Stretch LineOf(in Stretch first, int index)
    {
        Stretch line = first.Across ? first with { Vector = first.Vector + index } : first with { Row = first.Row + index };
        if (line.Vector < Region.RowVectors)
            return line;
        return line with { Row = line.Row + line.Vector / Region.RowVectors, Vector = line.Vector % Region.RowVectors };
    }

    /// <summary>A panel's levels lie closer together than those of its region's tables.</summary>
    [MethodImpl(Hot.Inline)]
    private nint KickGap(int level) => TableGap + level * (Region.Layout.Size - Layout.Size);

    [MethodImpl(Hot.Path)]
    private void RunUnit(int unit, int worker)
    {
        (int first, int end) = Shares.Of(unit);
        for (int item = first; item < end; item++)
            RunItem(item, unit, worker);
    }
}

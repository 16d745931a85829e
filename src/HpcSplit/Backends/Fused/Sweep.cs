using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>What one sweep does, in this order. Whatever is null is left out. A sweep with a tally transforms forwards instead of drifting.</summary>
internal unsafe struct SweepTask
{
    public Complex* From;
    public Drift? Last;
    public Kick? Kick;
    public Drift? Next;
    public ITally? Tally;
}

/// <summary>One pass over the memory of a grid, a cache-sized tile at a time, that does all the work of some of its axes.</summary>
internal abstract unsafe class Sweep
{
    protected readonly Region Region;
    protected readonly Layout Layout;
    protected readonly Kernels Kernels;
    protected readonly double* State;
    protected readonly int Levels;
    protected SweepTask Task;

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

    private bool Fuses
    {
        [MethodImpl(Hot.Inline)]
        get => TableGap != 0 && Task.Last is not null && Task.Next is not null;
    }

    [MethodImpl(Hot.Path)]
    public void Run(in SweepTask task)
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
    [MethodImpl(Hot.Inline)]
    protected void RunColumns(AxisTransform transform, nint offset, int columns, in Stretch line, nint next, int unit, int worker)
    {
        // A long column fetches its own table and then the next state, so that L2 holds three tiles, not four. Short ones
        // have too few passes for that, and fetch both for the next tile.
        nint step = transform.Placement.Step;
        Prefetcher following = Prefetcher.Columns(State + next, step, line.Count, columns, Kernels.Pitch, Levels > 1 || columns == 1 ? LevelGap : TableGap);
        bool inTurn = Fuses && columns == 1;
        Prefetcher ahead = inTurn ? Prefetcher.Columns(State + offset + TableGap, step, line.Count, columns, Kernels.Pitch, 0) : following;
        var tile = new Tile(State + offset, columns, worker, &ahead);
        if (Task.Tally is null)
        {
            Sandwich(transform, 0, tile, line, inTurn ? &following : &ahead);
            return;
        }
        Spectrum(transform, tile);
        Pointwise(transform, tile, line, unit);
    }

    /// <summary>Drift, kick and drift along the axis of a tile, whose first line is given. A fused second drift drives <paramref name="later"/>.</summary>
    [MethodImpl(Hot.Path)]
    protected void Sandwich(AxisTransform transform, int axis, in Tile tile, in Stretch line, Prefetcher* later)
    {
        if (Fuses)
        {
            for (int level = 0; level < Levels; level++)
            {
                Tile lines = tile.Shifted(level * Layout.Size);
                // A panel's levels lie closer together than those of its region's tables.
                nint tableGap = TableGap + level * (Region.Layout.Size - Layout.Size);
                transform.Open(lines);
                transform.Stage(lines, Task.Last!.Axes[axis], tableGap, Task.Kick!.Reflected);
                var rest = new Tile(lines.Start, lines.Lines, lines.Worker, later);
                transform.Inner(rest, Task.Next!.Axes[axis]);
                transform.Close(rest);
            }
            return;
        }
        if (Task.Last is not null)
            Convolve(transform, tile, Task.Last.Axes[axis]);
        if (Task.Kick is { IsIdentity: false })
            Pointwise(transform, tile, line, 0);
        if (Task.Next is not null)
            Convolve(transform, tile, Task.Next.Axes[axis]);
    }

    /// <summary>Applies the kick to a tile, or adds it to the tally.</summary>
    [MethodImpl(Hot.Path)]
    protected void Pointwise(AxisTransform transform, in Tile tile, in Stretch first, int unit)
    {
        nint step = transform.Placement.Step;
        nint stride = transform.Placement.Stride;
        for (int index = 0; index < tile.Lines; index++)
        {
            Stretch line = first.Across ? first with { Vector = first.Vector + index } : first with { Row = first.Row + index };
            if (line.Vector >= Region.RowVectors)
                line = line with { Row = line.Row + line.Vector / Region.RowVectors, Vector = line.Vector % Region.RowVectors };
            for (int done = 0; done < line.Count; done += Region.StretchVectors)
            {
                Stretch stretch = Region.Part(line, done);
                var psi = new Amplitudes(tile.Start + index * stride + done * step, step, stretch.Count, Levels, Layout.Size);
                Task.Kick?.Apply(Region, stretch, psi, tile.Worker);
                Task.Tally?.Add(stretch, psi, unit, tile.Worker);
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    protected void Convolve(AxisTransform transform, in Tile tile, in ModeTable table)
    {
        for (int level = 0; level < Levels; level++)
            transform.Convolve(tile.Shifted(level * Layout.Size), table);
    }

    [MethodImpl(Hot.Inline)]
    protected void Spectrum(AxisTransform transform, in Tile tile)
    {
        for (int level = 0; level < Levels; level++)
            transform.Spectrum(tile.Shifted(level * Layout.Size));
    }

    [MethodImpl(Hot.Path)]
    private void RunUnit(int unit, int worker)
    {
        for ((int item, int end) = Shares.Of(unit); item < end; item++)
            RunItem(item, unit, worker);
    }
}

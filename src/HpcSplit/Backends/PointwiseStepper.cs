using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>A back end whose pointwise work is a pass of its own over the whole state, shared among the workers.</summary>
internal abstract unsafe class PointwiseStepper : Stepper
{
    protected readonly Region Region;
    protected readonly Workspace Workspace;
    protected readonly Kernels Kernels;
    protected readonly int Levels;
    protected readonly nint LevelPoints;

    private readonly Action<int, int> _visitUnit;
    private StateTask _task;

    protected PointwiseStepper(Grid grid, int levels, Workspace workspace)
    {
        Workspace = workspace;
        Kernels = workspace.Kernels;
        Levels = levels;
        LevelPoints = (nint)grid.Points;
        Region = new Region(0, grid, Box.Whole(grid, Kernels.Width), Kernels);
        Regions = [Region];
        _visitUnit = (unit, worker) => VisitUnit(_task, unit, worker);
    }

    public override Region[] Regions { get; }

    [MethodImpl(Hot.Path)]
    public sealed override void Run(in StateTask task)
    {
        if (task.Last is not null)
            Apply(task.Last);
        Pointwise(task);
    }

    /// <summary>The whole of a drift, from position space and back.</summary>
    protected abstract void Apply(Drift drift);

    /// <summary>The task without its drifts and transforms.</summary>
    [MethodImpl(Hot.Inline)]
    protected void Pointwise(in StateTask task)
    {
        int units = Region.Stretches.Units;
        task.Tally?.Begin(units);
        if (units == 1)
        {
            VisitUnit(task, 0, 0);
            return;
        }
        _task = task;
        Workspace.Workers.For(units, _visitUnit);
    }

    protected abstract void Visit(in Stretch stretch, in StateTask task, int unit, int worker);

    [MethodImpl(Hot.Path)]
    private void VisitUnit(in StateTask task, int unit, int worker)
    {
        (int first, int end) = Region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
            Visit(Region.Stretch(item), task, unit, worker);
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Integration;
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
    private Visitor _visitor;

    protected PointwiseStepper(Grid grid, int levels, Workspace workspace)
    {
        (Workspace, Kernels, Levels, LevelPoints) = (workspace, workspace.Kernels, levels, (nint)grid.Points);
        Region = new Region(0, grid, Box.Whole(grid, Kernels.Width), Kernels.Width);
        Regions = [Region];
        _visitUnit = (unit, worker) => VisitUnit(_visitor, unit, worker);
    }

    public override Region[] Regions { get; }

    /// <summary>Does each thing that is given, in this order, to one stretch after another.</summary>
    [MethodImpl(Hot.Inline)]
    protected void Pointwise(Complex* from = null, Drift? drift = null, Kick? kick = null, Tally? meter = null, Complex* to = null)
    {
        var visitor = new Visitor { From = from, Drift = drift, Kick = kick, Meter = meter, To = to };
        int units = Region.Stretches.Units;
        meter?.Begin(units);
        if (units == 1)
        {
            VisitUnit(visitor, 0, 0);
            return;
        }
        _visitor = visitor;
        Workspace.Workers.For(units, _visitUnit);
    }

    protected abstract void Visit(in Stretch stretch, in Visitor visitor, int unit, int worker);

    [MethodImpl(Hot.Path)]
    private void VisitUnit(in Visitor visitor, int unit, int worker)
    {
        for ((int item, int end) = Region.Stretches.Of(unit); item < end; item++)
            Visit(Region.Stretch(item), visitor, unit, worker);
    }

    protected struct Visitor
    {
        public Complex* From, To;
        public Drift? Drift;
        public Kick? Kick;
        public Tally? Meter;
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>The fused back end on one axis. Between calls the state is left after the outer pass of its forward transform.</summary>
internal sealed unsafe class LineStepper : PointwiseStepper
{
    private readonly AxisTransform _axis;
    private readonly Tile _first, _second;

    public LineStepper(Grid grid, int levels, Workspace workspace) : base(grid, levels, workspace)
    {
        _axis = AxisChoice.ForLine(grid.Axes[0].Points, levels, workspace);
        Region.TableTail = _axis as ITableTail;
        // With a vector to spare, which refolding may read.
        _first = new Tile(workspace.Arena.Doubles(levels * Region.Layout.Size + Kernels.Pitch), 1);
        _second = _first.Shifted(Region.Layout.Size);
    }

    public override string Plan => $"radices {_axis}";

    public override int Mode(int axis, int index) => _axis.Mode(index);

    public override Drift Tabulate(Func<int, int, Complex> factor) => new([_axis.Tabulate(mode => factor(0, mode))]);

    [MethodImpl(Hot.Path)]
    public override void Enter(Complex* psi, Kick kick, Drift next)
    {
        Pointwise(from: psi, kick: kick);
        Open();
    }

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next)
    {
        if (kick.Table(0) != null)
            _axis.Stage(_first, last.Axes[0], (nint)(kick.Table(0) - _first.Start), kick.Reflected);
        else
            TurnOnTheFly(last, kick);
    }

    [MethodImpl(Hot.Path)]
    public override void Leave(Drift last, Kick kick, Complex* psi)
    {
        Finish(last);
        Pointwise(kick: kick);
        Pointwise(to: psi);
    }

    [MethodImpl(Hot.Path)]
    public override void Measure(Complex* psi, Meter meter)
    {
        Pointwise(from: psi, meter: meter.Position);
        _axis.Spectrum(_first);
        if (Levels == 2)
            _axis.Spectrum(_second);
        Pointwise(meter: meter.Momentum);
    }

    [MethodImpl(Hot.Path)]
    protected override void Visit(in Stretch stretch, in Visitor visitor, int unit, int worker)
    {
        nint start = stretch.Vector * Kernels.Width, level = Region.Layout.Size, points = Region.PointsIn(stretch);
        double* x = _first.Start + 2 * start;
        for (int l = 0; visitor.From != null && l < Levels; l++)
            Kernels.Pack(visitor.From + l * LevelPoints + start, x + l * level, points, 1, 0);
        visitor.Kick?.Apply(Region, stretch, x, Kernels.Pitch, level, worker);
        visitor.Meter?.Add(stretch, x, Kernels.Pitch, level, unit, worker);
        for (int l = 0; visitor.To != null && l < Levels; l++)
            Kernels.Unpack(x + l * level, visitor.To + l * LevelPoints + start, points, 1, 0);
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void TurnOnTheFly(Drift last, Kick kick)
    {
        Finish(last);
        Pointwise(kick: kick);
        Open();
    }

    [MethodImpl(Hot.Inline)]
    private void Open()
    {
        _axis.Open(_first);
        if (Levels == 2)
            _axis.Open(_second);
    }

    [MethodImpl(Hot.Path)]
    private void Finish(Drift drift)
    {
        for (int level = 0; level < Levels; level++)
        {
            ref readonly Tile line = ref level == 0 ? ref _first : ref _second;
            _axis.Inner(line, drift.Axes[0]);
            _axis.Close(line);
        }
    }
}

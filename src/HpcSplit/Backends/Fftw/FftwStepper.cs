using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>The back end on FFTW: whole transforms of an interleaved copy of the state, with vectorised products between them.</summary>
internal sealed unsafe class FftwStepper : PointwiseStepper
{
    private readonly Complex* _state;
    private readonly FftwPlan _forward, _backward;
    private readonly Block _scratch;
    private readonly int[] _shape;
    private readonly bool _measured;

    public FftwStepper(Grid grid, int levels, Workspace workspace, PropagatorOptions options) : base(grid, levels, workspace)
    {
        FftwLibrary.Require();
        _shape = [.. grid.Axes.Select(axis => axis.Points)];
        _state = workspace.Arena.Take<Complex>(levels * grid.Points);
        _scratch = workspace.Scratch(2 * levels * Block.MaxPoints);
        _measured = options.FftwPlanningLimit > TimeSpan.Zero;
        FftwPlan Make(bool forward) =>
            FftwPlan.Create(_shape, levels, _state, forward, workspace.Workers.Count, options.FftwPlanningLimit, options.FftwWisdomFile);
        (_forward, _backward) = (Make(true), Make(false));
    }

    public override string Plan => $"{(_measured ? "measured" : "estimated")} FFTW plans on {_forward.Threads} thread{(_forward.Threads == 1 ? "" : "s")}";

    public override int Mode(int axis, int index) => index;

    public override Drift Tabulate(Func<int, int, Complex> factor)
    {
        var tables = new ModeTable[_shape.Length];
        for (int axis = 0; axis < _shape.Length; axis++)
        {
            // Leading axes give one factor to a whole row, so only the last is in split form.
            bool last = axis == _shape.Length - 1;
            int width = last ? Kernels.Width : 1;
            double* table = Workspace.Arena.Doubles(2L * (_shape[axis] + width));
            for (int mode = 0; mode < _shape[axis]; mode++)
            {
                Complex z = factor(axis, mode) / (last ? LevelPoints : 1);
                double* at = table + 2L * mode - mode % width;
                (at[0], at[width]) = (z.Real, z.Imaginary);
            }
            tables[axis] = new ModeTable(table);
        }
        return new Drift(tables);
    }

    public override void Enter(Complex* psi, Kick kick, Drift next) => Pointwise(from: psi, kick: kick);

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next) => Leave(last, kick, null);

    [MethodImpl(Hot.Path)]
    public override void Leave(Drift last, Kick kick, Complex* psi)
    {
        _forward.Execute();
        Pointwise(drift: last);
        _backward.Execute();
        Pointwise(kick: kick);
        if (psi != null)
            Pointwise(to: psi);
    }

    public override void Measure(Complex* psi, Meter meter)
    {
        Pointwise(from: psi, meter: meter.Position);
        _forward.Execute();
        Pointwise(meter: meter.Momentum);
    }

    public override void Dispose()
    {
        _forward.Dispose();
        _backward.Dispose();
        base.Dispose();
    }

    [MethodImpl(Hot.Path)]
    protected override void Visit(in Stretch stretch, in Visitor visitor, int unit, int worker)
    {
        nint start = Region.Start(stretch);
        int points = Region.PointsIn(stretch);
        Complex* x = _state + start;
        if (visitor.From != null)
            Copy(visitor.From + start, x, points);
        if (visitor.Drift is { } drift)
        {
            Complex common = LeadingFactor(drift, stretch.Row);
            for (int level = 0; level < Levels; level++)
                Kernels.Multiply(x + level * LevelPoints, points, drift.Axes[^1].Factors + (nint)stretch.Vector * Kernels.Pitch, false, common);
        }
        if (visitor.Kick is { } kick && kick.Table(0) != null)
        {
            Kernels.Multiply(x, points, kick.Table(0) + Region.Layout.Offset(stretch), kick.Reflected, Complex.One);
        }
        else if (visitor.Kick is { IsIdentity: false } || visitor.Meter is not null)
        {
            const int Level = 2 * Block.MaxPoints;
            double* split = _scratch.At(worker);
            for (int level = 0; level < Levels; level++)
                Kernels.Pack(x + level * LevelPoints, split + level * Level, points, 1, 0);
            visitor.Meter?.Add(stretch, split, Kernels.Pitch, Level, unit, worker);
            visitor.Kick?.Apply(Region, stretch, split, Kernels.Pitch, Level, worker);
            for (int level = 0; level < Levels && visitor.Kick is not null; level++)
                Kernels.Unpack(split + level * Level, x + level * LevelPoints, points, 1, 0);
        }
        if (visitor.To != null)
            Copy(x, visitor.To + start, points);
    }

    [MethodImpl(Hot.Inline)]
    private void Copy(Complex* from, Complex* to, int points)
    {
        for (int level = 0; level < Levels; level++)
            new Span<Complex>(from + level * LevelPoints, points).CopyTo(new Span<Complex>(to + level * LevelPoints, points));
    }

    [MethodImpl(Hot.Inline)]
    private Complex LeadingFactor(Drift drift, int row)
    {
        Complex product = Complex.One;
        for (int axis = _shape.Length - 2; axis >= 0; row /= _shape[axis--])
            product *= ((Complex*)drift.Axes[axis].Factors)[row % _shape[axis]];
        return product;
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>The back end on FFTW: whole transforms of an interleaved copy of the state, with vectorised products between them.</summary>
internal sealed unsafe class FftwStepper : PointwiseStepper
{
    private readonly Complex* _state;
    private readonly FftwPlan _forward;
    private readonly FftwPlan _backward;
    private readonly StretchScratch _scratch;
    private readonly int[] _shape;
    private readonly bool _measured;

    public FftwStepper(Grid grid, int levels, Workspace workspace, TimeSpan planningLimit, string? wisdomFile)
        : base(grid, levels, workspace)
    {
        FftwLibrary.Require();
        _shape = [.. grid.Axes.Select(axis => axis.Points)];
        _state = workspace.Arena.Take<Complex>(levels * grid.Points);
        _scratch = new StretchScratch(workspace, levels);
        _measured = planningLimit > TimeSpan.Zero;
        _forward = FftwPlan.Create(_shape, levels, _state, true, workspace.Workers.Count, planningLimit, wisdomFile);
        _backward = FftwPlan.Create(_shape, levels, _state, false, workspace.Workers.Count, planningLimit, wisdomFile);
    }

    public override string Plan =>
        $"{(_measured ? "measured" : "estimated")} FFTW plans on {_forward.Threads} thread{(_forward.Threads == 1 ? "" : "s")}";

    public override int Mode(int axis, int index) => index;

    public override Drift NewDrift() =>
        new([.. _shape.Select(points => new ModeTable(Workspace.Arena.Doubles(2L * (points + Kernels.Width))))]);

    /// <summary>Leading axes give one value to a whole row, so only the last is in split form. It also carries the 1/N.</summary>
    public override void Fill(Drift drift, int axis, ReadOnlySpan<Complex> valuesByMode)
    {
        bool last = axis == _shape.Length - 1;
        int width = last ? Kernels.Width : 1;
        for (int mode = 0; mode < _shape[axis]; mode++)
        {
            Complex value = valuesByMode[mode] / (last ? LevelPoints : 1);
            double* at = drift.Axes[axis].Factors + 2L * mode - mode % width;
            at[0] = value.Real;
            at[width] = value.Imaginary;
        }
    }

    public override void Enter(Complex* psi, Kick kick, Drift next) => Pointwise(new() { From = psi, Kick = kick });

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next)
    {
        _forward.Execute();
        Pointwise(new() { Drift = last });
        _backward.Execute();
        Pointwise(new() { Kick = kick });
    }

    public override void Leave(Drift last, Kick kick, Complex* psi)
    {
        Turn(last, kick, last);
        Pointwise(new() { To = psi });
    }

    public override void Measure(Complex* psi, ITally position, ITally momentum)
    {
        Pointwise(new() { From = psi, Tally = position });
        _forward.Execute();
        Pointwise(new() { Tally = momentum });
    }

    public override void Multiply(Complex* psi, Drift energies, IProduct product)
    {
        Pointwise(new() { From = psi });
        _forward.Execute();
        Pointwise(new() { Energies = energies });
        _backward.Execute();
        Pointwise(new() { Product = product });
    }

    public override void Dispose()
    {
        _forward.Dispose();
        _backward.Dispose();
        base.Dispose();
    }

    [MethodImpl(Hot.Path)]
    protected override void Visit(in Stretch stretch, in PointwiseTask task, int unit, int worker)
    {
        nint start = Region.Start(stretch);
        int points = Region.PointsIn(stretch);
        Complex* state = _state + start;
        if (task.From != null)
            Copy(task.From + start, state, points);
        if (task.Drift is { } drift)
            MultiplyModes(stretch, drift, LeadingProduct(drift, stretch.Row), 0);
        if (task.Energies is { } energies)
            MultiplyModes(stretch, energies, Complex.One, LeadingSum(energies, stretch.Row) / LevelPoints);
        if (task.Kick is { IsIdentity: false } kick)
            Apply(kick, stretch, worker);
        task.Tally?.Add(stretch, Split(stretch, worker), unit, worker);
        task.Product?.Finish(stretch, Split(stretch, worker), worker);
        if (task.To != null)
            Copy(state, task.To + start, points);
    }

    [MethodImpl(Hot.Inline)]
    private void MultiplyModes(in Stretch stretch, Drift drift, Complex common, double offset)
    {
        double* table = drift.Axes[^1].Factors + (nint)stretch.Vector * Kernels.Pitch;
        for (int level = 0; level < Levels; level++)
            Kernels.Multiply(_state + level * LevelPoints + Region.Start(stretch), Region.PointsIn(stretch), table, false, common, offset);
    }

    [MethodImpl(Hot.Inline)]
    private void Apply(Kick kick, in Stretch stretch, int worker)
    {
        Complex* state = _state + Region.Start(stretch);
        int points = Region.PointsIn(stretch);
        double* phases = kick.Phases(Region);
        if (phases == null)
        {
            Amplitudes psi = Split(stretch, worker);
            kick.Apply(Region, stretch, psi, worker);
            Kernels.Unpack(psi, state, LevelPoints, points);
            return;
        }
        phases += Region.Layout.Offset(stretch);
        for (int level = 0; level < Levels; level++)
            Kernels.Multiply(state + level * LevelPoints, points, phases + level * Region.Layout.Size, kick.Reflected, Complex.One);
    }

    /// <summary>A copy of a stretch in split form.</summary>
    [MethodImpl(Hot.Inline)]
    private Amplitudes Split(in Stretch stretch, int worker)
    {
        Amplitudes psi = _scratch.For(worker, stretch.Count);
        Kernels.Pack(_state + Region.Start(stretch), LevelPoints, psi, Region.PointsIn(stretch));
        return psi;
    }

    [MethodImpl(Hot.Inline)]
    private void Copy(Complex* from, Complex* to, int points)
    {
        for (int level = 0; level < Levels; level++)
            new Span<Complex>(from + level * LevelPoints, points).CopyTo(new Span<Complex>(to + level * LevelPoints, points));
    }

    [MethodImpl(Hot.Inline)]
    private Complex LeadingProduct(Drift drift, int row)
    {
        Complex product = Complex.One;
        for (int axis = _shape.Length - 2; axis >= 0; axis--)
        {
            (row, int mode) = Math.DivRem(row, _shape[axis]);
            product *= ((Complex*)drift.Axes[axis].Factors)[mode];
        }
        return product;
    }

    [MethodImpl(Hot.Inline)]
    private double LeadingSum(Drift energies, int row)
    {
        double sum = 0;
        for (int axis = _shape.Length - 2; axis >= 0; axis--)
        {
            (row, int mode) = Math.DivRem(row, _shape[axis]);
            sum += ((Complex*)energies.Axes[axis].Factors)[mode].Real;
        }
        return sum;
    }
}

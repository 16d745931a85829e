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
    private readonly FftwEffort _effort;
    private readonly FftwModes _modes;
    private readonly StretchScratch _scratch;
    private readonly AxisSet _allAxes;
    private readonly FftwTransform _whole;

    // By the bits of their axes.
    private readonly FftwTransform?[] _transforms;

    // What evens out the weights of sines and cosines; null on a periodic grid.
    private readonly Drift? _weights;

    // Where the axes' shares of Tψ are added up, if they cannot share a transform.
    private Complex* _sum;

    public FftwStepper(Grid grid, int levels, Workspace workspace, TimeSpan planningLimit, string? wisdomFile)
        : base(grid, levels, workspace)
    {
        FftwLibrary.Require();
        _state = workspace.Arena.Take<Complex>(levels * grid.Points);
        _effort = new FftwEffort(workspace.Workers.Count, planningLimit, wisdomFile);
        _modes = new FftwModes(Region, levels, workspace);
        _scratch = new StretchScratch(workspace, levels);
        _allAxes = AxisSet.All(grid.Rank);
        _transforms = new FftwTransform?[_allAxes.Bits + 1];
        _whole = Transform(_allAxes);
        if (grid.Axes.All(axis => axis.IsPeriodic))
            return;
        _weights = new Drift(this, DriftForm.Separable);
        foreach ((int axis, Axis along) in grid.Axes.Index())
        {
            Complex[] weights = [.. Enumerable.Range(0, along.Points).Select(mode => FftwTransform.WeightOf(along, mode))];
            Fill(ref _weights.Table(0, axis), axis, weights);
        }
    }

    public override string Plan =>
        $"{(_effort.Measures ? "measured" : "estimated")} FFTW plans on {_whole.Threads} thread{(_whole.Threads == 1 ? "" : "s")}";

    public override int Mode(int axis, int index) => index;

    public override ModeTable NewTable(int axis) => new(Workspace.Arena.Doubles(2L * (Region.Grid.Axes[axis].Points + Kernels.Width)));

    public override void Fill(ref ModeTable table, int axis, ReadOnlySpan<Complex> valuesByMode) => _modes.Fill(table, axis, valuesByMode);

    public override FactorTable NewFactors(int axis, AxisSet transformed, AxisSet varying, int levels)
    {
        // A drift with shears takes its axes one at a time.
        for (int alone = 0; transformed != _allAxes && alone < Region.Grid.Rank; alone++)
            Prepare(AxisSet.Of(alone));
        return new FactorTable(Region, Region.LayoutOf(Kernels.Pitch, varying.Has), levels, 1 / Transform(transformed).Gain, Workspace);
    }

    public override void Prepare(AxisSet axes) => Transform(axes);

    public override void Enter(StateView psi, Kick kick, Drift next) => Pointwise(new() { From = psi, Kick = kick });

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next) => Run(new StateTask { Last = last, Kick = kick });

    public override void Leave(Drift last, Kick kick, StateView psi)
    {
        Turn(last, kick, last);
        Pointwise(new() { To = psi });
    }

    public override void Measure(StateView psi, ITally? position, AxisSet axes, ITally spectrum)
    {
        Pointwise(new() { From = psi, Tally = position });
        FftwTransform transform = Transform(axes);
        transform.Forward();
        if (_weights is not null)
            _modes.MultiplyByProduct(transform.Spectrum, _weights, axes, gain: 1);
        Pointwise(new() { From = transform.Spectrum == _state ? default(StateView) : transform.Spectrum, Tally = spectrum });
    }

    public override void Dispose()
    {
        foreach (FftwTransform? transform in _transforms)
            transform?.Dispose();
        base.Dispose();
    }

    [MethodImpl(Hot.Path)]
    protected override void Apply(Drift drift)
    {
        if (drift.Form != DriftForm.Sheared)
        {
            Convolve(drift, _allAxes, drift.AlongX);
            return;
        }
        Convolve(drift, AxisSet.Of(1), drift.AlongY);
        for (int axis = 0; axis < Region.Grid.Rank; axis++)
            Convolve(drift, AxisSet.Of(axis), drift.ByLine(axis));
    }

    protected override void SumAxes(Complex* psi, Drift energies, IProduct product)
    {
        if (energies.Form == DriftForm.Separable)
        {
            Pointwise(new() { From = psi });
            _whole.Forward();
            _modes.MultiplyBySum(_whole.Spectrum, energies);
            _whole.Backward();
            Pointwise(new() { Product = product });
            return;
        }

        int length = (int)(Levels * LevelPoints);
        if (_sum == null)
            _sum = Workspace.Arena.Take<Complex>(length);
        new Span<Complex>(_sum, length).Clear();
        for (int axis = 0; axis < Region.Grid.Rank; axis++)
        {
            Pointwise(new() { From = psi });
            Convolve(energies, AxisSet.Of(axis), energies.ByLine(axis));
            for (int point = 0; point < length; point++)
                _sum[point] += _state[point];
        }
        Pointwise(new() { From = _sum, Product = product });
    }

    [MethodImpl(Hot.Path)]
    protected override void Visit(in Stretch stretch, in StateTask task, int unit, int worker)
    {
        nint start = Region.Start(stretch);
        int points = Region.PointsIn(stretch);
        Complex* state = _state + start;
        if (task.From.IsPresent)
            Copy((Complex*)task.From.Start + start, state, points);
        if (task.Kick is { IsIdentity: false } kick)
            Apply(kick, stretch, worker);
        task.Tally?.Add(stretch, Split(stretch, worker), unit, worker);
        task.Product?.Finish(stretch, Split(stretch, worker), worker);
        if (task.To.IsPresent)
            Copy(state, (Complex*)task.To.Start + start, points);
    }

    [MethodImpl(Hot.Inline)]
    private FftwTransform Transform(AxisSet axes) =>
        _transforms[axes.Bits] ??= new FftwTransform(Region.Grid, Levels, axes, _state, _effort, Workspace.Arena);

    [MethodImpl(Hot.Inline)]
    private void Convolve(Drift drift, AxisSet axes, FactorTable? factors)
    {
        FftwTransform transform = Transform(axes);
        transform.Forward();
        if (factors is null)
            _modes.MultiplyByProduct(transform.Spectrum, drift, axes, transform.Gain);
        else
            _modes.Multiply(transform.Spectrum, factors);
        transform.Backward();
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
        {
            var table = new Block(phases + level * Region.Layout.Size, Kernels.Pitch);
            Kernels.Multiply(state + level * LevelPoints, points, table, kick.Reflected, Complex.One);
        }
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
}

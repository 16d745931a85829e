using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>The fused back end on one axis. Between calls the state is left after the outer pass of its forward transform.</summary>
internal sealed unsafe class LineStepper : PointwiseStepper
{
    private readonly AxisTransform _axis;
    private readonly double* _state;
    private readonly nint _levelGap;

    // The line of each level.
    private readonly Tile[] _lines;

    public LineStepper(Grid grid, int levels, Workspace workspace)
        : this(grid, levels, workspace, AxisChoice.ForLine(grid.Axes[0], levels, workspace)) { }

    private LineStepper(Grid grid, int levels, Workspace workspace, AxisTransform axis) : base(grid, levels, workspace)
    {
        _axis = axis;
        Region.TableTail = _axis as ITableTail;
        _levelGap = Region.Layout.Size;
        // With a vector to spare, which refolding may read.
        _state = workspace.Arena.Doubles(levels * _levelGap + Kernels.Pitch);
        _lines = new Tile[levels];
        for (int level = 0; level < levels; level++)
            _lines[level] = new Tile(_state + level * _levelGap, 1);
    }

    public override string Plan => $"radices {_axis}";

    /// <summary>
    /// For W independent states, one in each lane, which are transformed like the columns of a grid. To the caller and to the
    /// kicks they are one long line, in which point j of lane l has the index j·W + l.
    /// </summary>
    public static LineStepper SideBySide(Axis axis, int levels, Workspace workspace)
    {
        Kernels kernels = workspace.Kernels;
        var line = new Grid(new Axis(axis.Points * kernels.Width, 0, 1));
        return new LineStepper(line, levels, workspace, AxisChoice.ForColumns(axis, new Placement(kernels.Pitch, 0), workspace));
    }

    public override int Mode(int axis, int index) => _axis.Mode(LevelPoints == _axis.Points ? index : index / Kernels.Width);

    public override ModeTable NewTable(int axis) => _axis.NewTable();

    public override void Fill(ref ModeTable table, int axis, ReadOnlySpan<Complex> valuesByMode) => _axis.Fill(ref table, valuesByMode);

    public override FactorTable NewFactors(int axis, AxisSet transformed, AxisSet varying, int levels) =>
        LineLayout.NewFactors(Region, axis, transformed, varying, levels, Workspace);

    [MethodImpl(Hot.Path)]
    public override void Enter(StateView psi, Kick kick, Drift next)
    {
        Pointwise(new() { From = psi, Kick = kick });
        Open();
    }

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next)
    {
        double* phases = kick.Phases(Region);
        if (phases == null)
        {
            TurnApart(last, kick);
            return;
        }
        Tile[] lines = _lines;
        for (int level = 0; level < lines.Length; level++)
            _axis.Stage(lines[level], last.Table(level, 0), (nint)(phases - _state), kick.Reflected);
    }

    [MethodImpl(Hot.Path)]
    public override void Leave(Drift last, Kick kick, StateView psi)
    {
        Finish(last);
        Pointwise(new() { Kick = kick });
        Pointwise(new() { To = psi });
    }

    [MethodImpl(Hot.Path)]
    public override void Measure(StateView psi, ITally? position, AxisSet axes, ITally spectrum)
    {
        Pointwise(new() { From = psi, Tally = position });
        foreach (ref readonly Tile line in _lines.AsSpan())
            _axis.Spectrum(line);
        Pointwise(new() { Tally = spectrum });
    }

    [MethodImpl(Hot.Path)]
    protected override void SumAxes(Complex* psi, Drift energies, IProduct product)
    {
        Pointwise(new() { From = psi });
        Apply(energies);
        Pointwise(new() { Product = product });
    }

    [MethodImpl(Hot.Path)]
    protected override void Apply(Drift drift)
    {
        for (int level = 0; level < _lines.Length; level++)
        {
            if (drift.AlongX is { } factors)
                _axis.Convolve(_lines[level], new LineFactors([(nint)factors.At(0, 0, level)]));
            else
                _axis.Convolve(_lines[level], drift.Table(level, 0));
        }
    }

    [MethodImpl(Hot.Path)]
    protected override void Visit(in Stretch stretch, in StateTask task, int unit, int worker)
    {
        var psi = new Amplitudes(_state + (nint)stretch.Vector * Kernels.Pitch, Kernels.Pitch, stretch.Count, Levels, _levelGap);
        if (task.From.IsPresent)
            Kernels.Pack(task.From + Region.Start(stretch), LevelPoints, psi, Region.PointsIn(stretch));
        task.Kick?.Apply(Region, stretch, psi, worker);
        task.Tally?.Add(stretch, psi, unit, worker);
        task.Product?.Finish(stretch, psi, worker);
        if (task.To.IsPresent)
            Kernels.Unpack(psi, task.To + Region.Start(stretch), LevelPoints, Region.PointsIn(stretch));
    }

    /// <summary>A turn whose kick cannot run inside the transform.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void TurnApart(Drift last, Kick kick)
    {
        Finish(last);
        Pointwise(new() { Kick = kick });
        Open();
    }

    [MethodImpl(Hot.Inline)]
    private void Open()
    {
        foreach (ref readonly Tile line in _lines.AsSpan())
            _axis.Open(line);
    }

    [MethodImpl(Hot.Inline)]
    private void Finish(Drift drift)
    {
        for (int level = 0; level < _lines.Length; level++)
        {
            _axis.Inner(_lines[level], drift.Table(level, 0));
            _axis.Close(_lines[level]);
        }
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>
/// The fused back end on two or more axes. The axes' kinetic flows commute, so stages alternate their order,
/// (T_rest V T_rest′)(T_x′ V′ T_x″), and each bracket is one sweep over memory, or one exchange between processes.
/// </summary>
internal sealed unsafe class GridStepper : Stepper
{
    // Smaller states stay in L2, where prefetches only take up slots.
    private const long PrefetchBytes = 400 << 10;

    private readonly AxisTransform[] _axes;
    private readonly SlabSweep _slabs;
    private readonly Sweep _columns;
    private bool _inColumns;

    public GridStepper(Grid grid, int levels, Workspace workspace, Decomposition? decomposition)
    {
        int width = workspace.Kernels.Width;
        Box whole = Box.Whole(grid, width);
        var slabs = new Region(0, grid, decomposition?.Slabs(whole) ?? whole, width);
        double* state = workspace.Arena.Doubles(levels * slabs.Layout.Size);
        PanelExchange? exchange = decomposition is null ? null : new(decomposition, slabs, state, levels, workspace);
        bool prefetches = levels * slabs.Layout.Size * sizeof(double) > PrefetchBytes;
        _axes = new AxisTransform[grid.Rank];
        var tilings = new Tiling[grid.Rank - 1];
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            nint[] strides = (axis == 0 && exchange is not null ? exchange.Layout : slabs.Layout).Strides;
            bool row = axis == grid.Rank - 1;
            nint stride = row ? strides[^2] : axis == 0 ? strides[^1] : (tilings[axis] = new Tiling(slabs, axis, workspace.Kernels)).Stride;
            var placement = new Placement(strides[axis], stride, prefetches);
            _axes[axis] = row ? AxisChoice.ForRows(grid.Axes[axis].Points, grid.Axes[^2].Points, placement, workspace)
                : AxisChoice.For(grid.Axes[axis].Points, AxisKind.Strided, placement, workspace);
        }
        _slabs = new SlabSweep(slabs, state, levels, workspace, _axes, tilings);
        _columns = exchange is null ? new ColumnSweep(slabs, state, levels, workspace, _axes[0]) : new PanelSweep(exchange, levels, workspace, _axes[0]);
        Regions = exchange is null ? [slabs] : [slabs, exchange.Columns];
    }

    public override Region[] Regions { get; }

    public override string Plan => $"radices {string.Join(" × ", _axes.AsEnumerable())}";

    public override int Mode(int axis, int index) => _axes[axis].Mode(index);

    public override Drift NewDrift() => new(Array.ConvertAll(_axes, axis => axis.NewTable()));

    public override void Fill(Drift drift, int axis, ReadOnlySpan<Complex> valuesByMode) =>
        _axes[axis].Fill(ref drift.Axes[axis], valuesByMode);

    public override void Enter(Complex* psi, Kick kick, Drift next) => Begin(new SweepTask { From = psi, Kick = kick, Next = next });

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next) => Continue(new SweepTask { Last = last, Kick = kick, Next = next });

    public override void Leave(Drift last, Kick kick, Complex* psi)
    {
        // The last kick seldom has a table. Doing it in the slabs spares a distributed grid the fields in its columns.
        bool deferred = _columns is PanelSweep && !_inColumns;
        Continue(new SweepTask { Last = last, Kick = deferred ? null : kick });
        if (deferred)
            Begin(new SweepTask { Kick = kick });
        _slabs.Unpack(psi);
    }

    public override void Measure(Complex* psi, ITally position, ITally momentum)
    {
        Begin(new SweepTask { From = psi, Tally = position });
        Continue(new SweepTask { Tally = momentum });
    }

    /// <summary>The first axis's share of Tψ is made in the working state, and the sweep of the slabs adds all the others.</summary>
    public override void Multiply(Complex* psi, Drift energies, IProduct product)
    {
        Begin(new SweepTask { From = psi });
        Continue(new SweepTask { Last = energies });
        _slabs.Multiply(psi, energies, product);
    }

    private void Begin(in SweepTask task)
    {
        _inColumns = false;
        _slabs.Run(task);
    }

    [MethodImpl(Hot.Inline)]
    private void Continue(in SweepTask task)
    {
        _inColumns = !_inColumns;
        if (_inColumns)
            _columns.Run(task);
        else
            _slabs.Run(task);
    }
}

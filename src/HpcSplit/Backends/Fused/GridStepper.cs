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
    private readonly Workspace _workspace;
    private bool _inColumns;

    public GridStepper(Grid grid, int levels, Workspace workspace, Decomposition? decomposition, AxisOrder? order = null)
    {
        int width = workspace.Kernels.Width;
        Box whole = Box.Whole(grid, width);
        var slabs = new Region(0, grid, decomposition?.Slabs(whole) ?? whole, workspace.Kernels, order: order);
        double* state = workspace.Arena.Doubles(levels * slabs.Layout.Size);
        PanelExchange? exchange = decomposition is null ? null : new(decomposition, slabs, state, levels, workspace);
        _workspace = workspace;
        _axes = PlanAxes(grid.Axes[0], slabs, exchange?.Layout ?? slabs.Layout, levels, workspace, out Tiling[] tilings);
        _slabs = new SlabSweep(slabs, state, levels, workspace, _axes, tilings);
        _columns = exchange is null
            ? new ColumnSweep(slabs, state, levels, workspace, _axes[0])
            : new PanelSweep(exchange, levels, workspace, _axes[0]);
        Regions = exchange is null ? [slabs] : [slabs, exchange.Columns];
    }

    public override Region[] Regions { get; }

    public override string Plan
    {
        get
        {
            Region region = Regions[0];
            AxisOrder order = region.Order;
            string radices = string.Join(" × ", Enumerable.Range(0, order.Rank).Select(axis => _axes[order.PlaceOf(axis)]));
            return order.IsNatural ? $"radices {radices}" : $"radices {radices}, lanes along {region.Grid.AxisName(order.LaneAxis)}";
        }
    }

    /// <summary>The transforms of a region, whose first axis is given apart and lies in the layout of the columns.</summary>
    public static AxisTransform[] PlanAxes(Axis first, Region slabs, Layout columns, int levels, Workspace workspace, out Tiling[] tilings)
    {
        Grid grid = slabs.Grid;
        nint[] strides = slabs.Layout.Strides;
        bool prefetches = levels * slabs.Layout.Size * sizeof(double) > PrefetchBytes;
        var axes = new AxisTransform[grid.Rank];
        tilings = new Tiling[grid.Rank - 1];
        axes[0] = AxisChoice.ForColumns(first, new Placement(columns.Strides[0], columns.Strides[^1], prefetches), workspace);
        for (int axis = 1; axis < grid.Rank - 1; axis++)
        {
            tilings[axis] = new Tiling(slabs, axis, workspace.Kernels);
            axes[axis] = AxisChoice.ForColumns(grid.Axes[axis], new Placement(strides[axis], tilings[axis].Stride, prefetches), workspace);
        }
        axes[^1] = AxisChoice.ForRows(grid.Axes[^1], grid.Axes[^2].Points, new Placement(strides[^1], strides[^2], prefetches), workspace);
        return axes;
    }

    public override int Mode(int axis, int index) => _axes[axis].Mode(index);

    public override ModeTable NewTable(int axis) => _axes[axis].NewTable();

    public override void Fill(ref ModeTable table, int axis, ReadOnlySpan<Complex> valuesByMode) =>
        _axes[axis].Fill(ref table, valuesByMode);

    public override FactorTable NewFactors(int axis, AxisSet transformed, AxisSet varying, int levels) =>
        LineLayout.NewFactors(axis == 0 ? Regions[^1] : Regions[0], axis, transformed, varying, levels, _workspace);

    public override void Enter(StateView psi, Kick kick, Drift next) => Begin(new StateTask { From = psi, Kick = kick, Next = next });

    [MethodImpl(Hot.Path)]
    public override void Turn(Drift last, Kick kick, Drift next) => Continue(new StateTask { Last = last, Kick = kick, Next = next });

    public override void Leave(Drift last, Kick kick, StateView psi)
    {
        // The last kick seldom has a table. Doing it in the slabs spares a distributed grid the fields in its columns.
        bool deferred = _columns is PanelSweep && !_inColumns;
        Continue(new StateTask { Last = last, Kick = deferred ? null : kick });
        if (deferred)
            Begin(new StateTask { Kick = kick });
        _slabs.Unpack(psi);
    }

    /// <summary>A separable drift is not begun, since all of it fits in the two sweeps that finish it.</summary>
    [MethodImpl(Hot.Path)]
    public override void Run(in StateTask task)
    {
        if (task.Last is not null)
            _columns.Run(new StateTask { Last = task.Last });
        Begin(task.Next?.Form == DriftForm.Separable ? task with { Next = null } : task);
        if (task.To.IsPresent)
            _slabs.Unpack(task.To);
    }

    public override void Measure(StateView psi, ITally? position, AxisSet axes, ITally spectrum)
    {
        Begin(new StateTask { From = psi, Tally = position, Spectrum = axes });
        Continue(new StateTask { Spectrum = axes, Tally = spectrum });
    }

    /// <summary>The first axis's share of Tψ is made in the working state, and the sweep of the slabs adds all the others.</summary>
    protected override void SumAxes(Complex* psi, Drift energies, IProduct product)
    {
        Begin(new StateTask { From = psi });
        Continue(new StateTask { Last = energies });
        _slabs.Multiply(psi, energies, product);
    }

    private void Begin(in StateTask task)
    {
        _inColumns = false;
        _slabs.Run(task);
    }

    [MethodImpl(Hot.Inline)]
    private void Continue(in StateTask task)
    {
        _inColumns = !_inColumns;
        if (_inColumns)
            _columns.Run(task);
        else
            _slabs.Run(task);
    }
}

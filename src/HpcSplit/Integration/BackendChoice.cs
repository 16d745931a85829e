using HpcSplit.Backends;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Transforms;

namespace HpcSplit.Integration;

/// <summary>The vector width, threads and back end that a plan runs on.</summary>
internal sealed class BackendChoice
{
    // Below this many points in each thread, meeting between sweeps costs more than sharing gains.
    private const int PointsPerThread = 1 << 14;

    private readonly Hamiltonian _hamiltonian;
    private readonly PropagatorOptions _options;

    public BackendChoice(Hamiltonian hamiltonian, PropagatorOptions options)
    {
        _hamiltonian = hamiltonian;
        _options = options;
        Grid grid = hamiltonian.Grid;
        Order = OrderFor(hamiltonian, options);
        bool choosesWidth = options is { VectorWidth: 0, Backend: not Backend.Fftw, Decomposition: null, Precision: Precision.Double };
        int width = choosesWidth ? AxisChoice.BestWidth(Order.Arrange(grid), hamiltonian.Levels) : options.VectorWidth;
        Kernels = Kernels.For(width, options.Precision);

        long slabs = options.Decomposition?.Slabs(Box.Whole(grid, Kernels.Width)).Count[0] ?? grid.Axes[0].Points;
        long length = hamiltonian.Levels * slabs * (grid.Points / grid.Axes[0].Points);
        if (length > int.MaxValue)
            throw new ArgumentException($"A state of {length} values is more than one process can hold, which is {int.MaxValue}.");
        StateLength = (int)length;
        Threads = (int)Math.Clamp(length / PointsPerThread, 1, options.Threads);

        Backend = options.Backend;
        if (Backend == Backend.Auto)
        {
            // The fused path is the faster at every size, unless there are no vectors for it to use.
            bool fftw = Kernels.Width == 1 && options.Decomposition is null && FftwLibrary.IsAvailable;
            Backend = fftw ? Backend.Fftw : Backend.Fused;
        }
    }

    public Kernels Kernels { get; }

    public AxisOrder Order { get; }

    public int StateLength { get; }

    public int Threads { get; }

    public Backend Backend { get; }

    /// <summary>Ranks share out the first axis, and shears and mean fields have their own uses for the first two.</summary>
    public static AxisOrder OrderFor(Hamiltonian hamiltonian, PropagatorOptions options)
    {
        Grid grid = hamiltonian.Grid;
        bool isFree = options is { Backend: not Backend.Fftw, Decomposition: null }
            && hamiltonian.Rotator is null && hamiltonian.Has(Traits.Pointwise);
        return isFree ? AxisChoice.BestOrder(grid, Kernels.For(options.VectorWidth, options.Precision).Width) : AxisOrder.Natural(grid);
    }

    public Stepper Plan(Workspace workspace) => Plan(_hamiltonian.Grid, _hamiltonian.Levels, workspace);

    /// <summary>The same kind of back end for any levels, on a grid of the same shape.</summary>
    public Stepper Plan(Grid grid, int levels, Workspace workspace)
    {
        if (Backend == Backend.Fftw)
            return new FftwStepper(grid, levels, workspace, _options.FftwPlanningLimit, _options.FftwWisdomFile);
        if (grid.Rank == 1)
            return new LineStepper(grid, levels, workspace);
        return new GridStepper(Order.Arrange(grid), levels, workspace, _options.Decomposition, Order);
    }
}

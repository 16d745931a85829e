using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>The transform of a state along some axes, and its inverse: one plan for the periodic axes, and one for the others.</summary>
internal sealed unsafe class FftwTransform : IDisposable
{
    // In place, FFTW must copy or transpose. A second buffer spares it that, which pays while both stay in the cache.
    private const int LargestOutOfPlace = 1 << 14;

    private readonly List<FftwPlan> _forward = [];
    private readonly List<FftwPlan> _backward = [];

    public FftwTransform(Grid grid, int levels, AxisSet axes, Complex* state, FftwEffort effort, Arena arena)
    {
        Gain = GainOf(grid, axes);
        AxisSet periodic = AxisSet.Where(grid.Rank, axis => axes.Has(axis) && grid.Axes[axis].IsPeriodic);
        var walled = new AxisSet(axes.Bits & ~periodic.Bits);
        int[] shape = [.. grid.Axes.Select(axis => axis.Points)];
        bool whole = periodic == AxisSet.All(grid.Rank);
        long length = levels * grid.Points;
        Spectrum = whole && length <= LargestOutOfPlace ? arena.Take<Complex>(length) : state;
        FftwPlan Whole(Complex* from, Complex* to, bool forward) =>
            FftwPlan.Create(shape, levels, from, forward, effort.Threads, effort.Limit, effort.WisdomFile, to);
        FftwPlan Plan(AxisSet along, bool forward) => whole
            ? Whole(forward ? state : Spectrum, forward ? Spectrum : state, forward)
            : FftwPlan.Create(grid, levels, along, state, forward, effort);

        foreach (AxisSet along in (AxisSet[])[periodic, walled])
        {
            if (along.IsEmpty)
                continue;
            _forward.Add(Plan(along, forward: true));
            _backward.Add(Plan(along, forward: false));
        }
    }

    /// <summary>What the way there and back multiplies the state by.</summary>
    public double Gain { get; }

    /// <summary>Where the forward transform leaves the modes, and the backward one takes them.</summary>
    public Complex* Spectrum { get; }

    public int Threads => _forward[0].Threads;

    /// <summary>FFTW's sines and cosines are those of the period that holds the box twice.</summary>
    public static double GainOf(Grid grid, AxisSet axes) =>
        axes.Product(axis => grid.Axes[axis].Points * (grid.Axes[axis].IsPeriodic ? 1.0 : 2));

    /// <summary>What gives a mode the same weight in Σ|ψ|² as it has in a periodic transform.</summary>
    public static double WeightOf(Axis axis, int mode)
    {
        if (axis.IsPeriodic)
            return 1;
        int undoubled = axis.Boundary == Boundary.Wall ? axis.Points - 1 : 0;
        return mode == undoubled ? 0.5 : Math.Sqrt(0.5);
    }

    [MethodImpl(Hot.Inline)]
    public void Forward() => Execute(_forward);

    [MethodImpl(Hot.Inline)]
    public void Backward() => Execute(_backward);

    public void Dispose()
    {
        foreach (FftwPlan plan in _forward.Concat(_backward))
            plan.Dispose();
    }

    [MethodImpl(Hot.Inline)]
    private static void Execute(List<FftwPlan> plans)
    {
        for (int index = 0; index < plans.Count; index++)
            plans[index].Execute();
    }
}

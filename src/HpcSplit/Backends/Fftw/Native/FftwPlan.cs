using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>The threads of a plan, roughly how long it may be measured, and the file that keeps the measurements.</summary>
internal sealed record FftwEffort(int Threads, TimeSpan Limit, string? WisdomFile)
{
    public bool Measures => Limit > TimeSpan.Zero;
}

/// <summary>An unnormalised transform, whose buffers must outlive every <see cref="Execute"/>.</summary>
internal sealed unsafe class FftwPlan : SafeHandle
{
    private const uint Measure = 0;
    private const uint DestroyInput = 1;
    private const uint Estimate = 1 << 6;

    // FFTW_REDFT01, FFTW_REDFT10, FFTW_RODFT01 and FFTW_RODFT10, whose boundaries lie halfway between points.
    private const int FromCosines = 4;
    private const int ToCosines = 5;
    private const int FromSines = 8;
    private const int ToSines = 9;

    private const double NoTimeLimit = -1;

    private readonly delegate* unmanaged<nint, void> _execute;

    private FftwPlan(FftwFunctions fftw, int threads) : base(invalidHandleValue: 0, ownsHandle: true)
    {
        _execute = fftw.Execute;
        Threads = fftw.PlanWithThreads is null ? 1 : threads;
    }

    /// <summary>The threads that it was planned for: 1 where FFTW's threads library is missing.</summary>
    public int Threads { get; }

    public override bool IsInvalid => handle == 0;

    /// <summary>
    /// Plans <paramref name="howMany"/> contiguous arrays in C order. It measures for about <paramref name="limit"/>,
    /// which overwrites <paramref name="data"/>; a limit of zero estimates instead. With a <paramref name="result"/>
    /// the transform goes there, and the data are lost.
    /// </summary>
    public static FftwPlan Create(
        int[] shape, int howMany, Complex* data, bool forward, int threads, TimeSpan limit, string? wisdomFile, Complex* result = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(howMany);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        ArgumentOutOfRangeException.ThrowIfLessThan(limit, TimeSpan.Zero);
        int points = 1;
        foreach (int n in shape)
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(n, nameof(shape));
            points = checked(points * n);
        }

        Complex* to = result == null ? data : result;
        return Create(shape, new FftwEffort(threads, limit, wisdomFile), (fftw, flags) =>
        {
            flags |= to == data ? 0 : DestroyInput;
            fixed (int* n = shape)
                return fftw.PlanManyDft(shape.Length, n, howMany, data, null, 1, points, to, null, 1, points, forward ? -1 : 1, flags);
        });
    }

    /// <summary>Plans some axes of a state, of which all are periodic or none is.</summary>
    public static FftwPlan Create(Grid grid, int levels, AxisSet axes, Complex* data, bool forward, FftwEffort effort)
    {
        // Sines and cosines are real, so the real and imaginary parts are two arrays, and strides count doubles.
        bool real = grid.Axes.Where((_, axis) => axes.Has(axis)).Any(axis => !axis.IsPeriodic);
        nint stride = real ? 2 : 1;
        List<FftwDimension> along = [];
        List<FftwDimension> across = real ? [new(2, 1, 1)] : [];
        List<int> kinds = [];
        for (int axis = grid.Rank - 1; axis >= 0; axis--)
        {
            (axes.Has(axis) ? along : across).Insert(0, new FftwDimension(grid.Axes[axis].Points, stride, stride));
            stride *= grid.Axes[axis].Points;
            if (axes.Has(axis))
                kinds.Insert(0, KindOf(grid.Axes[axis].Boundary, forward));
        }
        across.Insert(0, new FftwDimension(levels, stride, stride));

        return Create([.. along.Select(dimension => (int)dimension.Points)], effort, (fftw, flags) =>
        {
            fixed (FftwDimension* transformed = along.ToArray(), repeated = across.ToArray())
            fixed (int* kind = kinds.ToArray())
            {
                return real
                    ? fftw.PlanReal(along.Count, transformed, across.Count, repeated, data, data, kind, flags)
                    : fftw.PlanComplex(along.Count, transformed, across.Count, repeated, data, data, forward ? -1 : 1, flags);
            }
        });
    }

    /// <summary>Transforms the buffer. It must not race with Dispose: reference counting would cost small grids several percent.</summary>
    [MethodImpl(Hot.Inline)]
    public void Execute()
    {
        ObjectDisposedException.ThrowIf(IsClosed, this);
        _execute(handle);
        GC.KeepAlive(this);
    }

    protected override bool ReleaseHandle()
    {
        FftwPlanner.Destroy(handle);
        return true;
    }

    private static int KindOf(Boundary boundary, bool forward)
    {
        if (boundary == Boundary.Wall)
            return forward ? ToSines : FromSines;
        return forward ? ToCosines : FromCosines;
    }

    private static FftwPlan Create(int[] shape, FftwEffort effort, Func<FftwFunctions, uint, nint> planWithFlags)
    {
        FftwFunctions fftw = FftwLibrary.Functions;
        var plan = new FftwPlan(fftw, effort.Threads);
        using (FftwPlanner.Enter())
        {
            if (effort.WisdomFile is not null)
                FftwWisdom.Load(fftw, effort.WisdomFile);

            // The thread count and the time limit are global, so put them back for a host that uses FFTW itself.
            int hostThreads = fftw.PlannerThreads is null ? 1 : fftw.PlannerThreads();
            Configure(fftw, plan.Threads, effort.Measures ? effort.Limit.TotalSeconds : NoTimeLimit);
            plan.SetHandle(planWithFlags(fftw, effort.Measures ? Measure : Estimate));
            Configure(fftw, hostThreads, NoTimeLimit);

            if (effort.WisdomFile is not null && effort.Measures)
                FftwWisdom.Save(fftw, effort.WisdomFile);
        }
        return plan.IsInvalid
            ? throw new InvalidOperationException($"FFTW could not plan a transform of {string.Join('×', shape)} points.")
            : plan;
    }

    private static void Configure(FftwFunctions fftw, int threads, double seconds)
    {
        if (fftw.PlanWithThreads is not null)
            fftw.PlanWithThreads(threads);
        fftw.SetTimeLimit(seconds);
    }
}

using System.Runtime.InteropServices;

namespace HpcSplit.Backends;

/// <summary>An unnormalised in-place transform of one buffer, which must outlive every <see cref="Execute"/>.</summary>
internal sealed unsafe class FftwPlan : SafeHandle
{
    private const uint Measure = 0, Estimate = 1 << 6;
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
    /// which overwrites <paramref name="data"/>; a limit of zero estimates instead.
    /// </summary>
    public static FftwPlan Create(ReadOnlySpan<int> shape, int howMany, Complex* data, bool forward, int threads, TimeSpan limit, string? wisdomFile)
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

        FftwFunctions fftw = FftwLibrary.Functions;
        var plan = new FftwPlan(fftw, threads);
        bool measure = limit > TimeSpan.Zero;
        using (FftwPlanner.Enter())
        {
            if (wisdomFile is not null)
                FftwWisdom.Load(fftw, wisdomFile);

            // The thread count and the time limit are global, so put them back for a host that uses FFTW itself.
            int hostThreads = fftw.PlannerThreads is null ? 1 : fftw.PlannerThreads();
            Configure(fftw, plan.Threads, measure ? limit.TotalSeconds : NoTimeLimit);
            fixed (int* n = shape)
            {
                plan.SetHandle(fftw.PlanManyDft(
                    shape.Length, n, howMany, data, null, 1, points, data, null, 1, points, forward ? -1 : 1, measure ? Measure : Estimate));
            }
            Configure(fftw, hostThreads, NoTimeLimit);

            if (wisdomFile is not null && measure)
                FftwWisdom.Save(fftw, wisdomFile);
        }
        return plan.IsInvalid
            ? throw new InvalidOperationException($"FFTW could not plan a transform of {string.Join('×', shape.ToArray())} points.")
            : plan;
    }

    /// <summary>Transforms the buffer. It must not race with Dispose: reference counting would cost small grids several percent.</summary>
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

    private static void Configure(FftwFunctions fftw, int threads, double seconds)
    {
        if (fftw.PlanWithThreads is not null)
            fftw.PlanWithThreads(threads);
        fftw.SetTimeLimit(seconds);
    }
}

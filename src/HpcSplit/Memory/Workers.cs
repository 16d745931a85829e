using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>
/// Persistent threads that share out numbered units of work; the caller is worker 0. Each worker starts on its own
/// range, which keeps its cache warm from sweep to sweep, and then helps the others, so a descheduled one delays nobody.
/// </summary>
internal sealed class Workers : IDisposable
{
    // Longer than the gap between two sweeps, and short enough to be invisible when idle.
    private static readonly long SpinTicks = Stopwatch.Frequency / 5000;
    private const int Open = 1 << 30, Spacing = 32;

    private readonly Thread[] _threads;
    private readonly SemaphoreSlim _wake = new(0);
    private readonly int[] _next;
    private Action<int, int>? _job;
    private ExceptionDispatchInfo? _failure;
    private int _units, _epoch, _sleepers;

    // Open while a job may be joined, plus the number of threads that are in it.
    private int _gate;
    private volatile bool _stopped;

    public Workers(int count)
    {
        Count = count;
        _next = new int[(count + 1) * Spacing];
        _threads = new Thread[count - 1];
        for (int i = 1; i < count; i++)
        {
            int worker = i;
            _threads[i - 1] = new Thread(() => Serve(worker)) { IsBackground = true, Name = "HpcSplit worker" };
            _threads[i - 1].Start();
        }
    }

    public int Count { get; }

    /// <summary>Calls job(unit, worker) once for each unit, and rethrows the first exception of any worker.</summary>
    [MethodImpl(Hot.Path)]
    public void For(int units, Action<int, int> job)
    {
        if (Count == 1 || units <= 1)
        {
            for (int unit = 0; unit < units; unit++)
                job(unit, 0);
            return;
        }
        _job = job;
        _units = units;
        for (int worker = 0; worker < Count; worker++)
            Next(worker) = FirstUnit(worker);
        Interlocked.Add(ref _gate, Open);
        Interlocked.Increment(ref _epoch);
        WakeSleepers();
        Work(0);
        Interlocked.Add(ref _gate, -Open);
        for (int spins = 0; Volatile.Read(ref _gate) != 0; spins++)
            Pause(spins);

        // The threads must not keep an abandoned plan alive.
        _job = null;
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    /// <summary>Tells the threads to end, without waiting: a finalizer may call it.</summary>
    public void Stop()
    {
        _stopped = true;
        Interlocked.Increment(ref _epoch);
        WakeSleepers();
    }

    public void Dispose()
    {
        Stop();
        foreach (Thread thread in _threads)
            thread.Join();
        _wake.Dispose();
    }

    private static void Pause(int spins)
    {
        if (spins % 64 == 63)
            Thread.Yield();
        else
            Thread.SpinWait(1);
    }

    private ref int Next(int worker) => ref _next[(worker + 1) * Spacing];

    private int FirstUnit(int worker) => (int)((long)_units * worker / Count);

    private void WakeSleepers()
    {
        if (Volatile.Read(ref _sleepers) > 0)
            _wake.Release(Interlocked.Exchange(ref _sleepers, 0));
    }

    [MethodImpl(Hot.Path)]
    private void Serve(int worker)
    {
        for (int seen = 0; !_stopped;)
        {
            long deadline = Stopwatch.GetTimestamp() + SpinTicks;
            for (int spins = 0; Volatile.Read(ref _epoch) == seen && Stopwatch.GetTimestamp() < deadline; spins++)
                Pause(spins);
            if (Volatile.Read(ref _epoch) == seen)
            {
                // If a job slips in here, the count left behind only causes one needless wake-up.
                Interlocked.Increment(ref _sleepers);
                if (Volatile.Read(ref _epoch) == seen)
                    _wake.Wait();
                continue;
            }
            seen = Volatile.Read(ref _epoch);
            if (Interlocked.Increment(ref _gate) >= Open)
                Work(worker);
            Interlocked.Decrement(ref _gate);
        }
    }

    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private void Work(int worker)
    {
        try
        {
            for (int offset = 0; offset < Count; offset++)
            {
                int owner = (worker + offset) % Count, end = FirstUnit(owner + 1), unit;
                while (Volatile.Read(ref _failure) is null && (unit = Interlocked.Increment(ref Next(owner)) - 1) < end)
                    _job!(unit, worker);
            }
        }
        catch (Exception failure)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        }
    }
}

using System.Collections.Concurrent;

namespace HpcSplit.Backends;

/// <summary>The process-wide lock on FFTW's planner, which planning, destroying and wisdom all need.</summary>
internal static unsafe class FftwPlanner
{
    private static readonly Lock s_gate = new();
    private static readonly ConcurrentQueue<nint> s_discarded = new();

    /// <summary>Holds the lock until the result is disposed.</summary>
    public static Scope Enter()
    {
        s_gate.Enter();
        return default;
    }

    /// <summary>
    /// Destroys the plan now, or leaves that to whoever holds the lock. Planning can take seconds, for which the
    /// finalizer thread must not wait.
    /// </summary>
    public static void Destroy(nint plan)
    {
        s_discarded.Enqueue(plan);
        DestroyDiscarded();
    }

    // Everybody looks at the queue after leaving the lock, so no plan is left behind.
    private static void DestroyDiscarded()
    {
        while (!s_discarded.IsEmpty && s_gate.TryEnter())
        {
            try
            {
                while (s_discarded.TryDequeue(out nint plan))
                    FftwLibrary.Functions.DestroyPlan(plan);
            }
            finally
            {
                s_gate.Exit();
            }
        }
    }

    internal readonly struct Scope : IDisposable
    {
        public void Dispose()
        {
            s_gate.Exit();
            DestroyDiscarded();
        }
    }
}

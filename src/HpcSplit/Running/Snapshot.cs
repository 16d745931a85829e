namespace HpcSplit.Running;

/// <summary>The state of a run at one time, with nothing measured.</summary>
internal readonly ref struct Snapshot
{
    /// <summary>The place among the snapshots, from 0 at step 0.</summary>
    public long Index { get; init; }

    /// <summary>The time.</summary>
    public double Time { get; init; }

    /// <summary>The caller's own state, not a copy.</summary>
    public ReadOnlySpan<Complex> State { get; init; }
}

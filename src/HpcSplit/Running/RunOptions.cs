using HpcSplit.Running;

namespace HpcSplit;

/// <summary>What a run reports on its way, and how it is stopped. Callbacks run on the caller's thread. Immutable.</summary>
public sealed record RunOptions
{
    /// <summary>Samples after the one at step 0, spread evenly and at most one for each step; 1 by default, at the end.</summary>
    public long Samples { get; init => field = AtLeast(1, value); } = 1;

    /// <summary>If positive, replaces <see cref="Samples"/> with a sample every so many steps, and one at the end.</summary>
    public long SampleEvery { get; init => field = AtLeast(0, value); }

    /// <summary>Receives each sample.</summary>
    public Action<Sample>? OnSample { get; init; }

    /// <summary>
    /// Receives the share of the steps that is done, at every pause after step 0 and after that step's sample.
    /// The state and <see cref="Propagator.StepIndex"/> at that moment are all that a checkpoint needs.
    /// </summary>
    public Action<double>? OnProgress { get; init; }

    /// <summary>Stops the run at its next pause.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Snapshots after the one at step 0, spread like the samples; 0 by default, for none at all.</summary>
    internal long Snapshots { get; init => field = AtLeast(0, value); }

    /// <summary>Fixed steps pause about this often at least, where that costs little; 1 by default.</summary>
    internal long Pauses { get; init => field = AtLeast(1, value); } = 1;

    /// <summary>Receives each snapshot, after the sample of the same step.</summary>
    internal Action<Snapshot>? OnSnapshot { get; init; }

    private static long AtLeast(long least, long value) =>
        value >= least ? value : throw new ArgumentOutOfRangeException(nameof(value), $"The count must be at least {least}, not {value}.");
}

namespace HpcSplit.Running;

/// <summary>When a leg gives its samples and snapshots, which is known before it runs.</summary>
internal abstract class Outputs
{
    /// <summary>The samples after the one at the start that are <see cref="SampleSpacing"/> apart, for a spectrum.</summary>
    public abstract long EvenSamples { get; }

    public abstract double SampleSpacing { get; }

    /// <summary>The snapshots after the one at the start, if there are any.</summary>
    public abstract long Snapshots { get; }

    public abstract double TimeOfSnapshot(long index);

    /// <summary>The steps before a snapshot; NaN where they are not known in advance.</summary>
    public virtual double StepOfSnapshot(long index) => double.NaN;
}

namespace HpcSplit.Running;

/// <summary>
/// The steps at which a run pauses. Where a call of Advance ends affects the rounding, so the pauses follow from the
/// problem alone, never from the clock or the threads: a run that continues from a pause gives the same bits.
/// </summary>
internal sealed class Timetable
{
    /// <summary>Entering and leaving Advance costs up to about a stage.</summary>
    private const long FewestStages = 32;

    /// <summary>Longer stretches would save nothing measurable.</summary>
    private const long MostStages = 4096;

    /// <summary>State values times stages in about a tenth of a second.</summary>
    private const long WorkOfAStretch = 1 << 26;

    /// <summary>A pause that was asked for comes after this many stages at the soonest, unless the state is small.</summary>
    private const long CheapStretch = 512;

    private const long SmallState = 1 << 12;

    /// <summary>Each pause runs the inverse processor, so a stretch is at least this many times as long as that.</summary>
    private const long StretchPerProcessor = 32;

    private readonly long _stride;

    public Timetable(long steps, RunOptions options, int stages, long stateLength, int processorPairs = 0)
    {
        Steps = steps;
        Samples = options.SampleEvery > 0 ? Ticks.Every(options.SampleEvery, steps) : Ticks.Dividing(steps, options.Samples);
        Snapshots = Ticks.Dividing(steps, options.Snapshots);
        _stride = (Math.Clamp(WorkOfAStretch / stateLength, FewestStages, MostStages) + stages - 1) / stages;
        long shortest = stateLength > SmallState ? CheapStretch / stages : 1;
        _stride = Math.Min(_stride, Math.Max(steps / options.Pauses, Math.Max(shortest, 1)));
        _stride = Math.Max(_stride, StretchPerProcessor * processorPairs / stages);
    }

    public long Steps { get; }

    public Ticks Samples { get; }

    public Ticks Snapshots { get; }

    /// <summary>The first pause after a step. The gap between two samples or snapshots is cut into equal stretches.</summary>
    public long After(long step)
    {
        long sample = Samples.IndexAt(step), snapshot = Snapshots.IndexAt(step);
        long from = Math.Max(Samples[sample], Snapshots[snapshot]), gap = Math.Min(Samples[sample + 1], Snapshots[snapshot + 1]) - from;
        var stretches = Ticks.Dividing(gap, gap / _stride);
        return from + stretches[stretches.IndexAt(step - from) + 1];
    }
}

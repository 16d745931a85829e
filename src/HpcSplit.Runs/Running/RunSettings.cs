namespace HpcSplit.Runs;

/// <summary>All that a run is told beside its problem. Only the root's callbacks are called.</summary>
internal sealed record RunSettings
{
    /// <summary>The run folder. By default it is a new one under runs/, or the latest of those on resuming.</summary>
    public string? Out { get; init; }

    public bool Resume { get; init; }

    public bool Force { get; init; }

    public PropagatorOptions Engine { get; init; } = new();

    public ProcessGroup Group { get; init; } = new SingleProcess();

    public CancellationToken Cancellation { get; init; }

    /// <summary>False only to measure what the audit costs, and to show that it changes no result.</summary>
    public bool Audits { get; init; } = RunAudit.IsOn;

    /// <summary>Whether the summary describes the problem, which only a run that can be resumed needs.</summary>
    public bool Describes { get; init; } = true;

    public Action<string>? OnNote { get; init; }

    public Action<string>? OnWarning { get; init; }

    /// <summary>Told of each trial run while the steps for a tolerance are sought.</summary>
    public Action<string>? OnTrial { get; init; }

    /// <summary>Called at every pause, with the same object each time.</summary>
    public Action<RunSummary>? OnProgress { get; init; }

    public void Note(string text)
    {
        if (Group.IsRoot)
            OnNote?.Invoke(text);
    }

    public void Warn(string text)
    {
        if (Group.IsRoot)
            OnWarning?.Invoke(text);
    }

    /// <summary>Warns and keeps the warning with its word from <see cref="Analysis.Causes"/>, once in the whole run.</summary>
    public void Warn(RunSummary summary, string cause, string text)
    {
        if (summary.Warnings.Contains(text))
            return;
        summary.Warnings.Add(text);
        summary.Causes.Add(cause);
        Warn(text);
    }

    public void Trial(string text)
    {
        if (Group.IsRoot)
            OnTrial?.Invoke(text);
    }

    public void Progress(RunSummary summary)
    {
        if (Group.IsRoot)
            OnProgress?.Invoke(summary);
    }
}

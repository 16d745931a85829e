namespace HpcSplit.Runs;

/// <summary>What all work on a problem can be told. Immutable.</summary>
public abstract record WorkOptions
{
    internal const int MaxThreads = 1024, MaxPlanningSeconds = 86400;

    private protected WorkOptions() { }

    /// <summary>
    /// The back end, threads, table budget and FFTW's planning; all cores by default. The start time, the precision and the
    /// observables are the problem's.
    /// </summary>
    public PropagatorOptions Engine
    {
        get;
        init => field = (value ?? throw new ArgumentNullException(nameof(value))) with
        {
            StartTime = 0,
            Precision = Precision.Double,
            Observables = [],
        };
    } = new() { Threads = Environment.ProcessorCount };

    /// <summary>Is told what is being done and the share of it that is done, from any thread but one at a time.</summary>
    public Action<string, double>? OnProgress { get; init; }

    /// <summary>Is told each warning as it arises. The result has them too.</summary>
    public Action<string>? OnWarning { get; init; }

    /// <summary>Is told each remark as it arises. The result has them too.</summary>
    public Action<string>? OnNote { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>. A run with a folder saves a checkpoint first.</summary>
    public CancellationToken Cancellation { get; init; }
}

/// <summary>Work whose results can also go into a folder. Immutable.</summary>
public abstract record FolderOptions : WorkOptions
{
    private protected FolderOptions() { }

    /// <summary>The folder for the command's files, without its pictures. By default nothing is written.</summary>
    public string? Folder { get; init; }

    /// <summary>Whether earlier results in the folder may be overwritten.</summary>
    public bool Force { get; init; }
}

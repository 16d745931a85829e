namespace HpcSplit.Runs;

/// <summary>Keeps a run's results on disk as they come. Only the root holds the series.</summary>
internal sealed class FolderStore(Problem problem, RunFolder folder, LocalState state) : ICheckpointStore, IDisposable
{
    private readonly ProcessGroup _group = state.Group;
    private readonly OverlapWithStart? _overlap = problem.Output.Autocorrelation ? new OverlapWithStart(state, folder.Initial) : null;
    private SeriesWriter? _series;
    private long _firstUnsynced = long.MaxValue, _lastSnapshot = -1;

    public RunFolder Folder => folder;

    public SeriesMark Mark => _series?.Mark ?? default;

    public bool IsFull => _series is { IsFull: true };

    public void Open(SeriesMark mark, IReadOnlyList<string> columns) =>
        _group.OnRoot(() => _series = SeriesWriter.Open(folder.Series, mark, columns));

    public void Abandon() => _group.OnRoot(() =>
    {
        // The checkpoints rely on the series, so they must be gone for good before it is cut.
        folder.DeleteCheckpoints();
        folder.SyncNames();
        _series!.Dispose();
    });

    public void Add(ReadOnlySpan<double> row) => _series?.Add(row);

    public void Flush() => _group.OnRoot(() => _series!.Flush());

    public Complex Overlap() => _overlap!.Measure();

    public void SaveSnapshot(long number, double time)
    {
        _lastSnapshot = number;
        _firstUnsynced = Math.Min(_firstUnsynced, number);
        state.Save(folder.Snapshot(number), precision: problem.Precision);
    }

    public void SaveFinal() => state.Save(folder.Final, precision: problem.Precision);

    public void Save(Checkpoint checkpoint, LocalState? companion, Action whenWhole)
    {
        void Complete(string partial)
        {
            Sync();
            checkpoint.AppendTo(partial);
            folder.InstallCheckpoint(partial);
        }

        state.Save(folder.Checkpoint, Complete, companion);
        whenWhole();
        _group.OnRoot(folder.SyncNames);
        _group.OnRoot(() => folder.SaveProgress(checkpoint.Summary));
    }

    /// <summary>Keeps the rows that a failed run still holds, if the disk takes them. Not collective.</summary>
    public void Salvage() => _series?.Flush();

    /// <summary>Waits until the results so far would survive a loss of power. For the root alone.</summary>
    public void Sync()
    {
        _series!.Sync();
        for (; _firstUnsynced <= _lastSnapshot; _firstUnsynced++)
            AtomicFile.Sync(folder.Snapshot(_firstUnsynced));
        foreach (string path in (string[])[folder.Problem, folder.SnapshotTimes, folder.Final, folder.Spectrum])
            AtomicFile.Sync(path);
    }

    public void Dispose()
    {
        _series?.Dispose();
        _overlap?.Dispose();
    }
}

using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The names of the files in a run folder, and the order in which they change hands.</summary>
internal sealed class RunFolder(string path)
{
    private static readonly string[] Results =
    [
        "series.csv", "final.npy", "initial.npy", "spectrum.csv", "sweep.csv", "ensemble.csv", "run.h5",
        "errors.png", "observables.png", "density.png", "momentum.png", "spacetime.png", "spectrum.png", "sweep.png",
        "animation.gif", "report.html",
    ];

    private bool _hasSyncedParent;

    public string Path { get; } = path;

    public string Summary => PathOf("summary.json");

    public string Problem => PathOf("problem.toml");

    public string Series => PathOf("series.csv");

    public string Final => PathOf("final.npy");

    /// <summary>Kept for the autocorrelation, so that memory holds only one state.</summary>
    public string Initial => PathOf("initial.npy");

    public string Spectrum => PathOf("spectrum.csv");

    public string Sweep => PathOf("sweep.csv");

    public string Ensemble => PathOf("ensemble.csv");

    public string SweepCheckpoint => PathOf("checkpoint.json");

    public string Export => PathOf("run.h5");

    public string Animation => PathOf("animation.gif");

    public string Report => PathOf("report.html");

    public string Checkpoint => PathOf("checkpoint.npy");

    public string PreviousCheckpoint => PathOf("checkpoint.previous.npy");

    public string Snapshots => PathOf("snapshots");

    public string SnapshotTimes => System.IO.Path.Combine(Snapshots, "times.csv");

    public bool HasCheckpoint => File.Exists(Checkpoint) || File.Exists(PreviousCheckpoint) || File.Exists(SweepCheckpoint);

    /// <summary>The names that a run would overwrite. Other files, such as a batch job's log, are never touched.</summary>
    public string[] Taken => Array.FindAll(
        [Summary, Problem, PathOf(InputFiles.Folder), Snapshots, Checkpoint, PreviousCheckpoint, SweepCheckpoint,
        .. Results.Select(PathOf)],
        System.IO.Path.Exists);

    public static string SnapshotName(long index) => $"{index:D6}.npy";

    public string Snapshot(long index) => System.IO.Path.Combine(Snapshots, SnapshotName(index));

    public string PathOf(string name) => System.IO.Path.Combine(Path, name);

    /// <summary>Waits until the names of all files, and of the folder itself, would survive a loss of power.</summary>
    public void SyncNames()
    {
        Disk.SyncFolder(Snapshots);
        Disk.SyncFolder(PathOf(InputFiles.Folder));
        Disk.SyncFolder(Path);
        if (!_hasSyncedParent)
            Disk.SyncFolder(Directory.GetParent(System.IO.Path.TrimEndingDirectorySeparator(Path))?.FullName);
        _hasSyncedParent = true;
    }

    /// <summary>Makes room for a new checkpoint, once the files that it relies on have their names for good.</summary>
    public void SetCheckpointAside()
    {
        SyncNames();
        if (File.Exists(Checkpoint))
            Disk.Rename(Checkpoint, PreviousCheckpoint);
    }

    /// <summary>
    /// Saves the last summary, which is the commit: the checkpoints go only once it says that the run has ended. If it is
    /// <paramref name="durable"/>, the disk gets the results' names, the summary and the deletions in that order.
    /// </summary>
    public void Commit(RunSummary summary, bool durable)
    {
        if (durable)
            SyncNames();
        summary.Save(Summary, durable);
        if (durable)
            Disk.SyncFolder(Path);
        if (summary.Status != RunStatus.Interrupted)
            DeleteCheckpoints();
    }

    public void DeleteCheckpoints()
    {
        File.Delete(PreviousCheckpoint);
        File.Delete(Checkpoint);
        File.Delete(Checkpoint + AtomicFile.Partial);
        File.Delete(SweepCheckpoint);
        File.Delete(SweepCheckpoint + AtomicFile.Partial);
    }

    /// <summary>Deletes what an earlier run computed, so that none of it can pass for the new run's.</summary>
    public void DeleteResults()
    {
        foreach (string name in Results)
        {
            File.Delete(PathOf(name));
            File.Delete(PathOf(name) + AtomicFile.Partial);
        }
        if (!Directory.Exists(Snapshots))
            return;
        foreach (string file in Directory.EnumerateFiles(Snapshots))
        {
            string name = System.IO.Path.GetFileName(file).Replace(AtomicFile.Partial, "", StringComparison.Ordinal);
            if (name == "times.csv"
                || (long.TryParse(System.IO.Path.GetFileNameWithoutExtension(name), out long index) && name == SnapshotName(index)))
                File.Delete(file);
        }
        if (!Directory.EnumerateFileSystemEntries(Snapshots).Any())
            Directory.Delete(Snapshots);
    }
}

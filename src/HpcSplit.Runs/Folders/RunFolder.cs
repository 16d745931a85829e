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

    /// <summary>The checkpoints that a single run may have, newest first.</summary>
    public string[] Checkpoints => [Next(Checkpoint), Checkpoint, PreviousCheckpoint];

    /// <summary>Those of a sweep, likewise.</summary>
    public string[] SweepCheckpoints => [Next(SweepCheckpoint), SweepCheckpoint];

    public bool HasCheckpoint => AllCheckpoints.Any(File.Exists);

    private string[] AllCheckpoints => [.. Checkpoints, .. SweepCheckpoints];

    /// <summary>The names that a run would overwrite. Other files, such as a batch job's log, are never touched.</summary>
    public string[] Taken => Array.FindAll(
        [Summary, Problem, PathOf(InputFiles.Folder), Snapshots, .. AllCheckpoints, .. Results.Select(PathOf)],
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

    /// <summary>Gives a whole checkpoint its name, once the files that it relies on have theirs for good, and keeps the last one.</summary>
    public void InstallCheckpoint(string partial)
    {
        SyncNames();
        if (File.Exists(Checkpoint))
            Disk.UnlessHeld(() => Disk.Rename(Checkpoint, PreviousCheckpoint));
        Install(partial, Checkpoint);
    }

    /// <summary>Gives a whole checkpoint this name, or the name beside it while a reader holds that file.</summary>
    public static void Install(string partial, string path)
    {
        if (Disk.UnlessHeld(() => Disk.Rename(partial, path)))
            Disk.UnlessHeld(() => Disk.Delete(Next(path)));
        else
            Disk.Rename(partial, Next(path));
    }

    /// <summary>Saves the summary of a run that is not at its end. If a reader prevents that, the old one is only late.</summary>
    public void SaveProgress(RunSummary summary, bool toDisk = false) => Disk.UnlessHeld(() => summary.Save(Summary, toDisk));

    /// <summary>
    /// Saves the last summary, which is the commit: the checkpoints go only once it says that the run has ended. If it is
    /// <paramref name="durable"/>, the disk gets the results' names, the summary and the deletions in that order.
    /// </summary>
    public void Commit(RunSummary summary, bool durable)
    {
        if (durable)
            SyncNames();
        bool hasEnded = summary.Status != RunStatus.Interrupted;
        if (hasEnded)
            summary.Save(Summary, durable);
        else
            SaveProgress(summary, durable);
        if (durable)
            Disk.SyncFolder(Path);

        // Beside the summary of a run that has ended, a checkpoint that stays is never used.
        if (hasEnded)
            Array.ForEach(CheckpointFiles(), file => Disk.UnlessHeld(() => Disk.Delete(file)));
    }

    public void DeleteCheckpoints() => Array.ForEach(CheckpointFiles(), Disk.Delete);

    /// <summary>Deletes what an earlier run computed, so that none of it can pass for the new run's.</summary>
    public void DeleteResults()
    {
        foreach (string name in Results)
        {
            Disk.Delete(PathOf(name));
            Disk.Delete(PathOf(name) + AtomicFile.Partial);
        }
        if (!Directory.Exists(Snapshots))
            return;
        foreach (string file in Directory.EnumerateFiles(Snapshots))
        {
            string name = System.IO.Path.GetFileName(file).Replace(AtomicFile.Partial, "", StringComparison.Ordinal);
            if (name == "times.csv"
                || (long.TryParse(System.IO.Path.GetFileNameWithoutExtension(name), out long index) && name == SnapshotName(index)))
                Disk.Delete(file);
        }
        if (!Directory.EnumerateFileSystemEntries(Snapshots).Any())
            Directory.Delete(Snapshots);
    }

    private static string Next(string checkpoint) =>
        System.IO.Path.ChangeExtension(checkpoint, ".next" + System.IO.Path.GetExtension(checkpoint));

    /// <summary>Oldest first, so that a kill between two deletions leaves the newest.</summary>
    private string[] CheckpointFiles() =>
        [.. Enumerable.Reverse(AllCheckpoints), Checkpoint + AtomicFile.Partial, SweepCheckpoint + AtomicFile.Partial];
}

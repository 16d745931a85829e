using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The root's changes to the folder before the first step, in an order that survives a kill between any two.</summary>
internal sealed class FolderPreparation(RunFolder folder, Problem problem, RunSettings settings, RunSummary summary, Outputs outputs)
{
    /// <summary>Asking the system costs a few milliseconds, which small runs need not spend.</summary>
    private const double SpaceWorthChecking = 1 << 26;

    private bool HasSnapshots => problem.Output.Snapshots > 0;

    /// <summary>Once the new summary is in place, the folder belongs to this run.</summary>
    public void TakeOver(bool resuming, List<string> damagedCheckpoints)
    {
        bool hadCheckpoint = folder.HasCheckpoint;
        if (!resuming)
            folder.DeleteCheckpoints();

        // Another run's checkpoint must not come back after a loss of power.
        if (!resuming && hadCheckpoint)
            Disk.SyncFolder(folder.Path);
        damagedCheckpoints.ForEach(File.Delete);
        summary.Save(folder.Summary, toDisk: false);
    }

    public void Furnish(bool resuming)
    {
        // Saving comes first, because an input file may be one of the old results.
        if (!resuming || !File.Exists(folder.Problem))
            problem.Save(folder.Path);
        if (!resuming)
        {
            folder.DeleteResults();
            WarnOfLittleSpace();
        }
        if (!HasSnapshots)
            return;
        Directory.CreateDirectory(folder.Snapshots);
        SeriesWriter.WriteTable(
            folder.SnapshotTimes, ["index", "step", "t"], outputs.Snapshots + 1, k => [k, outputs.StepOfSnapshot(k), outputs.TimeOfSnapshot(k)]);
        if (resuming)
            WarnOfMissingSnapshots();
    }

    private void WarnOfMissingSnapshots()
    {
        long missing = 0;
        for (long index = 0; index <= outputs.Snapshots && IsPast(outputs.TimeOfSnapshot(index)); index++)
            missing += File.Exists(folder.Snapshot(index)) ? 0 : 1;
        if (missing > 0)
            settings.Warn($"{folder.Snapshots} lacks {missing} of the snapshots from before the checkpoint. They are not computed again.");
    }

    private bool IsPast(double time) => summary.Step > 0 ? time <= summary.Time : time >= summary.Time;

    private void WarnOfLittleSpace()
    {
        // Two checkpoints stay while a third, or the final state, is written.
        double states = 3 + (HasSnapshots ? outputs.Snapshots + 1 : 0) + (problem.Output.Autocorrelation ? 1 : 0);
        double needed = states * problem.StateLength * 2 * sizeof(double);
        if (needed < SpaceWorthChecking || Path.GetFullPath(folder.Path).StartsWith(@"\\", StringComparison.Ordinal))
            return;
        long free = new DriveInfo(Path.GetFullPath(folder.Path)).AvailableFreeSpace;
        if (free < needed)
            settings.Warn($"The states and checkpoints of this run can take {Wording.Bytes(needed)}, and the disk has {Wording.Bytes(free)} free.");
    }
}

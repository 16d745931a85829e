using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The root's changes to the folder around the stepping, in an order that survives a kill between any two.</summary>
internal sealed class FolderPreparation(RunFolder folder, Problem problem, RunSettings settings, RunSummary summary)
{
    /// <summary>Asking the system costs a few milliseconds, which small runs need not spend.</summary>
    private const double SpaceWorthChecking = 1 << 26;

    private static readonly string[] TimesColumns = ["index", "step", "t"];

    /// <summary>The length of times.csv after the episodes so far; null until one has been planned.</summary>
    private long? _timesBytes;

    /// <summary>Takes the folder over and does the work in it. A failure is kept in the summary before it is thrown. Collective.</summary>
    /// <param name="resuming">Whether the work continues from a checkpoint.</param>
    /// <param name="damagedCheckpoints">Files to delete.</param>
    /// <param name="wayOn">What is left for the user after a failure.</param>
    /// <param name="salvage">Keeps what the failed work still holds.</param>
    /// <param name="work">The run.</param>
    public RunSummary Hold(bool resuming, List<string> damagedCheckpoints, Func<string> wayOn, Action salvage, Action work)
    {
        bool ours = false;
        try
        {
            settings.Group.OnRoot(() => TakeOver(resuming, damagedCheckpoints));
            ours = true;
            settings.Group.OnRoot(() => Furnish(resuming));
            work();
            return summary;
        }
        catch (Exception failure)
        {
            bool isOfDisk = failure is IOException or UnauthorizedAccessException;
            string message = isOfDisk ? $"{WriteFailure.Describe(failure, folder.Path)} {wayOn()}" : failure.Message;
            if (ours && settings.Group.IsRoot)
                RecordFailure(salvage, message);
            if (isOfDisk)
                throw new IOException(message, failure);
            throw;
        }
    }

    /// <summary>Lists the times of an episode's snapshots, after those of the earlier ones.</summary>
    public void PlanSnapshots(Passage passage, bool isResumed)
    {
        if (problem.Output.Snapshots == 0)
            return;
        Outputs outputs = passage.Integrator.Outputs;
        double[] Row(long index) =>
            [passage.NumberOfSnapshot(index), passage.EarlierSteps + outputs.StepOfSnapshot(index), outputs.TimeOfSnapshot(index)];
        Directory.CreateDirectory(folder.Snapshots);
        if (passage.EarlierSnapshots == 0)
        {
            SeriesWriter.WriteTable(folder.SnapshotTimes, TimesColumns, passage.Snapshots, Row);
        }
        else
        {
            var mark = new SeriesMark(_timesBytes ?? BytesOfRows(passage.EarlierSnapshots), 0);
            using SeriesWriter times = SeriesWriter.Open(folder.SnapshotTimes, mark, TimesColumns);
            times.AddAll(passage.Snapshots, k => Row(k + passage.FirstOutput));
        }
        _timesBytes = new FileInfo(folder.SnapshotTimes).Length;
        if (isResumed)
            WarnOfMissingSnapshots(passage);
    }

    /// <summary>Once the new summary is in place, the folder belongs to this run.</summary>
    private void TakeOver(bool resuming, List<string> damagedCheckpoints)
    {
        bool hadCheckpoint = folder.HasCheckpoint;
        if (!resuming)
            folder.DeleteCheckpoints();

        // Another run's checkpoint must not come back after a loss of power.
        if (!resuming && hadCheckpoint)
            Disk.SyncFolder(folder.Path);
        damagedCheckpoints.ForEach(Disk.Delete);
        if (resuming)
            folder.SaveProgress(summary);
        else
            summary.Save(folder.Summary, toDisk: false);
    }

    private void Furnish(bool resuming)
    {
        // Saving comes first, because an input file may be one of the old results.
        if (!resuming || !File.Exists(folder.Problem))
            problem.Save(folder.Path);
        if (resuming)
            return;
        folder.DeleteResults();
        WarnOfLittleSpace();
    }

    private void RecordFailure(Action salvage, string message)
    {
        try
        {
            summary.Status = RunStatus.Failed;
            summary.Message = message;
            salvage();
            summary.Save(folder.Summary, toDisk: false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The earlier summary stays, and the user hears of the first failure.
        }
    }

    /// <summary>The length of the header of times.csv and so many rows, or of as many whole ones as it still has.</summary>
    private long BytesOfRows(long rows)
    {
        byte[] text = File.Exists(folder.SnapshotTimes) ? File.ReadAllBytes(folder.SnapshotTimes) : [];
        int length = 0;
        for (long line = 0; line <= rows; line++)
            length += text.AsSpan(length).IndexOf((byte)'\n') + 1;
        return length;
    }

    private void WarnOfMissingSnapshots(Passage passage)
    {
        Outputs outputs = passage.Integrator.Outputs;
        long past = 0;
        while (past <= outputs.Snapshots && IsPast(outputs.TimeOfSnapshot(past)))
            past++;
        long missing = 0;
        for (long number = 0; number < passage.NumberOfSnapshot(past); number++)
            missing += File.Exists(folder.Snapshot(number)) ? 0 : 1;
        if (missing > 0)
            settings.Warn($"{folder.Snapshots} lacks {missing} of the snapshots from before the checkpoint. They are not computed again.");
    }

    private bool IsPast(double time) => summary.Step > 0 ? time <= summary.Time : time >= summary.Time;

    private void WarnOfLittleSpace()
    {
        // Two checkpoints stay while a third, or the final state, is written.
        OutputSettings output = problem.Output;
        long snapshots = Math.Min(output.Snapshots, (problem.HasTime ? problem.Time.Steps : null) ?? long.MaxValue);
        double states = problem.Sweep?.Count ?? 3 + (snapshots > 0 ? snapshots + 1 : 0) + (output.Autocorrelation ? 1 : 0);
        double needed = states * problem.StateLength * 2 * sizeof(double);
        if (needed < SpaceWorthChecking || Path.GetFullPath(folder.Path).StartsWith(@"\\", StringComparison.Ordinal))
            return;
        long free = new DriveInfo(Path.GetFullPath(folder.Path)).AvailableFreeSpace;
        if (free < needed)
            settings.Warn(
                $"The states and checkpoints of this run can take {Wording.Bytes(needed)}, and the disk has {Wording.Bytes(free)} free.");
    }
}

namespace HpcSplit.Runs;

/// <summary>Decides what becomes of the run that a folder already holds. Nothing here changes a result.</summary>
internal sealed class EarlierRun(RunFolder folder, Problem problem, RunSettings settings)
{
    private readonly ProcessGroup _group = settings.Group;

    /// <summary>Checkpoints that were passed over. They must go before a new one would push a whole one aside.</summary>
    public List<string> Damaged { get; } = [];

    /// <summary>
    /// Refuses a folder that must not be written to. Returns the summary of a run that has nothing left to do.
    /// Collective.
    /// </summary>
    public RunSummary? Admit()
    {
        string json = "";
        _group.OnRoot(() => json = Finished());
        json = _group.Share(json);
        return json == "" ? null : RunSummary.Parse(json);
    }

    /// <summary>Loads the newest whole checkpoint into the state; null if none was written yet. Collective.</summary>
    public (Checkpoint Record, string Path)? Restore(LocalState state)
    {
        List<string> faults = [];
        foreach (string path in folder.Checkpoints)
        {
            string json = "", fault = "";
            _group.OnRoot(() => (json, fault) = Inspect(path));
            (json, fault) = (_group.Share(json), _group.Share(fault));
            if (json != "")
            {
                Checkpoint checkpoint = Checkpoint.Parse(json);
                fault = LoadState(state, path, checkpoint);
                if (fault == "")
                {
                    faults.ForEach(earlier => settings.Warn($"{earlier} Falling back to the checkpoint before it."));
                    return (checkpoint, path);
                }
            }
            if (fault != "")
            {
                faults.Add(fault);
                Damaged.Add(path);
            }
        }
        return faults.Count == 0 ? null : throw NoneLeft(string.Join(' ', faults));
    }

    /// <summary>The checkpoint of a sweep; null if none was written yet. Collective.</summary>
    public SweepCheckpoint? RestoreSweep()
    {
        string json = "";
        _group.OnRoot(() => json = Array.Find(folder.SweepCheckpoints, File.Exists) is string path ? InspectSweep(path) : "");
        json = _group.Share(json);
        return json == "" ? null : SweepCheckpoint.Parse(json);
    }

    private static InputException NoneLeft(string faults) => new($"{faults} No checkpoint is left to resume from, and nothing was changed. "
        + "To start again, choose another --out, or use --force in place of --resume.");

    private static string Damage(string path, string how) => $"{path} is damaged: {how}.";

    private static string LoadState(LocalState state, string path, Checkpoint checkpoint)
    {
        try
        {
            if (checkpoint.CompanionChecksum is uint checksum)
            {
                CompanionRows.Read(state, path);
                if (state.Checksum() != checksum)
                    return Damage(path, "the checksum of its second state is wrong");
            }
            state.Load(path);
        }
        catch (InputException)
        {
            return Damage(path, "its state cannot be read");
        }
        return state.Checksum() == checkpoint.StateChecksum ? "" : Damage(path, "the checksum of its state is wrong");
    }

    private string Finished()
    {
        // A run writes its summary first, so without one the folder's problem.toml is the user's own.
        bool isInFolder = problem.Path != Location.Memory && Path.GetFullPath(problem.Path) == Path.GetFullPath(folder.Problem);
        if (isInFolder && !File.Exists(folder.Summary) && !folder.HasCheckpoint)
            throw new InputException(
                $"A run in {folder.Path} would replace {problem.Path} with its own copy, which has no comments. Choose another --out.");
        if (settings.Force || folder.Taken is not [string taken, ..])
            return "";
        if (!settings.Resume)
        {
            throw new InputException($"The folder {folder.Path} already holds results, such as {Path.GetFileName(taken)}. "
                + "Choose another --out, continue them with --resume, or overwrite them with --force.");
        }
        try
        {
            string json = File.Exists(folder.Summary) ? File.ReadAllText(folder.Summary) : throw new InvalidDataException();

            // A loss of power in the first seconds of a run leaves an empty summary.
            if (json == "" && !File.Exists(folder.Final))
                return "";
            RunSummary summary = RunSummary.Parse(json);
            RefuseChanges(summary);
            return summary.Status is RunStatus.Done or RunStatus.Diverged ? json : "";
        }
        catch (InvalidDataException)
        {
            // A checkpoint carries a summary of its own.
            return folder.HasCheckpoint ? "" : throw new InputException(
                $"The folder {folder.Path} holds results, but neither a checkpoint nor a run's summary.json, "
                    + "so there is nothing to resume. "
                + "Choose another --out, or use --force in place of --resume to overwrite them.");
        }
    }

    private (string Json, string Fault) Inspect(string path)
    {
        if (!File.Exists(path))
            return ("", "");
        try
        {
            string json = Checkpoint.ReadJson(path);
            Checkpoint checkpoint = Checkpoint.Parse(json);
            RefuseChanges(checkpoint.Summary);
            return checkpoint.Series.Fits(folder.Series)
                ? (json, "")
                : ("", $"{folder.Series} has been cut short or changed since {Path.GetFileName(path)} was written. "
                    + $"That file can still start a new run, as the initial state at t = {checkpoint.Summary.Time}.");
        }
        catch (InvalidDataException damage)
        {
            return ("", Damage(path, damage.Message));
        }
    }

    private string InspectSweep(string path)
    {
        try
        {
            string json = File.ReadAllText(path);
            SweepCheckpoint checkpoint = SweepCheckpoint.Parse(json);
            RefuseChanges(checkpoint.Summary);
            return SweepFiles.Changed(folder, checkpoint) is string changed
                ? throw NoneLeft($"{changed} has been cut short or changed since the checkpoint was written.")
                : json;
        }
        catch (InvalidDataException damage)
        {
            throw NoneLeft(Damage(path, damage.Message));
        }
    }

    private void RefuseChanges(RunSummary earlier)
    {
        if (problem.Differences(earlier.Problem) is { Count: > 0 } differences)
        {
            throw new InputException($"The run in {folder.Path} is of another problem: {string.Join("; ", differences)}. "
                + $"Resume it from {folder.Problem}, or choose another --out.");
        }
    }
}

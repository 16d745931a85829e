namespace HpcSplit.Runs;

/// <summary>A run folder, opened for reading. The run may have ended, stopped, or still be going.</summary>
internal sealed class StoredRun(RunFolder folder, Problem problem, RunSummary summary)
{
    /// <summary>States are read in blocks of whole rows, of about this many values.</summary>
    private const int BlockLength = 1 << 16;

    public RunFolder Folder { get; } = folder;

    public Problem Problem { get; } = problem;

    public RunSummary Summary { get; } = summary;

    /// <summary>The final state, if the run got there.</summary>
    public StoredState? Final => Summary.Status == RunStatus.Done && File.Exists(Folder.Final) ? new(Folder.Final, Summary.Time) : null;

    public bool IsGrowing => Summary.Status is not (RunStatus.Done or RunStatus.Diverged);

    /// <summary>The times at which one entry of a sequence gives way to another.</summary>
    public IEnumerable<double> Boundaries =>
        Problem.HasSequence ? Problem.Episodes.Skip(1).Where(next => !next.IsStill).Select(next => next.Start) : [];

    /// <summary>The Hamiltonian that has brought the state to a time.</summary>
    public Hamiltonian HamiltonianAt(double time) => !Problem.HasSequence ? Problem.Hamiltonian
        : (Problem.Episodes.LastOrDefault(
            episode => (time - episode.Start) * (episode.End - time) >= 0) ?? Problem.Episodes[^1]).Problem.Hamiltonian;

    public static StoredRun Open(string path)
    {
        var folder = new RunFolder(path);
        if (!File.Exists(folder.Summary))
            throw new InputException(Directory.Exists(path)
                ? $"{path} is not a run folder: it has no summary.json."
                : $"There is no folder {path}.");
        try
        {
            RunSummary summary = RunSummary.Parse(File.ReadAllText(folder.Summary));
            Problem problem = ProblemFile.Load(folder.Problem, share: Share.Nothing);
            return problem.Differences(summary.Problem) is { Count: > 0 } differences
                ? throw new InputException($"{folder.Problem} has changed since the run: {string.Join("; ", differences)}.")
                : new StoredRun(folder, problem, summary);
        }
        catch (InvalidDataException damage)
        {
            throw new InputException($"{folder.Summary} cannot be read: {damage.Message}.");
        }
    }

    public SeriesReader OpenSeries() => new(Folder.Series, IsGrowing);

    /// <summary>A warning for each table that another program has saved again. One that cannot be read throws when it is used.</summary>
    public List<string> Doubts()
    {
        List<string> doubts = [];
        foreach (string path in Array.FindAll([Folder.Series, Folder.Spectrum, Folder.SnapshotTimes], File.Exists))
        {
            try
            {
                using SeriesReader table = path == Folder.Series ? OpenSeries() : new SeriesReader(path);
                if (table.Doubt is { } doubt)
                    doubts.Add(doubt);
            }
            catch (InputException)
            {
                // The pictures that do not need this table can still be drawn.
            }
        }
        return doubts;
    }

    /// <summary>The snapshots that are on disk, in order.</summary>
    public IEnumerable<StoredState> Snapshots()
    {
        if (!File.Exists(Folder.SnapshotTimes))
            yield break;
        using var times = new SeriesReader(Folder.SnapshotTimes);
        int index = times.IndexOf("index"), t = times.IndexOf("t");
        foreach (double[] row in times.Rows())
        {
            string path = Folder.Snapshot((long)row[index]);
            if (File.Exists(path))
                yield return new StoredState(path, row[t]);
        }
    }

    /// <summary>A state in blocks of rows of the first axis. A block's array is filled again for the next.</summary>
    public IEnumerable<StateBlock> Blocks(StoredState state, int blockLength = BlockLength)
    {
        using NpyFile file = Npy.Open(state.Path);
        int[] member = state.Member is int index ? [index] : [];
        long[] shape = state.Member is null ? Problem.StateShape : [Problem.Sweep!.Count, .. Problem.StateShape];
        if (!file.Shape.AsSpan().SequenceEqual(shape))
            throw new InputException($"{state.Path} has the shape {Wording.Shape(file.Shape)}, but the run has {Wording.Shape(shape)}.");
        int rows = Problem.Grid.Axes[0].Points;
        long rowLength = Problem.Grid.Points / rows;
        int most = (int)Math.Clamp(blockLength / rowLength, 1, rows);
        Complex[] values = [];
        for (int level = 0; level < Problem.Levels; level++)
        {
            for (int first = 0; first < rows; first += most)
            {
                int count = Math.Min(most, rows - first);
                if (values.Length != count * rowLength)
                    values = new Complex[count * rowLength];
                file.Read(Problem.Levels == 1 ? member : [.. member, level], first, count, values);
                yield return new StateBlock(level, first, count, values);
            }
        }
    }
}

/// <summary>A state's file, and in that of a sweep the member.</summary>
internal sealed record StoredState(string Path, double Time, int? Member = null);

internal readonly record struct StateBlock(int Level, int First, int Count, Complex[] Values);

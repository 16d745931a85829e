namespace HpcSplit.Runs.Tests;

/// <summary>Readers that keep a run's files open. Windows then refuses to replace them, which is acted out elsewhere.</summary>
public sealed class HeldFileTests : IDisposable
{
    /// <summary>How Python and C open a file, and how .NET and spreadsheets do.</summary>
    private const FileShare LikePython = FileShare.ReadWrite, LikeExcel = FileShare.Read;

    private static readonly string[] s_onlyAtStops = ["output.checkpoint_seconds=1e9", "output.snapshots=1"];

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("summary.json", LikePython)]
    [InlineData("summary.json", LikeExcel)]
    [InlineData("checkpoint.npy", LikePython)]
    [InlineData("checkpoint.previous.npy", LikePython)]
    [InlineData("snapshots/000000.npy", LikeExcel)]
    [InlineData("problem.toml", LikeExcel)]
    public void AReaderCostsNoCheckpointAndNoStep(string name, FileShare share)
    {
        Problem problem = _bench.Load(s_onlyAtStops);
        RunFolder folder = _bench.Folder("held");
        StopAt(10, problem);
        StopAt(20, problem);
        long reached;
        using (new Reader(folder.PathOf(name), share))
            reached = StopAt(30, problem).Last;

        Assert.Equal(reached, StopAt(40, problem).First);
        _bench.Resume("held", problem);
        _bench.Run("whole", problem);
        _bench.AssertSameResults("whole", "held");
    }

    [Fact]
    public void AReaderOfASweepsCheckpointCostsNoMember()
    {
        Problem problem = Lab.Parse(Lab.Sweep, "output.checkpoint_seconds=1e9");
        RunFolder folder = _bench.Folder("held");
        StopAt(1, problem);
        using (new Reader(folder.SweepCheckpoint, LikeExcel))
            StopAt(30, problem);

        long[] steps = Array.ConvertAll(folder.SweepCheckpoints, path => SweepCheckpoint.Parse(File.ReadAllText(path)).Summary.StepsDone);
        Assert.True(steps[0] > steps[1]);
        Assert.InRange(StopAt(long.MaxValue, problem).First, steps[0], long.MaxValue);
        _bench.Run("whole", problem);
        _bench.AssertSameResults("whole", "held");
    }

    [Fact]
    public void ARunEndsWhileItsSummaryAndItsCheckpointAreOpen()
    {
        Problem problem = _bench.Load(s_onlyAtStops);
        RunFolder folder = _bench.Interrupt("held", 20, problem);
        using var summary = new Reader(folder.Summary, LikePython);
        using var checkpoint = new Reader(folder.Checkpoint, LikePython);
        string ended = JsonText.Of(_bench.Resume("held", problem).ToJson());
        Assert.Contains(RunStatus.Done, ended);
        Assert.Equal(ended, File.ReadAllText(folder.Summary));
        Assert.Equal(ended, JsonText.Of(_bench.Resume("held", problem).ToJson()));
    }

    [Fact]
    public void AStateIsNeverChangedUnderItsReader()
    {
        string path = _bench.Folder("state.npy").Path;
        File.WriteAllText(path, "old");
        using (new Reader(path, LikePython))
        {
            IOException refusal = Assert.Throws<HeldFileException>(() => AtomicFile.Write(path, draft => File.WriteAllText(draft, "new")));
            Assert.Contains("state.npy' is open in another program", refusal.Message);
        }
        Assert.Equal("old", File.ReadAllText(path));
        Assert.False(File.Exists(path + AtomicFile.Partial));
    }

    /// <summary>Resumes until a step. Returns the first step that the run reports, and the last.</summary>
    private (long First, long Last) StopAt(long step, Problem problem)
    {
        using var stop = new CancellationTokenSource();
        long? first = null;
        void Follow(RunSummary run)
        {
            first ??= run.StepsDone;
            if (run.StepsDone >= step)
                stop.Cancel();
        }

        RunSummary summary = _bench.Run("held", problem, new RunSettings { Resume = true, Cancellation = stop.Token, OnProgress = Follow });
        return (first!.Value, summary.StepsDone);
    }

    private sealed class Reader : IDisposable
    {
        private readonly FileStream _file;
        private readonly string _path;

        public Reader(string path, FileShare share)
        {
            _path = path;
            _file = new FileStream(path, FileMode.Open, FileAccess.Read, share);
            if (!OperatingSystem.IsWindows())
                Disk.Observer += Refuse;
        }

        public void Dispose()
        {
            Disk.Observer -= Refuse;
            _file.Dispose();
        }

        private void Refuse(DiskChange change, string path)
        {
            if (change == DiskChange.Rename && path == _path)
                throw new HeldFileException(path);
        }
    }
}

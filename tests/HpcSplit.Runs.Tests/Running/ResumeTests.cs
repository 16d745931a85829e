namespace HpcSplit.Runs.Tests;

public sealed class ResumeTests : IDisposable
{
    private readonly RunBench _bench = new();

    public ResumeTests() => _bench.Run("whole");

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void ARunThatDiesAfterAnyWriteResumesToTheSameBytes()
    {
        Problem problem = RunShort();

        // The old run of another problem shows that nothing of it survives into the results.
        _bench.Run("dying", _bench.Load("output.snapshots=5", "time.end=1"));
        int copies = 0;
        var group = new Meddler(() => _bench.Copy(_bench.Folder("dying").Path, $"copy{copies++}"));
        _bench.Run("dying", problem, new RunSettings { Force = true, Group = group });
        _bench.AssertSameResults("short", "dying");

        int resumed = 0;
        for (int copy = 0; copy < copies; copy++)
        {
            if (Record.Exception(() => _bench.Resume($"copy{copy}", problem)) is { } refusal)
            {
                Assert.Contains("another problem", refusal.Message);
                Assert.Equal(0, resumed);
                continue;
            }
            _bench.AssertSameResults("short", $"copy{copy}");
            resumed++;
        }
        Assert.True(resumed > 30);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ADiskThatFillsAtAnyWriteLosesNoCheckpoint()
    {
        Problem problem = RunShort();
        int reported = 0;
        for (int fault = 1; ; fault++)
        {
            int writes = 0;
            RunFolder folder = _bench.Folder($"full{fault}");
            var group = new Meddler(() =>
            {
                if (File.Exists(folder.Series) && ++writes == fault)
                    throw DiskFull();
            });
            if (Record.Exception(() => _bench.Run($"full{fault}", problem, new RunSettings { Group = group })) is not { } failure)
                break;
            Assert.Matches("disk .* is full.*--resume", Assert.IsType<IOException>(failure).Message);
            Assert.Empty(Directory.GetFiles(folder.Path, "*" + AtomicFile.Partial, SearchOption.AllDirectories));
            reported += failure.Message.Contains("checkpoint of t = ") ? 1 : 0;
            _bench.Resume($"full{fault}", problem);
            _bench.AssertSameResults("short", $"full{fault}");
        }
        Assert.True(reported > 20);
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public void AFullDiskLeavesNoHalfRow()
    {
        using var disk = new SmallDisk(capacity: 16);
        using var series = new SeriesWriter(disk, default, ["t", "x"]);
        series.Add([0, 0.1]);
        series.Flush();
        series.Add([1, 1.0 / 3]);
        Assert.Throws<IOException>(series.Flush);
        Assert.Equal("t,x\n0,0.1\n"u8.ToArray(), disk.ToArray());
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void EveryFlippedByteAndEveryCutFallsBackToTheCheckpointBefore()
    {
        RunFolder folder = _bench.Interrupt("stopped", 30);
        Problem problem = _bench.Load();
        var state = new LocalState(new SingleProcess(), problem.Grid, 1);
        byte[] whole = File.ReadAllBytes(folder.Checkpoint);
        for (int at = 0; at < whole.Length; at++)
        {
            byte[] flipped = [.. whole];
            flipped[at] ^= (byte)(1 << (at % 8));
            foreach (byte[] damaged in at % 16 == 0 ? [flipped, whole[..at]] : new[] { flipped })
            {
                File.Delete(folder.Checkpoint);
                File.WriteAllBytes(folder.Checkpoint, damaged);
                string warning = "";
                var earlier = new EarlierRun(folder, problem, new RunSettings { OnWarning = text => warning = text });
                Assert.Equal(29, earlier.Restore(state)!.Value.Record.Summary.StepsDone);
                Assert.Matches(@"checkpoint\.npy is damaged: .* Falling back", warning);
            }
        }
        _bench.Resume("stopped");
        _bench.AssertSameResults("whole", "stopped");
    }

    [Theory]
    [InlineData("checkpoint.npy checkpoint.previous.npy", "is damaged")]
    [InlineData("series.csv", "series.csv has been cut short or changed")]
    public void WithNoWholeCheckpointNothingIsChanged(string files, string message)
    {
        RunFolder folder = _bench.Interrupt("stopped", 30);
        foreach (string file in files.Split(' '))
            File.WriteAllBytes(folder.PathOf(file), File.ReadAllBytes(folder.PathOf(file))[..100]);
        AssertRefusedUntouched(folder, message, () => _bench.Resume("stopped"));
    }

    [Fact]
    public void ACheckpointNeedsNoSummaryAndNoInitialState()
    {
        RunFolder folder = _bench.Interrupt("stopped", 30);
        File.WriteAllText(folder.Summary, "{");
        File.Delete(folder.Initial);
        _bench.Resume("stopped", _bench.Load());
        _bench.AssertSameResults("whole", "stopped");
    }

    [Fact]
    public void AChangedProblemOrInputFileIsRefusedByName()
    {
        RunFolder folder = _bench.Interrupt("stopped", 30);
        AssertRefusedUntouched(folder, "time.end was 2 and is now 3", () => _bench.Resume("stopped", _bench.Load("time.end=3")));
        AssertRefusedUntouched(_bench.Folder("whole"), "time.steps", () => _bench.Resume("whole", _bench.Load("time.steps=61")));

        const string FromFile = "system.initial={file='whole/final.npy'}";
        folder = _bench.Interrupt("filed", 30, _bench.Load(FromFile));
        File.Copy(_bench.Folder("whole").Initial, _bench.Folder("whole").Final, overwrite: true);
        AssertRefusedUntouched(folder, "system.initial", () => _bench.Resume("filed", _bench.Load(FromFile)));
        Assert.Equal(RunStatus.Done, _bench.Resume("filed", ProblemFile.Load(folder.Problem)).Status);
    }

    [Fact]
    public void ResumeStartsAfreshAndLeavesAFinishedRunAlone()
    {
        Directory.CreateDirectory(_bench.Folder("new").Path);
        File.WriteAllText(_bench.Folder("new").PathOf("job.log"), "kept");
        _bench.Resume("new");
        var before = RunBench.Contents(_bench.Folder("new").Path);
        Assert.Equal(RunStatus.Done, _bench.Resume("new").Status);
        Assert.Equal(before, RunBench.Contents(_bench.Folder("new").Path));
        Assert.Equal("kept"u8.ToArray(), before["job.log"]);
    }

    [Fact]
    public void ResultsAreOverwrittenOnlyByForceAndAProblemThatRuns()
    {
        RunFolder folder = _bench.Folder("whole");
        AssertRefusedUntouched(folder, "--force", () => _bench.Run("whole"));
        AssertRefusedUntouched(folder, "only one", () => _bench.Run("whole", settings: new RunSettings { Force = true, Resume = true }));
        AssertRefusedUntouched(folder, "cutoff", () => _bench.Run("whole", _bench.Load("system.potential=1/x"), new RunSettings { Force = true }));
        using (OutputFolder.Lock(folder.Path))
            AssertRefusedUntouched(folder, "Another hpcsplit", () => _bench.Run("whole", settings: new RunSettings { Force = true }));
        File.WriteAllText(folder.Summary, File.ReadAllText(folder.Summary).Replace("\"done\"", "\"DONE\""));
        AssertRefusedUntouched(folder, "nothing to resume", () => _bench.Resume("whole"));
        File.Delete(folder.Summary);
        AssertRefusedUntouched(folder, "nothing to resume", () => _bench.Resume("whole"));
    }

    [Fact]
    public void TheUsersOwnProblemFileIsNeverReplaced()
    {
        RunFolder folder = _bench.Folder("own");
        Directory.CreateDirectory(folder.Path);
        File.WriteAllText(folder.Problem, "# My notes\n" + RunBench.Driven);
        AssertRefusedUntouched(folder, "would replace", () => _bench.Run("own", ProblemFile.Load(folder.Problem), new RunSettings { Force = true }));
        AssertRefusedUntouched(folder, "such as problem.toml", () => _bench.Run("own"));
    }

    [Theory]
    [InlineData("time.scheme={a=[1],b=[1]}", "time.scheme={a=[1],b=[1],first='a'}")]
    [InlineData("time.swap=false", "time.swap=true")]
    public void TheOrderOfTheFlowsIsPartOfTheProblem(string one, string other) =>
        Assert.Contains("time.scheme", Assert.Single(_bench.Load(one).Differences(_bench.Load(other).Description)));

    /// <summary>Six steps with a checkpoint after each, since a fault at every write costs the square of their number.</summary>
    private Problem RunShort()
    {
        Problem problem = _bench.Load("time.end=0.2", "time.steps=6");
        _bench.Run("short", problem);
        return problem;
    }

    private static void AssertRefusedUntouched(RunFolder folder, string message, Func<RunSummary> run)
    {
        var before = RunBench.Contents(folder.Path);
        Assert.Contains(message, Assert.Throws<InputException>(run).Message);
        Assert.Equal(before, RunBench.Contents(folder.Path));
    }

    private static IOException DiskFull() => new("No space left on device", OperatingSystem.IsWindows() ? unchecked((int)0x80070070) : 28);

    /// <summary>Every change to the folder goes through the group, so this acts after each of them.</summary>
    private sealed class Meddler(Action afterEach) : SingleProcess
    {
        public override void Together(Action work)
        {
            work();
            afterEach();
        }
    }

    private sealed class SmallDisk(int capacity) : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = Math.Min(buffer.Length, capacity - (int)Position);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length)
                throw DiskFull();
        }
    }
}

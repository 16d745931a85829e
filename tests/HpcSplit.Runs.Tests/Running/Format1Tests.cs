using HpcSplit.Runs.Tests.Inputs;

namespace HpcSplit.Runs.Tests;

/// <summary>The folders in Format1 were written by version 0.1.0. Every later version must open them, so never write them again.</summary>
public sealed class Format1Tests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnInterruptedRunResumesFromEitherCheckpoint(bool previous)
    {
        RunFolder folder = Stored("driven");
        if (previous)
            File.Delete(folder.Checkpoint);
        AssertResumes("driven", fromStep: previous ? 15 : 20);

        // The centre follows x'' + x = sin 2t from rest.
        double[] times = RunBench.Column(folder.Series, "t");
        Assert.Equal(21, times.Length);
        Assert.Equal(times.Select(t => (2 * Math.Sin(t) - Math.Sin(2 * t)) / 3), RunBench.Column(folder.Series, "mean_x"), (a, b) => Math.Abs(a - b) < 1e-7);
        Assert.Empty(_bench.Warnings);
    }

    [Fact]
    public void ACheckpointOfTwoLevelsOnAGridResumes()
    {
        RunFolder folder = Stored("rabi");
        AssertResumes("rabi", fromStep: 3);

        // A plane wave with kinetic energy 3/4, which oscillates between the levels.
        IEnumerable<Complex> exact =
            from level in new Complex[] { Math.Cos(1.4), new(0, -Math.Sin(1.4)) }
            from i in Enumerable.Range(0, 6)
            from j in Enumerable.Range(0, 4)
            select level * Complex.FromPolarCoordinates(1 / Math.Tau, Math.Tau * (i / 6.0 - j / 4.0) - 1.5);
        Assert.Equal(exact, Npy.Read(folder.Final, out _), (a, b) => (a - b).Magnitude < 1e-13);
    }

    [Fact]
    public void AFinishedRunOpensExportsAndIsLeftAlone()
    {
        RunFolder folder = Stored("done");
        var before = RunBench.Contents(folder.Path);
        Assert.Equal(RunStatus.Done, _bench.Resume("done", ProblemFile.Load(folder.Problem)).Status);
        Assert.Equal(before, RunBench.Contents(folder.Path));

        StoredRun run = StoredRun.Open(folder.Path);
        Assert.Equal([0, 10], run.Snapshots().Select(state => state.Time));
        Complex[] psi = run.Blocks(run.Final!).Single().Values;
        Assert.Equal(Math.Cos(10), psi.Select((z, j) => z.Magnitude * z.Magnitude * (-8 + 0.4 * j) * 0.4).Sum(), 1e-7);
        Assert.Equal((21, 2), Hdf5Export.Write(run, folder.Export));
    }

    [Fact]
    public void ALaterFormatIsRefused()
    {
        RunFolder folder = Stored("done");
        File.WriteAllText(folder.Summary, File.ReadAllText(folder.Summary).Replace("\"format\": 1", "\"format\": 2"));
        Desk.Refused(() => StoredRun.Open(folder.Path), "format 2");
        Desk.Refused(() => _bench.Resume("done", ProblemFile.Load(folder.Problem)), "format 2");
    }

    [Theory]
    [InlineData("\n10,", "\n10;", "series.csv:22:")]
    [InlineData("t,norm,", "t,t,", "different names")]
    [InlineData("t,norm,", "norm,", "series.csv:")]
    public void ASeriesThatAnotherProgramSpoiltIsRefused(string old, string replacement, string message)
    {
        RunFolder folder = Stored("done");
        File.WriteAllText(folder.Series, File.ReadAllText(folder.Series).Replace(old, replacement));
        Desk.Refused(() => Hdf5Export.Write(StoredRun.Open(folder.Path), folder.Export), message);
        Assert.Empty(Directory.GetFiles(folder.Path, "run.h5*"));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void ASeriesSavedOnWindowsKeepsItsValues(string encoding)
    {
        RunFolder folder = Stored("done");
        double[] clean = RunBench.Column(folder.Series, "autocorrelation_im");
        File.WriteAllText(folder.Series, File.ReadAllText(folder.Series).ReplaceLineEndings("\r\n"), System.Text.Encoding.GetEncoding(encoding));
        Assert.Equal(clean, RunBench.Column(folder.Series, "autocorrelation_im"));
    }

    private RunFolder Stored(string name)
    {
        _bench.Copy(Path.Combine(Desk.Repository, "tests", "HpcSplit.Runs.Tests", "Running", "Format1", name), name);
        return _bench.Folder(name);
    }

    private void AssertResumes(string name, long fromStep)
    {
        long? first = null;
        var settings = new RunSettings { Resume = true, OnProgress = run => first ??= run.StepsDone };
        Assert.Equal(RunStatus.Done, _bench.Run(name, ProblemFile.Load(_bench.Folder(name).Problem, ["output.checkpoint_seconds=60"]), settings).Status);
        Assert.Equal(fromStep, first);
    }
}

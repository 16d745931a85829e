using HpcSplit.Runs.Tests.Inputs;

namespace HpcSplit.Runs.Tests;

public sealed class ResumedExperimentTests : IDisposable
{
    private readonly RunBench _bench = new();

    public static TheoryData<string> Experiments => [Lab.Sequence, Lab.Sweep];

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(Experiments))]
    public void StoppedAnywhereItEndsWithTheSameBytes(string text)
    {
        Problem problem = Lab.Parse(text);
        int pauses = 0;
        _bench.Run("whole", problem, new RunSettings { OnProgress = _ => pauses++ });
        for (int last = 1; last <= pauses; last++)
        {
            using var stop = new CancellationTokenSource();
            int left = last;
            _bench.Run($"{last}", problem,
                new RunSettings { Cancellation = stop.Token, OnProgress = _ => { if (--left == 0) stop.Cancel(); } });
            _bench.Resume($"{last}", problem);
            _bench.AssertSameResults("whole", $"{last}");
        }
    }

    [Theory]
    [InlineData("sequence", Lab.Sequence)]
    [InlineData("sweep", Lab.Sweep)]
    public void AKeptFolderOfFormat2Resumes(string name, string text)
    {
        _bench.Copy(Path.Combine(Desk.Repository, "tests", "HpcSplit.Runs.Tests", "Experiments", "Format2", name), name);
        RunFolder folder = _bench.Folder(name);
        Assert.Equal(RunStatus.Interrupted, StoredRun.Open(folder.Path).Summary.Status);
        List<string> notes = [];
        _bench.Run(name, ProblemFile.Load(folder.Problem), new RunSettings { Resume = true, OnNote = notes.Add });
        Assert.Contains(notes, note => note.StartsWith("Resuming", StringComparison.Ordinal));
        Lab.Near(1e-6, Lab.Run(Lab.Parse(text)).SelectMany(member => member.Final), Npy.Read(folder.Final, out _));
    }

    [Theory]
    [InlineData("checkpoint.json")]
    [InlineData("sweep.csv")]
    [InlineData("final.npy.partial")]
    public void ASweepWithADamagedFileIsNotResumed(string name)
    {
        Problem problem = Lab.Parse(Lab.Sweep);
        string path = _bench.Interrupt("run", 20, problem).PathOf(name);
        byte[] bytes = File.ReadAllBytes(path);
        bytes[bytes.AsSpan().LastIndexOfAnyInRange((byte)'1', (byte)'8')]++;
        File.WriteAllBytes(path, bytes);
        Assert.Contains(name, Assert.Throws<InputException>(() => _bench.Resume("run", problem)).Message);
    }
}

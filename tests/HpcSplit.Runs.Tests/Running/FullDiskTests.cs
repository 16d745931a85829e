namespace HpcSplit.Runs.Tests;

/// <summary>The system's own "no space left", from a link to Linux's /dev/full in the place of a file that is about to be written.</summary>
public sealed class FullDiskTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    // The audit pauses so short a run at every step, so the last checkpoint is one step before the file is due.
    [LinuxTheory]
    [InlineData("checkpoint.npy", 20)]
    [InlineData("snapshots/000001.npy", 29)]
    [InlineData("final.npy", 59)]
    public void AFailedWriteKeepsTheCheckpointAndTheRunResumes(string file, long checkpointStep)
    {
        _bench.Run("whole");
        RunFolder folder = _bench.Interrupt("full", 20);
        byte[] series = File.ReadAllBytes(folder.Series);
        File.CreateSymbolicLink(folder.PathOf(file + AtomicFile.Partial), "/dev/full");

        Assert.Matches("disk .* is full.*checkpoint of t = .*--resume", Assert.Throws<IOException>(() => _bench.Resume("full")).Message);
        Assert.Equal(checkpointStep, Checkpoint.Parse(Checkpoint.ReadJson(folder.Checkpoint)).Summary.StepsDone);
        Assert.Equal(series, File.ReadAllBytes(folder.Series)[..series.Length]);
        _bench.Resume("full");
        _bench.AssertSameResults("whole", "full");
        Assert.Empty(_bench.Warnings);
    }
}

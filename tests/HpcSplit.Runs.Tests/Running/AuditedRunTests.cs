namespace HpcSplit.Runs.Tests;

public sealed class AuditedRunTests : IDisposable
{
    private readonly RunBench _bench = new();

    [Theory]
    [InlineData("step", "time.scheme=strang", "time.end=6")]
    [InlineData("grid", "system.potential=x^2/2 - x*sin(2*t) + 0.3*(x > 2)")]
    [InlineData("box", "system.potential=-3*x*sin(t/2)", "time.end=3", "grid.points=128")]
    public void AResumedRunGivesTheSameWarningsAndBytes(string cause, params string[] overrides)
    {
        Assert.Contains(cause, _bench.Run("whole", _bench.Load(overrides)).Causes);
        foreach (int step in (int[])[1, 23, 58])
        {
            _bench.Interrupt($"{step}", step, _bench.Load(overrides));
            _bench.Resume($"{step}", _bench.Load(overrides));
            _bench.AssertSameResults("whole", $"{step}");
        }
    }

    [Fact]
    public void ProbesChangeNoBitOfTheResults()
    {
        string[] overrides = ["output.samples=60", "time.scheme=strang", "time.end=6"];
        RunSummary audited = _bench.Run("audited", _bench.Load(overrides));
        RunSummary plain = _bench.Run("plain", _bench.Load(overrides), new RunSettings { Audits = false });
        Assert.True(audited.OverheadFftPairs > plain.OverheadFftPairs);
        Assert.Equal(File.ReadAllBytes(_bench.Folder("plain").Final), File.ReadAllBytes(_bench.Folder("audited").Final));
    }

    public void Dispose() => _bench.Dispose();
}

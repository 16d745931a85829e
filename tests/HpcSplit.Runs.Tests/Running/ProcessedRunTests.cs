namespace HpcSplit.Runs.Tests;

public sealed class ProcessedRunTests : IDisposable
{
    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Theory]
    [InlineData("time.scheme=sc3r")]
    [InlineData("time.scheme=pmlf4")]
    [InlineData("time.scheme={ a = [1], b = [1], processor = { a = [0.1, -0.1], b = [-0.5, 0] } }")]
    public void AProcessedRunResumesToTheSameBytesAndCounts(string scheme)
    {
        Problem problem = _bench.Load(scheme, "time.processed=true");
        RunSummary whole = _bench.Run("whole", problem);
        _bench.Interrupt("parts", whole.Steps / 2, problem);
        RunSummary parts = _bench.Resume("parts", problem);
        _bench.AssertSameResults("whole", "parts");
        Assert.Equal(whole.FftPairs, parts.FftPairs);
        Assert.True(whole.FftPairs > whole.Steps * whole.Stages);
    }

    [Fact]
    public void ProcessingIsPartOfTheProblem()
    {
        _bench.Interrupt("plain", 1, _bench.Load("time.scheme=sc3r"));
        Assert.Contains("another problem",
            Record.Exception(() => _bench.Resume("plain", _bench.Load("time.scheme=sc3r", "time.processed=true"))).Message);
    }
}

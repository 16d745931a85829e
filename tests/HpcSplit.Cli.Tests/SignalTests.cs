using System.Diagnostics;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>Runs in processes of their own, which real signals end.</summary>
public sealed class SignalTests : IDisposable
{
    private const string Entries = """

        [[sequence]]
        duration = 1
        [[sequence]]
        apply = "psi*(1 + 1e-5*noise())"
        [[sequence]]
        duration = 2
        system.interaction = 1
        """;

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    /// <summary>HPCSPLIT_KILLS sets the number of kills in each case.</summary>
    [Theory]
    [InlineData(12, "", "time.end=100", "time.steps=30011", "output.snapshots=7")]
    [InlineData(4, Entries, "time.end=", "time.steps=10007", "output.snapshots=7")]
    [InlineData(4, Entries, "time.end=", "time.steps=101", "sweep.seed={ from = 1, to = 100 }")]
    [Trait("Tier", "Full")]
    public void ADrivenRunKilledAtRandomMomentsEndsWithTheSameBytes(int most, string entries, params string[] keys)
    {
        most = int.TryParse(Environment.GetEnvironmentVariable("HPCSPLIT_KILLS"), out int asked) ? asked : most;
        string[] Arguments(string folder) => RunWith(entries, folder, [.. keys, "output.samples=300", "output.checkpoint_seconds=0.002"]);
        Cli.Run(Arguments("whole")).Exits(0);
        var random = new Random(6);

        // A machine fast enough to finish between two kills starts on another folder.
        for (int kills = 0, round = 0; kills < most; round++)
        {
            var folder = new RunFolder(_cli.PathOf($"killed{round}"));
            for (bool finished = false; !finished && kills < most;)
            {
                DateTime before = File.GetLastWriteTimeUtc(folder.Summary);
                using Process child = Start(Arguments(folder.Path));
                Assert.True(SpinWait.SpinUntil(() => child.HasExited || File.GetLastWriteTimeUtc(folder.Summary) != before, Child.Patience));
                Thread.Sleep(random.Next(60));
                child.Kill();
                child.WaitForExit();
                Assert.DoesNotMatch("error|warning", child.StandardError.ReadToEnd());
                finished = child.ExitCode == 0;
                kills += finished ? 0 : 1;
            }
            Cli.Run(Arguments(folder.Path)).Exits(0);
            IEnumerable<string> results = Directory.GetFiles(_cli.PathOf("whole"), "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(_cli.PathOf("whole"), path));
            foreach (string file in results.Except(["summary.json"]))
                Assert.Equal(File.ReadAllBytes(_cli.PathOf($"whole/{file}")), File.ReadAllBytes(folder.PathOf(file)));
        }
    }

    [Fact]
    public void ASignalWritesACheckpointWhileTheFolderIsLocked()
    {
        string[] arguments = Run("out", "time.end=1e8", "time.steps=1e10", "output.samples=1");
        var folder = new RunFolder(_cli.PathOf("out"));
        using Process child = Start(arguments);
        try
        {
            Assert.True(SpinWait.SpinUntil(() => File.Exists(folder.Series), Child.Patience));
            Assert.Contains("Another hpcsplit", Cli.Run(arguments).Exits(2).Error);
            Child.Stop(child);
        }
        finally
        {
            child.Kill();
        }
        Assert.Equal(130, child.ExitCode);
        Assert.Contains("--resume", child.StandardError.ReadToEnd());
        RunSummary summary = RunSummary.Parse(File.ReadAllText(folder.Summary));
        Assert.Equal((RunStatus.Interrupted, summary.StepsDone), (summary.Status, Checkpoint.Parse(Checkpoint.ReadJson(folder.Checkpoint)).Summary.StepsDone));
    }

    [Fact]
    public void RepeatedRunsWithoutAFolderKeepEachResult()
    {
        string problem = _cli.Write("well.toml", RunCommandTests.Oscillator);
        foreach (string folder in (string[])["well", "well-2"])
        {
            using Process child = Start(["run", problem, "--no-plots"]);
            Assert.Contains(Path.Combine("runs", folder), child.StandardOutput.ReadToEnd());
        }
        Assert.Equal(2, Directory.GetFiles(_cli.PathOf("runs"), "final.npy", SearchOption.AllDirectories).Length);
    }

    private string[] Run(string folder, params string[] overrides) => RunWith("", folder, overrides);

    private string[] RunWith(string entries, string folder, string[] overrides) =>
    [
        "run", _cli.Write("driven.toml", RunCommandTests.Oscillator + entries), "--out", _cli.PathOf(folder), "--resume",
        "--no-plots", "--backend", "fused",
        .. overrides.Append("system.potential=x^2/2 - x*sin(2*t)").SelectMany(key => new[] { "--set", key }),
    ];

    private Process Start(string[] arguments) => Child.Start(_cli.Folder, arguments);
}

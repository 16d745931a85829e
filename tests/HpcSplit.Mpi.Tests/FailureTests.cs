using System.Diagnostics;
using System.Globalization;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Mpi.Tests;

/// <summary>The command itself under mpirun, when something goes wrong.</summary>
public sealed class FailureTests(Cluster cluster) : IClassFixture<Cluster>
{
    private const string Packet = "initial = 'exp(-((x - 1)^2 + y^2)/2)'", Well = $"potential = 'x^2 + y^2'\n{Packet}";

    [MpiFact]
    [Trait("Tier", "Full")]
    public void AfterARankIsKilledTheRunResumesOnOtherRanksOrNone()
    {
        string file = cluster.Problem("killed", "20, 24", $"potential = 'x^2 + y^2 + x*y*sin(t)'\n{Packet}",
            "[time]\nend = 10\nsteps = 1000\nscheme = 'strang'\n[output]\nsamples = 40\nsnapshots = 4\ncheckpoint_seconds = 1e-6");
        var folder = new RunFolder($"{file}.out");
        using (Job job = cluster.Launch(3, ["sh", "-c", "echo $$ >pid$OMPI_COMM_WORLD_RANK; exec \"$@\"", "sh", .. Cluster.Command(file)]))
        {
            Assert.True(SpinWait.SpinUntil(() => job.HasExited || File.Exists(folder.PreviousCheckpoint), Job.Patience));
            using (var rank = Process.GetProcessById(int.Parse(File.ReadAllText(cluster.PathOf("pid1")), CultureInfo.InvariantCulture)))
                rank.Kill();
            Assert.NotEqual(0, job.Wait().Code);
        }
        Assert.False(File.Exists(folder.Final));
        using (var copy = new Job(new("cp", ["-R", folder.Path, $"{file}.copy"])))
            copy.Succeeds();

        using Job resumed = cluster.Launch(2, Cluster.Command(file, "--resume", "--json"));
        Assert.Equal(2, (int)JsonNode.Parse(resumed.Succeeds())!["ranks"]!);
        Assert.Single(resumed.Wait().Error.Split("Resuming at").Skip(1));
        Ranks.Run(file, $"{file}.copy", new SingleProcess());
        Ranks.Run(file, $"{file}.whole", new SingleProcess());
        Cluster.AssertSameResults($"{file}.whole", folder.Path);
        Cluster.AssertSameResults($"{file}.whole", $"{file}.copy");
    }

    [MpiFact]
    [Trait("Tier", "Full")]
    public void AFieldThatFailsOnOneRankBetweenTwoTransposesEndsAll()
    {
        string file = cluster.Problem("source", "16, 16", $"{Well}\nabsorber = '11 - x - y - 10*t'", "[time]\nend = 1\nsteps = 100\n[output]\nsamples = 1");
        using Job job = cluster.Launch(2, Cluster.Command(file));
        Assert.Matches("^Rank 1, on .*system.absorber.*x = 5.25, y = 5.25", job.Fails(2));
        Assert.Equal(RunStatus.Failed, RunSummary.Parse(File.ReadAllText(new RunFolder($"{file}.out").Summary)).Status);
    }

    [MpiFact]
    [Trait("Tier", "Full")]
    public void AStateThatIsUndefinedOnOneRankIsReportedWithItsPoint()
    {
        using Job job = cluster.Launch(2, Cluster.Command(cluster.Problem("pole", "16, 16", "potential = 0\ninitial = '1/(x - 3)'")));
        Assert.Matches("^Rank 1, on .*system.initial.*x = 3", job.Fails(2));
    }

    [MpiFact]
    [Trait("Tier", "Full")]
    public void ADivergenceEndsAllWithOneMessage()
    {
        using Job job = cluster.Launch(2, Cluster.Command(cluster.Problem("unstable", "64, 64", Well, "[time]\nend = 100\nsteps = 100\nscheme = 'sc4c'")));
        Assert.Contains("diverged", job.Fails(3));
    }

    [MpiFact]
    [Trait("Tier", "Full")]
    public void OneAxisIsRefused()
    {
        using Job job = cluster.Launch(2, Cluster.Command(cluster.Problem("line", "16", "potential = 'x^2'\ninitial = 'exp(-x^2)'")));
        Assert.Contains("two or more axes", job.Fails(2));
    }

    [MpiFact]
    [Trait("Tier", "Full")]
    public void RanksThatReadDifferentProblemsAreRefused()
    {
        cluster.Problem("machine0/stale", "16, 16", Well);
        cluster.Problem("machine1/stale", "16, 16", $"{Well}\nmass = 2");
        using Job job = cluster.Launch(2, ["sh", "-c", "cd machine$OMPI_COMM_WORLD_RANK; exec \"$@\"", "sh", .. Cluster.Command("stale.toml")]);
        Assert.Matches("^Rank 1, on .*not the problem that rank 0 has read", job.Fails(2));
    }

    [Fact]
    public void WithoutMpiTheCommandSaysWhatToInstall()
    {
        string[] command = Cluster.Command(cluster.Problem("plain", "16, 16", Well));
        using var job = new Job(new(command[0], command[1..]) { Environment = { ["MPICC"] = "no-mpicc", [ShimFile.PathVariable] = "" } });
        Assert.Matches("(?s)no no-mpicc on PATH.*install", job.Fails(1));
    }
}

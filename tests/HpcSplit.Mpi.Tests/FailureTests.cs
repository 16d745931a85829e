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

    [MpiFact]
    public void AShimThatLinksTwoMpisIsRefusedWithTheirNames()
    {
        string shim = ShimBeside("other_mpi", "int PMPI_Init(int *count, char ***words) { return 1; }");
        using Job job = cluster.Launch(1, ["env", shim, .. Cluster.Command(cluster.Problem("two", "16, 16", Well))]);
        Assert.Matches("two MPIs.*libother_mpi.*libmpi.*MPICC", job.Fails(1));
    }

    [MpiFact]
    public void ThreadsAreRefusedWhereMpiGrantsNone()
    {
        string shim = ShimBeside("single", """
            #include <mpi.h>
            int MPI_Init_thread(int *count, char ***words, int wanted, int *granted) {
              return PMPI_Init_thread(count, words, MPI_THREAD_SINGLE, granted);
            }
            """);
        using Job job = cluster.Launch(1, ["env", shim, .. Cluster.Command(cluster.Problem("single", "16, 16", Well), "--threads", "2")]);
        Assert.Contains("MPI_THREAD_SINGLE", job.Fails(2));
    }

    [MpiFact]
    public void AHangUpWritesACheckpointThoughUcxIsLoaded()
    {
        string shim = ShimBeside("with_ucx", """
            #include <dlfcn.h>
            __attribute__((constructor)) static void load(void) { dlopen("libucs.so.0", RTLD_NOW); }
            """);
        string file = cluster.Problem("hangup", "16, 16", Well, "[time]\nend = 1e7\nsteps = 1e9");
        var folder = new RunFolder($"{file}.out");
        using Job job = cluster.Launch(1, ["sh", "-c", "echo $$ >hangup; exec \"$@\"", "sh", "env", shim, .. Cluster.Command(file)]);
        Assert.True(SpinWait.SpinUntil(() => job.HasExited || File.Exists(folder.Series), Job.Patience));
        using (var kill = new Job(new("sh", ["-c", $"kill -HUP {File.ReadAllText(cluster.PathOf("hangup"))}"])))
            kill.Succeeds();
        Assert.Contains("with a checkpoint", job.Fails(130));
    }

    [Fact]
    public void WithoutMpiTheCommandSaysWhatToInstall()
    {
        string[] command = Cluster.Command(cluster.Problem("plain", "16, 16", Well));
        command[1] = Cluster.WithoutShim;
        using var job = new Job(new(command[0], command[1..]) { Environment = { ["MPICC"] = "no-mpicc", [ShimFile.PathVariable] = "" } });
        Assert.Matches("(?s)no no-mpicc on PATH.*install", job.Fails(1));
    }

    /// <summary>Compiles the shim with a library of the given source ahead of MPI, and returns the setting that selects it.</summary>
    private string ShimBeside(string name, string source)
    {
        string folder = Directory.CreateDirectory(cluster.PathOf(name)).FullName;
        string library = Path.Combine(folder, $"lib{name}.so");
        File.WriteAllText($"{library}.c", source);
        using (var compiler = new Job(new("mpicc", ["-shared", "-fPIC", $"{library}.c", "-o", library])))
            compiler.Succeeds();
        string flags = OperatingSystem.IsLinux() ? $"-Wl,--no-as-needed {library}" : library;
        using (var script = new Job(new("bash", [ShimFile.Script, folder]) { Environment = { ["LDFLAGS"] = flags } }))
            script.Succeeds();
        return $"{ShimFile.PathVariable}={folder}";
    }
}

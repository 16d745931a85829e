using System.Globalization;
using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>
/// mpi [speed|memory|model] [--ranks N] [--peers stock,native] [--seconds S] [--bandwidth GB/s] [--latency µs] [SHAPE…]
/// prints the tables of docs/mpi.md: all three, or the one named.
/// </summary>
internal static class MpiComparison
{
    public static void Run(string[] args)
    {
        switch (args)
        {
            case [MpiStage.Verb, .. var rest]:
                MpiStage.OnEveryRank(rest);
                return;
            case [MpiMemory.Verb, .. var rest]:
                MpiMemory.Watch(rest);
                return;
        }
        List<string> words = [.. args];
        string? part = words is ["speed" or "memory" or "model", ..] ? words[0] : null;
        words.RemoveRange(0, part is null ? 0 : 1);
        int ranks = (int)Number(Option(words, "--ranks", "0"));
        string[] peers = Option(words, "--peers", Peers.HasNative ? "stock,native" : "stock").Split(',', StringSplitOptions.RemoveEmptyEntries);
        double seconds = Number(Option(words, "--seconds", "2"));
        (double bandwidth, double latency) = (1e9 * Number(Option(words, "--bandwidth", "1.5")), 1e-6 * Number(Option(words, "--latency", "5")));

        if (part is null or "speed")
            Speed(ranks > 0 ? ranks : 2, words.Count > 0 ? words : ["128x128x128", "256x256x256"], peers, seconds);
        if (part is null or "memory")
            MpiMemory.Print(ranks > 0 ? ranks : 4, words.FirstOrDefault("256x256x256"));
        if (part is null or "model")
            MpiModel.Print(ranks > 0 ? ranks : 2, seconds, bandwidth, latency);
    }

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The command that starts this program on one of the verbs above.</summary>
    public static string[] Self(string verb) => ["dotnet", typeof(MpiComparison).Assembly.Location, "mpi", verb];

    private static void Speed(int ranks, List<string> shapes, string[] peers, double seconds)
    {
        Console.WriteLine($"Time for one stage on {ranks} ranks, what a rank sends in it, and each peer's time over ours.\n");
        Header(["grid", "HpcSplit", "in transposes", "sent", .. peers]);
        foreach (string shape in shapes)
        {
            MpiStage ours = MpiStage.Measure(ranks, shape, tables: true, seconds);
            IEnumerable<double> theirs = peers.Select(peer => PeerSeconds(peer, ranks, shape, seconds));
            Row([shape, Time(ours.Seconds), Time(ours.InTransposes), MpiMemory.Size(ours.BytesSent), .. theirs.Select(time => $"{Time(time)} ({time / ours.Seconds:F2}×)")]);
        }
        Console.WriteLine();
    }

    private static double PeerSeconds(string peer, int ranks, string shape, double seconds)
    {
        string program = Path.Combine(Peers.Folder, "fftw_mpi_loop_" + peer);
        if (!File.Exists(program))
            Peers.Output("bash", [Path.Combine(Peers.Sources, "build-mpi-baseline.sh"), Peers.Folder]);
        return 1e-9 * Number(Peers.Output("mpirun", Mpirun.Arguments(ranks, ["env", $"FFTW_WISDOM={program}.{ranks}.wisdom", program, $"{seconds}", .. shape.Split('x')])));
    }
}

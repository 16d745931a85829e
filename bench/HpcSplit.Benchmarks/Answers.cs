using System.Diagnostics;
using System.Text.Json.Nodes;
using HpcSplit.Runs;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>answers [NAME...]: the time to an answer, as whole processes on one thread, beside a NumPy user's solvers.</summary>
internal static class Answers
{
    /// <summary>The problems of bench/answers, each with its peer's method and the eigenstates that it asks for, if any.</summary>
    private static readonly (string Name, string Peer, int States)[] s_problems =
    [
        ("quartic", "eigh", 0), ("poschl-teller", "eigh", 0), ("wall", "eigh", 0), ("slit", "chebyshev", 0),
        ("henon-heiles", "chebyshev", 0),
        ("ring", "lobpcg", 30), ("atom", "lobpcg", 5),
    ];

    private static readonly string s_python = Environment.GetEnvironmentVariable("HPCSPLIT_PYTHON") ?? "python3";

    public static void Run(string[] names)
    {
        Environment.SetEnvironmentVariable("OMP_NUM_THREADS", "1");
        Environment.SetEnvironmentVariable("OPENBLAS_NUM_THREADS", "1");
        string folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;
        try
        {
            double ourStart = Best(() => Command(folder, "run", "quartic", "--set", "time.end=0.01", "--set", "time.steps=1")).Seconds;
            double peerStart = Best(() => Peers.Output(s_python, ["-c", "import numpy, tomllib"])).Seconds;
            Console.WriteLine($"Start-up: {Time(ourStart)} for a run of one step, and {Time(peerStart)} for importing NumPy.\n");
            Header("problem", "peer", "its FFT pairs", "its time", "our method", "our FFT pairs", "our time", "speed-up", "start-up aside",
                "difference");
            foreach ((string name, string peer, int states) in s_problems
                .Where(problem => names.Length == 0 || names.Contains(problem.Name)))
            {
                string theirs = Path.Combine(folder, "peer.npy");
                string[] arguments = [Path.Combine(Peers.Sources, "answers.py"), peer, FileOf(name), theirs, $"{states}"];
                (double peerTime, string peerPairs) = Best(() => Peers.Output(s_python, arguments));
                (double ourTime, string output) = Best(() => states > 0
                    ? Command(folder, "ground", name, "--states", $"{states}")
                    : Command(folder, "run", name, "--set", "time.scheme=auto"));
                JsonNode report = JsonNode.Parse(output)!;
                double difference = states > 0 ? EnergyDifference(report, theirs) : StateDifference(name, folder, theirs);
                Row(name, peer, peerPairs.Trim(), Time(peerTime), states > 0 ? $"{states} states" : $"{report["scheme"]}",
                    $"{report["total_fft_pairs"] ?? report["fft_pairs"]}", Time(ourTime), $"{peerTime / ourTime:F1}×",
                    $"{Time(peerTime - peerStart)} : {Time(Math.Max(0, ourTime - ourStart))}", $"{difference:0e0}");
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static string FileOf(string name) => Path.GetFullPath($"bench/answers/{name}.toml");

    private static string Command(string folder, string verb, string name, params string[] options) => Peers.Output(
        Peers.QuickestCommand,
        [verb, FileOf(name), "--out", Path.Combine(folder, verb), "--force", "--threads", "1", "--no-plots", "--quiet", "--json",
            .. options]);

    /// <summary>The best of up to five runs, or of as many as begin within two seconds.</summary>
    private static (double Seconds, string Output) Best(Func<string> run)
    {
        double best = double.PositiveInfinity;
        string output = "";
        var all = Stopwatch.StartNew();
        for (int round = 0; round < 5 && all.Elapsed.TotalSeconds < 2; round++)
        {
            long start = Stopwatch.GetTimestamp();
            output = run();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }
        return (best, output);
    }

    private static double StateDifference(string name, string folder, string theirs)
    {
        Complex[] ours = Npy.Read(Path.Combine(folder, "run", "final.npy"), out _);
        return ProblemFile.Load(FileOf(name)).Grid.Norm([.. ours.Zip(Npy.Read(theirs, out _), Complex.Subtract)]);
    }

    private static double EnergyDifference(JsonNode report, string theirs) =>
        report["energies"]!.AsArray().Zip(Npy.Read(theirs, out _), (ours, peer) => Math.Abs((double)ours! - peer.Real)).Max();
}

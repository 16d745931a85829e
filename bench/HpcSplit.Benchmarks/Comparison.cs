using System.Globalization;
using HpcSplit.Fields;
using HpcSplit.Simd;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>compare [--peers stock,native,scipy] [--threads 1,2] [--scheme NAME] [--backend NAME] [--seconds S] [--rounds R] [SHAPE…]</summary>
internal static class Comparison
{
    public static void Run(string[] args)
    {
        List<string> shapes = [.. args];
        string[] peers = Option(shapes, "--peers", Peers.HasNative ? "stock,native" : "stock").Split(',', StringSplitOptions.RemoveEmptyEntries);
        int[] threadCounts = [.. Option(shapes, "--threads", "1").Split(',').Select(int.Parse)];
        double seconds = double.Parse(Option(shapes, "--seconds", "1"), CultureInfo.InvariantCulture);
        int rounds = int.Parse(Option(shapes, "--rounds", "1"), CultureInfo.InvariantCulture);
        Backend backend = Enum.Parse<Backend>(Option(shapes, "--backend", "auto"), ignoreCase: true);
        // Like the peers, strang has one kinetic and one potential table.
        Scheme scheme = Scheme.Named(Option(shapes, "--scheme", "strang"));

        double peak = ArithmeticLimit.OperationsPerSecond();
        Console.WriteLine($"Time for one stage of {scheme.Name}, and each peer's time over ours. {Kernels.For(0).InstructionSet} peaks at {peak / 1e9:F1} G operations a second on one core.\n");
        Header(["grid", "threads", "HpcSplit", "share of limit", .. peers, "plan"]);
        foreach (string shape in shapes.Count > 0 ? shapes : ["128", "512", "4096", "512x512", "64x64x64"])
        {
            Grid grid = Grid(shape);
            foreach (int threads in threadCounts)
            {
                using var propagator = new Propagator(new Hamiltonian(grid, Quartic), scheme, Step, new() { Threads = threads, Backend = backend });
                double ours = double.PositiveInfinity;
                double[] theirs = [.. peers.Select(_ => double.PositiveInfinity)];
                // A shared machine has slow spells of seconds. Taking turns gives every side a chance between them.
                for (int round = 0; round < rounds; round++)
                {
                    ours = Math.Min(ours, StageSeconds(propagator, Gaussian(grid), seconds));
                    theirs = [.. peers.Zip(theirs, (peer, best) => Math.Min(best, Peers.StageSeconds(peer, threads, seconds, shape)))];
                }
                double limit = ArithmeticLimit.Operations(grid) / peak / propagator.Threads;
                Row([shape, $"{threads}", Time(ours), $"{100 * limit / ours:F0}%", .. theirs.Select(time => $"{Time(time)} ({time / ours:F2}×)"), propagator.Plan]);
            }
        }
    }
}

using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Mpi;
using HpcSplit.Simd;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>A stage on a cluster, from computing time measured here, the engine's own messages and an assumed network.</summary>
internal static class MpiModel
{
    private const int ThinPoints = 1 << 24;

    public static void Print(int ranksHere, double seconds, double bandwidth, double latency)
    {
        Console.WriteLine($"A model of one stage, with {bandwidth / 1e9:G3} GB/s for each rank and {Time(latency)} for each message.\n");
        List<string> measured = [];
        Header("grid", "ranks", "memory of a rank", "sent by a rank", "messages", "computing", "network", "stage");
        foreach (int side in (int[])[1024, 2048])
        {
            // A few slabs of the true size meet the caches as the whole cube would. The rest scales as N log N.
            string thin = $"{ThinPoints / side / side}x{side}x{side}";
            MpiStage sample = MpiStage.Measure(ranksHere, thin, tables: false, seconds);
            double perPoint = (sample.Seconds - sample.InTransposes) * ranksHere / ThinPoints;
            measured.Add($"{Time(perPoint)} at {thin}");

            var cube = new Hamiltonian(Grid($"{side}x{side}x{side}"), Quartic);
            double work = perPoint * cube.Grid.Points * Math.Log(cube.Grid.Points, ThinPoints);
            for (int ranks = 8; ranks <= 512; ranks *= 4)
                PrintRow(cube, ranks, work / ranks, bandwidth, latency);
        }
        Console.WriteLine($"\nMeasured computing for each point of a rank, on {ranksHere} ranks: {string.Join(", ", measured)}.");
    }

    private static void PrintRow(Hamiltonian cube, int ranks, double computing, double bandwidth, double latency)
    {
        var decomposition = new Unconnected(ranks);
        int width = Kernels.For(0).Width;
        var panels = new Panels(Box.Whole(cube.Grid, width), width, decomposition);
        double messages = panels.Count * (ranks - 1.0), sent = messages * sizeof(double) * panels.One(2 * width).Size / ranks;

        // Each transpose begins with a reduction, by which a failure would spread.
        double network = sent / bandwidth + latency * (messages + panels.Count * Math.Log2(ranks));
        double memory = RankMemory.Bytes(cube, Scheme.Rkn4, new() { Decomposition = decomposition, TableBudget = 0 });
        Row($"{cube.Grid.Axes[0].Points}³", $"{ranks}", MpiMemory.Size(memory), MpiMemory.Size(sent), $"{messages}", Time(computing), Time(network), Time(computing + network));
    }

    /// <summary>The first rank of a job that is only reckoned with.</summary>
    private sealed unsafe class Unconnected(int size) : Decomposition(0, size)
    {
        public override void Transpose(double* blocks, int length) => throw new NotSupportedException();

        public override void Sum(Span<double> values) => throw new NotSupportedException();
    }
}

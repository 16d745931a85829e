using System.Diagnostics;
using System.Text.Json.Nodes;
using HpcSplit.Runs;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>Every example of the release, run by its command and by ours.</summary>
internal static class ReleasedExamples
{
    public static void Compare(string release)
    {
        Console.WriteLine("The largest difference from the release's results. In a series it is relative, for values above 1.\n");
        Header("example", "FFT pairs", "final state", "series, or energies", "in the column");
        string folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;
        try
        {
            foreach (string file in Directory.GetFiles(Path.Combine(release, "examples"), "*.toml").Order(StringComparer.Ordinal))
            {
                string name = Path.GetFileNameWithoutExtension(file);
                bool runs = ProblemFile.Load(file).HasTime;
                string[] command = runs ? ["run", file] : ["ground", file, "--states", "3"];
                string before = Path.Combine(folder, $"{name}-released");
                string after = Path.Combine(folder, name);
                JsonNode released = Execute(release, command, before);
                JsonNode ours = Execute(".", command, after);
                string[] cells = runs ? OfRuns(before, after) : OfEnergies(released, ours);
                Row([name, $"{released["fft_pairs"]}", .. cells]);
            }
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static JsonNode Execute(string checkout, string[] command, string folder)
    {
        string program = Path.GetFullPath(Path.Combine(checkout, "artifacts/bin/hpcsplit"));
        var start = new ProcessStartInfo(program, [.. command, "--out", folder, "--no-plots", "--json"])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? JsonNode.Parse(output)! : throw new InvalidOperationException($"{program} failed:\n{error.Result}");
    }

    private static string[] OfRuns(string before, string after)
    {
        Complex[] released = Npy.Read(Path.Combine(before, "final.npy"), out _);
        Complex[] ours = Npy.Read(Path.Combine(after, "final.npy"), out _);
        string state = $"{released.Zip(ours, (a, b) => (a - b).Magnitude).Max():0.0e0}";

        Dictionary<string, double[]> releasedSeries = Columns(before);
        Dictionary<string, double[]> ourSeries = Columns(after);

        // A tolerance may choose other steps, and with them other times for the samples. The last row is at the end in both.
        bool sameTimes = releasedSeries["t"].SequenceEqual(ourSeries["t"]);
        Range rows = sameTimes ? .. : ^1..;
        (string column, double difference) = releasedSeries.Keys
            .Select(name => (Name: name, Difference: Difference(releasedSeries[name][rows], ourSeries[name][rows])))
            .MaxBy(each => each.Difference);
        return [state, $"{difference:0.0e0}", sameTimes ? column : $"{column}, last row only: the times differ"];
    }

    private static string[] OfEnergies(JsonNode released, JsonNode ours)
    {
        static double[] Energies(JsonNode report) => [.. report["energies"]!.AsArray().Select(energy => (double)energy!)];
        return ["", $"{Difference(Energies(released), Energies(ours)):0.0e0}", ""];
    }

    private static double Difference(double[] released, double[] ours) =>
        released.Zip(ours, (a, b) => Math.Abs(a - b) / Math.Max(1, Math.Abs(a))).Max();

    private static Dictionary<string, double[]> Columns(string folder)
    {
        using var series = new SeriesReader(Path.Combine(folder, "series.csv"));
        double[][] rows = [.. series.Rows().Select(row => row.ToArray())];
        return series.Columns.Index().ToDictionary(column => column.Item, column => Array.ConvertAll(rows, row => row[column.Index]));
    }
}

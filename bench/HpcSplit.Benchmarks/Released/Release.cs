using System.Globalization;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>released [--only stages|examples] [--seconds S] [SHAPE…]: this build beside the release, in speed and in results.</summary>
internal static class Release
{
    public static void Run(string[] args)
    {
        List<string> shapes = [.. args];
        string only = Option(shapes, "--only", "");
        double seconds = double.Parse(Option(shapes, "--seconds", "3"), CultureInfo.InvariantCulture);
        string checkout = Path.GetFullPath(Environment.GetEnvironmentVariable("HPCSPLIT_RELEASED") ?? "artifacts/released");
        if (only != "examples")
            ReleasedStages.Compare(checkout, shapes.Count > 0 ? shapes : ["128", "512", "256x256", "64x64x64"], seconds);
        Console.WriteLine();
        if (only != "stages")
            ReleasedExamples.Compare(checkout);
    }
}

using System.Diagnostics;
using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>runs: the hpcsplit command as a whole process, on the quartic example and on runs of growing length.</summary>
internal static class WholeRuns
{
    private const int Rounds = 11;

    public static void Run(string[] _)
    {
        double[] seconds = [.. Enumerable.Range(0, Rounds).Select(_ => Command("quartic", watchMemory: false).Seconds).Order()];
        Console.WriteLine($"The quartic example without plots: median {Time(seconds[Rounds / 2])}, best {Time(seconds[0])}\n");

        Header("steps", "samples", "snapshots", "whole process", "against the row above", "peak memory");
        double before = double.NaN;
        foreach (int scale in (int[])[1, 10])
        {
            (long steps, long samples, long snapshots) = (2_000_000L * scale, 200_000L * scale, 200L * scale);
            (double time, long bytes) = Command(
                "quartic", watchMemory: true, $"time.end={steps / 40}", $"time.steps={steps}", $"output.samples={samples}", $"output.snapshots={snapshots}", "output.checkpoint_seconds=1");
            Row($"{steps}", $"{samples}", $"{snapshots}", Time(time), scale == 1 ? "" : $"{time / before:F1}×", $"{bytes / 1048576.0:F1} MiB");
            before = time;
        }
    }

    /// <summary>memory: the peak of a whole run of sc4r at 512³ in a potential that does not separate.</summary>
    public static void Memory(string[] _)
    {
        const double State = 16L << 27;
        (double time, long bytes) = Command(
            "oscillator-3d", watchMemory: true, "grid.points=[512,512,512]", "system.potential=(x^2+y^2+z^2)^2/20",
            "time.scheme=sc4r", "time.end=0.01", "time.steps=2", "output.samples=2", "output.snapshots=0");
        Console.WriteLine($"512³ with sc4r peaks at {(double)bytes / (1 << 30):F2} GiB, {bytes / State:F2}× the state, in {Time(time)}");
    }

    /// <summary>Runs one of the examples without plots.</summary>
    public static (double Seconds, long PeakBytes) Command(string example, bool watchMemory, params string[] overrides) =>
        Command(Path.GetFullPath("artifacts/bin/hpcsplit"), example, watchMemory, overrides);

    public static (double Seconds, long PeakBytes) Command(string program, string example, bool watchMemory, string[] overrides)
    {
        string folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;
        try
        {
            return Measure(program, [.. RunOf(example, folder, overrides), "--no-plots"], watchMemory);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    public static string[] RunOf(string example, string folder, string[] overrides) =>
        ["run", $"examples/{example}.toml", "--out", folder, "--quiet", .. overrides.SelectMany(key => new[] { "--set", key })];

    public static (double Seconds, long PeakBytes) Measure(string program, string[] arguments, bool watchMemory)
    {
        long start = Stopwatch.GetTimestamp(), peak = 0;
        using Process run = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;

        // The system forgets the peak when the process ends.
        while (!run.WaitForExit(watchMemory ? 20 : Timeout.Infinite))
            peak = Math.Max(peak, PeakBytes(run));
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return run.ExitCode == 0 ? (seconds, peak) : throw new InvalidOperationException($"hpcsplit failed with exit code {run.ExitCode}.\n{run.StandardError.ReadToEnd()}");
    }

    private static long PeakBytes(Process run)
    {
        try
        {
            run.Refresh();
            return Math.Max(run.PeakWorkingSet64, run.WorkingSet64);
        }
        catch (InvalidOperationException) when (run.HasExited)
        {
            return 0;
        }
    }
}

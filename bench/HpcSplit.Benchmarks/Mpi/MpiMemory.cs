using System.Runtime.InteropServices;
using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>The peak resident memory of whole runs of the command, with a checkpoint, snapshots and pictures.</summary>
internal static partial class MpiMemory
{
    public const string Verb = "peak-of";

    private const string Static = "system.potential=(x^2 + y^2 + z^2)^2/20";

    private static readonly (string Name, string[] Overrides)[] s_problems =
    [
        ("static, rkn4", [Static]),
        ("static, strang", [Static, "time.scheme=strang"]),
        ("nonlinear, rkn4", [Static, "system.interaction=10"]),
    ];

    public static void Print(int ranks, string shape)
    {
        string command = Environment.GetEnvironmentVariable("HPCSPLIT_COMMAND") ?? "artifacts/bin/hpcsplit";
        Console.WriteLine($"Peak resident memory at {shape}.\n");
        Header("problem", "one process", $"fullest of {ranks} ranks", "share");
        foreach ((string name, string[] overrides) in s_problems)
        {
            string folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;
            string[] keys = [$"grid.points=[{shape.Replace('x', ',')}]", "time.end=0.002", "time.steps=2", "output.snapshots=1", "output.checkpoint_seconds=1e-6", .. overrides];
            string[] run =
            [
                .. MpiComparison.Self(Verb), command, "run", "examples/oscillator-3d.toml", "--out", folder, "--force", "--quiet", "--threads", "1",
                .. keys.SelectMany(key => new[] { "--set", key }),
            ];
            try
            {
                double alone = Largest(Peers.Output(run[0], run[1..])), each = Largest(Peers.Output("mpirun", Mpirun.Arguments(ranks, [.. run, "--mpi"])));
                Row(name, Size(alone), Size(each), $"{100 * each / alone:F1}%");
            }
            finally
            {
                Directory.Delete(folder, recursive: true);
            }
        }
        Console.WriteLine();
    }

    /// <summary>Runs a command, and prints its peak in bytes.</summary>
    public static void Watch(string[] command)
    {
        const int Children = -1, MaxRss = 4;
        Environment.SetEnvironmentVariable("TERM", "dumb");
        Peers.Output(command[0], command[1..]);
        long[] usage = new long[18];
        if (ResourceUsage(Children, usage) != 0)
            throw new InvalidOperationException("getrusage failed.");

        // In one write, so that the ranks' lines do not mix.
        Console.Write($"{usage[MaxRss] * (OperatingSystem.IsMacOS() ? 1 : 1024)}\n");
    }

    public static string Size(double bytes) => bytes < 1000 << 20 ? $"{bytes / (1 << 20):G3} MiB" : $"{bytes / (1 << 30):G3} GiB";

    private static double Largest(string lines) => lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Max(MpiComparison.Number);

    [LibraryImport("libc", EntryPoint = "getrusage")]
    private static partial int ResourceUsage(int who, [Out] long[] usage);
}

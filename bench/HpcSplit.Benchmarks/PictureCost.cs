using System.Globalization;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>pictures [ROUNDS] [PROGRAM]: what the pictures, the report and the animation cost for a 256² run, as whole processes.</summary>
internal static class PictureCost
{
    private const int Snapshots = 100;
    private const string Speckle = "exp(3i*(sin(0.3*pi*x) + cos(0.5*pi*y) + sin(0.2*pi*(x + 2*y))))";

    private static readonly string[] Plane = ["grid.points=[256,256]", "time.end=10", "time.step=0.025", "output.samples=100"];

    /// <summary>A packet is the usual case. Waves that fill the box change every pixel of every frame, and compress worst.</summary>
    private static readonly (string Name, string[] Overrides)[] States =
    [
        ("a packet", Plane),
        ("waves everywhere", [.. Plane, "system.potential=0", $"system.initial={Speckle}"]),
    ];

    public static void Run(string[] arguments)
    {
        int rounds = arguments.Length > 0 ? int.Parse(arguments[0], CultureInfo.InvariantCulture) : 5;
        string program = Path.GetFullPath(arguments.ElementAtOrDefault(1) ?? "artifacts/bin/hpcsplit");
        string folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;
        try
        {
            Header("state", "run without pictures", "added by pictures and report, median", "report.html");
            foreach ((string name, string[] overrides) in States)
            {
                double Seconds(bool draws) => Solve(program, folder, overrides, Snapshots, draws);
                (double Without, double With)[] turns = [.. Enumerable.Range(0, rounds).Select(_ => (Seconds(false), Seconds(true)))];
                double added = turns.Select(turn => turn.With - turn.Without).Order().ElementAt(rounds / 2);
                Row(name, Time(turns.Min(turn => turn.Without)), Time(added), Size(folder, "report.html"));
            }
            Console.WriteLine();
            Header("state", "snapshots", "plot --animate", "animation.gif", "peak memory");
            Animate(program, folder, States[1], Snapshots);
            Animate(program, folder, States[0], Snapshots);
            Animate(program, folder, States[0], 4 * Snapshots);
        }
        finally
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    private static void Animate(string program, string folder, (string Name, string[] Overrides) state, int snapshots)
    {
        Solve(program, folder, state.Overrides, snapshots, draws: false);
        (double seconds, long bytes) = WholeRuns.Measure(program, ["plot", folder, "--animate", "--quiet"], watchMemory: true);
        Row(state.Name, $"{snapshots}", Time(seconds), Size(folder, "animation.gif"), $"{bytes / 1048576.0:F0} MiB");
    }

    private static double Solve(string program, string folder, string[] overrides, int snapshots, bool draws)
    {
        Directory.Delete(folder, recursive: true);
        string[] run = WholeRuns.RunOf("henon-heiles-2d", folder, [.. overrides, $"output.snapshots={snapshots}"]);
        return WholeRuns.Measure(program, draws ? run : [.. run, "--no-plots"], watchMemory: false).Seconds;
    }

    private static string Size(string folder, string name) => $"{new FileInfo(Path.Combine(folder, name)).Length / 1e6:F1} MB";
}

using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>audit [ROUNDS] [short|long]: the hpcsplit command as a whole process, in turns with its audit and without.</summary>
internal static class AuditCost
{
    private const string Switch = "HPCSPLIT_MEASURE_WITHOUT_AUDIT";

    private static readonly (string Example, string[] Overrides)[] ShortRuns =
    [
        ("quartic", ["time.end=10", "time.steps=400"]),
        ("driven", ["output.snapshots=0"]),
        ("two-levels", []),
    ];

    private static readonly (string Example, string[] Overrides)[] LongRuns =
    [
        ("quartic", ["time.end=40000", "time.steps=1600000"]),
        ("absorber", ["time.step=5e-5"]),
        ("henon-heiles-2d", ["grid.points=[256,256]", "time.end=15", "time.step=0.025", "output.snapshots=0"]),
    ];

    public static void Run(string[] arguments)
    {
        int rounds = arguments.Length > 0 ? int.Parse(arguments[0], System.Globalization.CultureInfo.InvariantCulture) : 21;
        string? length = arguments.ElementAtOrDefault(1);
        Header("example", "without the audit", "added, median of the rounds", "added, best against best");
        foreach ((string example, string[] overrides) in length switch { "short" => ShortRuns, "long" => LongRuns, _ => [.. ShortRuns, .. LongRuns] })
        {
            (double With, double Without)[] turns =
                [.. Enumerable.Range(0, rounds).Select(_ => (Seconds(example, overrides, audits: true), Seconds(example, overrides, audits: false)))];
            double plain = turns.Min(turn => turn.Without);
            double median = turns.Select(turn => turn.With - turn.Without).Order().ElementAt(rounds / 2);
            string Added(double seconds) => $"{1e3 * seconds:F1} ms, {seconds / plain:P1}";
            Row(string.Join(' ', [example, .. overrides]), Time(plain), Added(median), Added(turns.Min(turn => turn.With) - plain));
        }
    }

    private static double Seconds(string example, string[] overrides, bool audits)
    {
        Environment.SetEnvironmentVariable(Switch, audits ? null : "1");
        return WholeRuns.Command(example, watchMemory: false, overrides).Seconds;
    }
}

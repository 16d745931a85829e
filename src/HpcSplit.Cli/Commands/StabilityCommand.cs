using System.CommandLine;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using static HpcSplit.Runs.StabilityVerb;

namespace HpcSplit.Cli;

internal sealed class StabilityCommand : CliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A problem file." };
    private readonly Option<bool> _scan = SharedOptions.Flag("--scan", "Also plot the growth against the step size.");
    private readonly NumberOption _range = new("--range", "PERCENT", "How far the scan goes either side of the step. Default: 5.");
    private readonly NumberOption _count = new("--count", "N",
        "The number of step sizes in the scan. Default: 101, or 21 above 512 points.");
    private readonly Option<string?> _out = new("--out")
    {
        Description = "The folder for the scan. Default: a new one, runs/NAME-stability.",
        HelpName = "DIR",
    };

    public StabilityCommand() : base(
        "stability",
        "Say whether a problem's scheme and step stay bounded, and find a step count that does.",
        "hpcsplit stability examples/quartic.toml --set time.scheme=xi-sc4r",
        "hpcsplit stability problem.toml --scan --out scan")
    {
        Arguments.Add(_file);
        foreach (Option option in (Option[])[_scan, _range, _count, _out])
            Options.Add(option);
    }

    public override int Run(CommandContext context)
    {
        Problem problem = ProblemFile.Load(context.Get(_file)!, context.Overrides);
        double percent = _range.Real(context) ?? new StabilityOptions().Range;
        if (!(percent is > 0 and < 100))
            throw _range.Refuse(context, "is a percentage above 0 and below 100");
        int? count = (int?)_count.Count(context, 2, StabilityOptions.MaxCount);
        bool scan = context.Get(_scan);
        if (!scan && (context.Get(_out) ?? context.Get(_range) ?? context.Get(_count)) is not null)
            throw new InputException("--out, --range and --count describe a scan. Add --scan.");

        using var progress = new TaskProgress(context);
        var verb = new StabilityVerb(problem, progress.Attach(new StabilityOptions { Scan = scan, Range = percent, Count = count }));
        using OutputFolder? folder = scan ? context.ClaimFolder(context.Get(_out), problem, "stability") : null;
        StabilityReport report = verb.Report;
        progress.Clear();
        context.Print(Describe(problem, report));
        long? suggested = verb.SuggestedSteps;
        progress.Clear();
        if (!report.Stable)
            context.Print($"\n{Advice(problem.Hamiltonian, report, suggested)}");

        StabilityResult result = verb.Run();
        progress.Clear();
        if (folder is not null)
        {
            result.ScanTable().WriteCsv(folder.PathOf("scan.csv"));
            DrawScan(context, folder, problem.Scheme, report, result.Scan);
            result.Summary["folder"] = folder.Path;
            context.Print($"\n{result.Scan.Count(each => !each.Stable)} of {result.Scan.Count} step sizes within {percent}% are unstable. "
                + $"The scan is in {folder.Path}.");
        }
        context.PrintJson(result.Summary);
        return ExitCode.Done;
    }

    private static string Advice(Hamiltonian hamiltonian, StabilityReport report, long? suggested)
    {
        if (suggested is long stable)
            return $"The nearest step count found {(report.Exact ? "stable" : "without growth")} is {stable}: "
                + $"add --set time.steps={stable}.";
        string remedy = ErrorHistory.CanAmplify(hamiltonian, report.Step)
            ? "The equation itself can amplify a state, so the growth need not be the scheme's."
            : "A real scheme such as rkn4 is unitary at any step.";
        return $"No step count up to 64 times this one was found stable. {remedy}";
    }

    private static string Method(Problem problem, StabilityReport report)
    {
        if (StabilityProbe.IsUnitary(problem.Hamiltonian, problem.Scheme))
            return "exact: real coefficients make every step unitary";
        if (report.Exact)
            return "exact, from all eigenvalues of one step";
        return problem.Grid.Points > Stability.ExactPoints
            ? $"a matrix-free estimate, because the grid has more than {Stability.ExactPoints} points"
            : $"a matrix-free estimate, because the state has more than {Stability.ExactValues} values";
    }

    private static string Describe(Problem problem, StabilityReport report) => TextColumns.Align(
    [
        ["scheme", $"{problem.Scheme}, {report.Steps} steps of {report.Step:G8}"],
        ["method", Method(problem, report)],
        ["spectral radius", NearOne(report.SpectralRadius) + (report.Exact ? "" : $" (at most about {NearOne(report.RadiusBound)})")],
        ["spectral norm", NearOne(report.SpectralNorm)],
        ["growth over the run", !double.IsFinite(report.GrowthExponent) ? "beyond double precision"
            : Math.Abs(report.GrowthExponent) < 14 ? $"{report.Growth:G4}" : $"10^{report.GrowthExponent / Math.Log(10):F0}"],
        ["verdict", !report.Stable ? "unstable: the fastest mode grows tenfold every "
            + $"{Math.Abs(report.Step) * Math.Log(10, report.SpectralRadius):G3} units of time"
            : report.Conclusive ? "stable" : "no growth seen"],
    ]);

    private static void DrawScan(CommandContext context, OutputFolder folder, Scheme scheme,
        StabilityReport own, IReadOnlyList<StabilityReport> reports)
    {
        // Stable steps have exponents of rounding size and of either sign, so they are drawn on a floor. One that overflows grows by e^710.
        const double Floor = 1e-3;
        Curve Points(string label, int colour, StabilityReport[] some) =>
            new(label, [.. some.Select(report => Math.Abs(report.Step))],
                [.. some.Select(report => Math.Clamp(report.GrowthExponent, Floor, 710.0 * report.Steps))])
            {
                Stroke = Stroke.None,
                Markers = true,
                Colour = colour,
            };
        context.Draw(folder.PathOf("scan.png"), new Chart($"Growth over the run with {scheme}{(own.Exact ? "" : " (estimated)")}",
            "step", $"ln(growth), drawn at {Floor} if less")
        {
            LogY = true,
            Curves = [Points("stable", 0, [.. reports.Where(report => report.Stable)]),
                Points("unstable", 3, [.. reports.Where(report => !report.Stable)])],
            Guides = [new(1, "a factor e"), new(Math.Abs(own.Step), "the problem's step", Vertical: true)],
        });
    }
}

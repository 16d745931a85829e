using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Terms;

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
        long steps = problem.Time.Steps ?? throw problem.Locate("time", "tolerance")
            .Error("Stability belongs to one step size, but a tolerance leaves that open. Add --set time.steps=N.");
        double percent = _range.Real(context) ?? 5, duration = problem.Time.End - problem.Time.Start;
        if (!(percent is > 0 and < 100))
            throw _range.Refuse(context, "is a percentage above 0 and below 100");
        int count = (int)(_count.Count(context, 2, 100_000) ?? (problem.StateLength <= 512 ? 101 : 21));
        bool scan = context.Get(_scan);
        if (!scan && (context.Get(_out) ?? context.Get(_range) ?? context.Get(_count)) is not null)
            throw new InputException("--out, --range and --count describe a scan. Add --scan.");

        PropagatorOptions engine = problem.Configure(context.EngineOptions) with { Observables = [], Precision = Precision.Double };
        Hamiltonian hamiltonian = problem.Hamiltonian;
        if (StabilityProbe.Refusal(hamiltonian, problem.Scheme) is { } refusal)
        {
            string[] keys = hamiltonian.Has(Traits.Linear) ? ["potential"] : ["interaction", "nonlinear", "nonlocal"];
            throw keys.Select(key => problem.Locate("system", key)).MaxBy(where => where.Line)!.Error(refusal);
        }

        // Lanczos keeps three states, and a second plan is about as large as two more.
        engine = problem.Check(engine, states: StabilityProbe.IsUnitary(hamiltonian, problem.Scheme) ? 1 : 5);
        foreach (string notice in problem.Notices)
            context.Note(notice);
        using OutputFolder? folder = !scan ? null : context.Get(_out) is { } path ? context.ClaimFolder(path)
            : OutputFolder.ClaimFresh(Path.Combine("runs", $"{Path.GetFileNameWithoutExtension(problem.Path)}-stability"));

        T Work<T>(string title, Func<AnalysisOptions, T> work) => ProblemAnalysis.Run(context, problem, title, engine, work);
        StabilityReport report = Work("spectrum", options => Stability.Analyze(hamiltonian, problem.Scheme, duration, steps, options));
        context.Print(Describe(problem, report));
        long? suggested = report.Stable ? steps
            : Work("nearest stable steps", options =>
                Stability.SuggestSteps(hamiltonian, problem.Scheme, duration, steps, options, knownUnstable: true));
        if (!report.Stable)
            context.Print($"\n{Advice(hamiltonian, report, suggested)}");

        var json = new JsonObject
        {
            ["scheme"] = problem.Scheme.Name,
            ["steps"] = steps,
            ["step"] = report.Step,
            ["spectral_radius"] = report.SpectralRadius,
            ["spectral_norm"] = report.SpectralNorm,
            ["growth"] = report.Growth,
            ["log10_growth"] = report.GrowthExponent / Math.Log(10),
            ["stable"] = report.Stable,
            ["suggested_steps"] = suggested,
            ["exact"] = report.Exact,
            ["radius_bound"] = report.RadiusBound,
            ["conclusive"] = report.Conclusive,
        };
        if (folder is not null)
        {
            IReadOnlyList<StabilityReport> reports = Work("scan", options =>
                Stability.Scan(hamiltonian, problem.Scheme, duration, Stability.Around(steps, percent / 100, count), options));
            json["scan"] = WriteScan(context, folder, problem.Scheme, report, reports);
            json["folder"] = folder.Path;
            context.Print($"\n{reports.Count(each => !each.Stable)} of {reports.Count} step sizes within {percent}% are unstable. "
                + $"The scan is in {folder.Path}.");
        }
        context.PrintJson(json);
        if (!report.Conclusive)
            context.Warn("The estimate saw no growth, "
                + $"but cannot rule out a spectral radius of up to {NearOne(report.RadiusBound)}, which would be unstable over this run.");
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

    private static string NearOne(double value) => (value - 1) switch
    {
        > -1e-12 and < 1e-12 => "1",
        > -0.01 and < 0.01 => $"1 {(value < 1 ? '−' : '+')} {Math.Abs(value - 1):0.000e0}",
        _ => double.IsFinite(value) ? $"{value:G6}" : "beyond double precision",
    };

    private static JsonArray WriteScan(CommandContext context, OutputFolder folder, Scheme scheme,
        StabilityReport own, IReadOnlyList<StabilityReport> reports)
    {
        var table = new ResultTable("steps", "step", "spectral_radius", "spectral_norm", "log10_growth", "stable");
        foreach (StabilityReport report in reports)
            table.Add(report.Steps, report.Step, report.SpectralRadius, report.SpectralNorm,
                report.GrowthExponent / Math.Log(10), report.Stable);
        table.WriteCsv(folder.PathOf("scan.csv"));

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
        return table.ToJson();
    }
}

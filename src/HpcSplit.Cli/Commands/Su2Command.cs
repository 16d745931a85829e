using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Runs;
using HpcSplit.Su2;

namespace HpcSplit.Cli;

internal sealed class Su2Command : CliCommand
{
    private readonly NumberOption _a = new("--a", "X,Y,Z", "The vector that the a coefficients multiply. Default: 1,0,0.");
    private readonly NumberOption _b = new("--b", "X,Y,Z", "The vector that the b coefficients multiply. Default: 0,1,0.");
    private readonly Option<string> _scheme = new("--scheme")
    {
        Description = $"The scheme: {SchemeArgument.Forms}. Default: sc4c.",
        HelpName = "S",
    };
    private readonly NumberOption _step = new("--step", "H", "The step to look at. Default: 0.5 / (|a| + |b|).");
    private readonly NumberOption _steps = new("--steps", "N", "The length of the trial run. Default: 1000.");
    private readonly Option<string?> _out = new("--out")
    {
        Description = "A folder for the eigenvalues' moduli against the step, as CSV and PNG.",
        HelpName = "DIR",
    };

    public Su2Command() : base(
        "su2",
        "Analyse a scheme on the two-level problem H = a·σ + b·σ.",
        "hpcsplit su2 --a 1,0,0 --b 0,1,0 --scheme sc3c",
        "hpcsplit su2 --scheme p4c --step 1/4 --steps 4000 --out p4c")
    {
        foreach (Option option in (Option[])[_a, _b, _scheme, _step, _steps, _out])
            Options.Add(option);
    }

    public override int Run(CommandContext context)
    {
        var problem = new Su2Problem(Vector(context, _a) ?? new(1, 0, 0), Vector(context, _b) ?? new(0, 1, 0));
        Scheme scheme = SchemeArgument.Read(context.Get(_scheme) ?? "sc4c", context.Overrides);
        double size = problem.A.Length + problem.B.Length, unit = double.IsNormal(size) ? 1 / size : 1;
        double h = _step.Real(context) ?? 0.5 * unit, threshold = problem.Threshold(scheme);
        long steps = _steps.Count(context, 1, 10_000_000) ?? 1000;
        PauliMatrix u = problem.Step(scheme, h);
        if (h == 0 || !(u.SpectralNorm < 1e100))
            throw _step.Refuse(context, "must be other than 0, and small enough that one step does not overflow");
        using OutputFolder? folder = context.Get(_out) is { } path ? context.ClaimFolder(path) : null;

        (Complex larger, Complex smaller) = u.Eigenvalues;
        (PauliVector d, PauliVector c) = problem.EffectiveHamiltonian(scheme, h);
        (double Error, double Unitarity) Trial(PauliMatrix step)
        {
            PauliMatrix product = PauliMatrix.Identity;
            double worst = 0;
            for (long n = 0; n < steps && worst < 1e100; n++)
                worst = Math.Max(worst, Math.Abs((product = step * product).SpectralNorm - 1));
            return worst < 1e100
                ? ((product - problem.Exact(h * steps)).SpectralNorm, worst)
                : (double.PositiveInfinity, double.PositiveInfinity);
        }
        (double error, double unitarity) = Trial(u);
        bool processable = problem.TryGetProcessor(scheme, h, out PauliMatrix processor);
        (double Error, double Unitarity)? processed = processable ? Trial(problem.ProcessedStep(scheme, h)) : null;

        // Parts of rounding size are shown as 0. The step and the processor have entries of about 1.
        double noise = 2e-15 * u.SpectralNorm;
        static string Errors((double Error, double Unitarity) trial) =>
            double.IsFinite(trial.Error)
                ? $"final error {trial.Error:0.000000e0}, largest |‖U‖ − 1| {trial.Unitarity:0.0000e0}"
                : "overflows";
        context.Print(TextColumns.Align(
        [
            ["scheme", $"{scheme} on a = {Show(problem.A)}, b = {Show(problem.B)}"],
            ["threshold h*", threshold == 0
                ? "0: an eigenvalue leaves the unit circle at once"
                : double.IsFinite(threshold) ? $"{threshold:g11}"
                : "none: the eigenvalues stay on the unit circle"
                    + (scheme.IsReal ? "" : $" as far as the search goes, h = {ThresholdSearch.Limit * unit:g4}")],
            ["step h", $"{h:g10}"],
            ["|eigenvalues|", $"{larger.Magnitude:G15} and {smaller.Magnitude:G15}"],
            ["spectral norm", $"{u.SpectralNorm:G15}"],
            ["d", Show(d, noise / Math.Abs(h))],
            ["c", Show(c, noise / Math.Abs(h))],
            ["c·d", (h * c).Dot(h * d).Magnitude <= noise * (h * d).Length ? "0 to rounding" : $"{c.Dot(d).Real:g3}"],
            ["processor exp(v·σ)", processable
                ? $"v = {Show(processor.Log(), noise)}"
                : "none: this step is not conjugate to a unitary one"],
            [$"{steps} steps", Errors((error, unitarity))],
            .. processed is { } trial ? (string[][])[["the same, processed", Errors(trial)]] : [],
        ]));
        context.PrintJson(new JsonObject
        {
            ["scheme"] = scheme.Name,
            ["a"] = Json(problem.A),
            ["b"] = Json(problem.B),
            ["threshold"] = threshold,
            ["step"] = h,
            ["eigenvalues"] = new JsonArray(JsonText.Array([larger.Real, larger.Imaginary]),
                JsonText.Array([smaller.Real, smaller.Imaginary])),
            ["spectral_radius"] = larger.Magnitude,
            ["spectral_norm"] = u.SpectralNorm,
            ["d"] = Json(d),
            ["c"] = Json(c),
            ["processor"] = processable ? Json(processor.Log()) : null,
            ["steps"] = steps,
            ["error"] = error,
            ["unitarity_error"] = unitarity,
            ["processed_error"] = processed?.Error,
            ["processed_unitarity_error"] = processed?.Unitarity,
        });
        if (folder is not null)
            WriteModuli(context, folder, problem, scheme, threshold, unit);
        return ExitCode.Done;
    }

    private static void WriteModuli(CommandContext context, OutputFolder folder, Su2Problem problem,
        Scheme scheme, double threshold, double unit)
    {
        bool hasEdge = threshold > 0 && double.IsFinite(threshold);
        double[] steps = [.. Enumerable.Range(0, 801).Select(k => k / 800.0 * (hasEdge ? 1.25 * threshold : 6 * unit))];
        (Complex Larger, Complex Smaller)[] values = [.. steps.Select(h => problem.Step(scheme, h).Eigenvalues)];
        var table = new ResultTable("step", "larger_modulus", "smaller_modulus");
        foreach ((double h, (Complex larger, Complex smaller)) in steps.Zip(values))
            table.Add(h, larger.Magnitude, smaller.Magnitude);
        table.WriteCsv(folder.PathOf("eigenvalues.csv"));
        context.Draw(folder.PathOf("eigenvalues.png"), new Chart($"Eigenvalues of one step of {scheme}", "step h", "|λ|")
        {
            Curves = [new("larger", steps, [.. values.Select(pair => pair.Larger.Magnitude)]),
                new("smaller", steps, [.. values.Select(pair => pair.Smaller.Magnitude)])],
            Guides = hasEdge ? [new(threshold, $"h* = {threshold:G8}", Vertical: true)] : [],
        });
    }

    private static PauliVector? Vector(CommandContext context, NumberOption option) => option.List(context) switch
    {
        null => null,
        [double x, double y, double z] => new(x, y, z),
        _ => throw option.Refuse(context, "is three numbers with commas between them, such as 1,0,0"),
    };

    private static JsonArray Json(PauliVector v) => JsonText.Array([v.X.Real + 0.0, v.Y.Real + 0.0, v.Z.Real + 0.0]);

    private static string Show(PauliVector v, double noise = 0) =>
        $"({string.Join(", ", new[] { v.X.Real, v.Y.Real, v.Z.Real }.Select(x => Math.Abs(x) <= noise ? "0" : $"{x:g10}"))})";
}

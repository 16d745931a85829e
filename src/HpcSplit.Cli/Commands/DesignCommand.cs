using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Schemes;

namespace HpcSplit.Cli;

internal sealed class DesignCommand : CliCommand
{
    private readonly NumberOption _stages = new("--stages", "N", "FFT pairs in a step.") { Required = true };
    private readonly NumberOption _order = new("--order", "N", "The order; with --processed, the effective order.") { Required = true };
    private readonly Option<string?> _symmetry =
        Choice("--symmetry", "Default: palindromic.", "palindromic", "symmetric-conjugate", "none");
    private readonly Option<string?> _complex =
        Choice("--complex", "The complex coefficients. Default: b if symmetric-conjugate, else none.", "none", "b", "ab");
    private readonly Option<string?> _first =
        Choice("--first", "The list that starts a step. Default: both are tried, or b with --fix.", "a", "b");
    private readonly Option<bool> _gradient = new("--gradient") { Description = "Use the force gradient in the potential flows." };
    private readonly Option<bool> _processed = new("--processed") { Description = "Design a kernel and its processor." };
    private readonly Option<bool> _general =
        new("--general") { Description = "Keep the order for any two operators, as coupled levels need." };
    private readonly Option<bool> _positive = new("--positive") { Description = "Keep the real parts of all a and b positive." };
    private readonly Option<string[]> _fix =
        new("--fix") { Description = "Give a coefficient's real part. May be repeated.", HelpName = "a1=0.3" };
    private readonly Option<string[]> _train = new("--train")
    {
        Description = "Minimise the long-run error of these problem files, at their own steps, in place of the leading error.",
        HelpName = "FILE…",
        AllowMultipleArgumentsPerToken = true,
    };

    private readonly NumberOption _processorOrder = new("--processor-order", "N", "Make the processor exact to this higher order.");
    private readonly NumberOption _starts = new("--starts", "N", "Random starts. Default: 200.");
    private readonly NumberOption _seed = new("--seed", "N", "The seed of the starts. Default: 1.");

    public DesignCommand() : base(
        "design",
        "Search for a new scheme, and print it for the other commands.",
        "hpcsplit design --stages 5 --order 6 --gradient > mine.toml",
        "hpcsplit design --stages 3 --order 3 --symmetry symmetric-conjugate --positive --fix a1=0.3",
        "hpcsplit design --stages 5 --order 6 --gradient --processed --train well.toml trap.toml")
    {
        Option[] shape = [_stages, _order, _symmetry, _complex, _first, _gradient, _processed, _general, _positive, _fix];
        foreach (Option option in (Option[])[.. shape, _train, _processorOrder, _starts, _seed])
            Options.Add(option);
    }

    public override int Run(CommandContext context)
    {
        DesignBrief brief = Brief(context);
        string[] files = context.Get(_train) ?? [];
        List<TrainingProblem> training = [];
        try
        {
            foreach (string file in files)
                training.Add(Training(ProblemFile.Load(file, context.Overrides), brief.Stages));
            Design design = Search(context, brief with { Training = training });
            Print(context, design, brief, files);
            return ExitCode.Done;
        }
        finally
        {
            training.ForEach(problem => problem.Dispose());
        }
    }

    private static Option<string?> Choice(string name, string description, params string[] choices) =>
        new Option<string?>(name) { Description = description }.AcceptOnlyFromAmong(choices);

    private static TrainingProblem Training(Problem problem, int stages)
    {
        TimeSettings time = problem.Time;
        double steps = time.FftPairs / (double)stages ?? time.Steps
            ?? throw new InputException($"{problem.Path}: A training problem needs time.fft_pairs, time.steps or time.step.");
        try
        {
            TrainingProblem.Check(problem.Hamiltonian);
            return new TrainingProblem(problem.Hamiltonian, problem.NewInitial(), time.End - time.Start, steps);
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"{problem.Path}: {Wording.Cause(refusal)}");
        }
    }

    private static Design Search(CommandContext context, DesignBrief brief)
    {
        using ProgressDisplay progress = context.Progress("design");
        try
        {
            var options = new AnalysisOptions { Propagator = new() { Threads = context.Threads }, Progress = progress };
            return new SchemeSearch(brief, options).Run() ?? throw new InputException(
                $"None of {brief.Starts} starts solved the conditions of order {brief.Order}. Such a scheme may not exist: "
                + "allow more stages, --gradient or --processed, or try more --starts.");
        }
        catch (ArgumentException refusal)
        {
            throw new InputException(Wording.Cause(refusal));
        }
    }

    private static void Print(CommandContext context, Design design, DesignBrief brief, string[] files)
    {
        Scheme scheme = design.Scheme;
        var analysis = new SchemeAnalysis(scheme);
        context.Print($"# Order {analysis.Order} in {scheme.Stages} stages, with a leading error of {analysis.LeadingError:0.000e0}.");
        context.Print(
            $"# {design.Solutions} of {brief.Starts} starts solved the order conditions. Free coefficients: {design.FreeCoefficients}.");
        context.Print($"[time]\nscheme = {Table(scheme)}");
        foreach ((string file, double error) in files.Zip(design.TrainingErrors))
            context.Note($"{file}: an error of {error:0.00e0} from phases and resonances.");
        JsonObject json = SchemeReport.Json(scheme, analysis);
        json["scheme"] = Table(scheme);
        json["solutions"] = design.Solutions;
        json["free_coefficients"] = design.FreeCoefficients;
        json["training_errors"] = JsonText.Array(design.TrainingErrors);
        context.PrintJson(json);
    }

    /// <summary>The scheme as time.scheme takes it, with every digit.</summary>
    private static string Table(Scheme scheme)
    {
        static string Number(Complex z) => z.Imaginary == 0 ? Scheme.Format(z) : $"\"{Scheme.Format(z)}\"";
        string List(Flow flow, Func<Substep, Complex> part) =>
            $"[{string.Join(", ", scheme.Substeps.Where(substep => substep.Flow == flow).Select(part).Select(Number))}]";
        List<string> keys = [$"a = {List(Flow.Kinetic, flow => flow.Weight)}", $"b = {List(Flow.Potential, flow => flow.Weight)}"];
        if (scheme.UsesGradient)
            keys.Add($"c = {List(Flow.Potential, flow => flow.Gradient)}");
        if (scheme.First == Flow.Kinetic)
            keys.Add("first = \"a\"");
        if (scheme.GivenProcessor is { } processor)
            keys.Add($"processor = {Table(Scheme.OfFlows(processor))}");
        return $"{{ {string.Join(", ", keys)} }}";
    }

    private DesignBrief Brief(CommandContext context)
    {
        Symmetry symmetry = context.Get(_symmetry) switch
        {
            "symmetric-conjugate" => Symmetry.SymmetricConjugate,
            "none" => Symmetry.None,
            _ => Symmetry.Palindromic,
        };
        string complex = context.Get(_complex) ?? (symmetry == Symmetry.SymmetricConjugate ? "b" : "none");
        var brief = new DesignBrief
        {
            Stages = (int)_stages.Count(context, 1, DesignBrief.MostStages)!,
            Order = (int)_order.Count(context, 1, DesignBrief.HighestOrder)!,
            Symmetry = symmetry,
            ComplexA = complex == "ab",
            ComplexB = complex != "none",
            First = context.Get(_first) is { } first ? (first == "a" ? Flow.Kinetic : Flow.Potential) : null,
            Gradient = context.Get(_gradient),
            Processed = context.Get(_processed),
            General = context.Get(_general),
            Positive = context.Get(_positive),
            Fixed = Fixed(context),
            ProcessorOrder = (int?)_processorOrder.Count(context, 1, ProcessorFit.HighestOrder),
        };
        return brief with
        {
            Starts = (int?)_starts.Count(context, 1, 1_000_000) ?? brief.Starts,
            Seed = (int?)_seed.Count(context, 0, int.MaxValue) ?? brief.Seed,
        };
    }

    private Dictionary<string, double> Fixed(CommandContext context)
    {
        Dictionary<string, double> values = [];
        foreach (string given in context.Get(_fix) ?? [])
        {
            if (given.Split('=', StringSplitOptions.TrimEntries) is not [string name, string value])
                throw new InputException($"--fix takes a coefficient and its value, such as a1=0.3, not '{given}'.");
            try
            {
                values[name] = Fields.Formula.RealConstant(value);
            }
            catch (FormulaException exception)
            {
                throw new InputException($"--fix {name}: {exception.Message}");
            }
        }
        return values;
    }
}

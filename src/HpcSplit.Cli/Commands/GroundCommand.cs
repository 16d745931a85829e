using System.CommandLine;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Cli;

internal sealed class GroundCommand : CliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A problem file. It needs no initial state and no [time]." };
    private readonly Option<int?> _states = new("--states")
    {
        Description = "How many of the lowest states to find. Default: 1.",
        HelpName = "K",
    };

    private readonly Option<double?> _residual = new("--residual")
    {
        Description = "The bound on ‖Hψ − Eψ‖ for each state. Default: 1e-8, or in proportion where energies are very small or large.",
        HelpName = "R",
    };

    private readonly Option<long?> _maxSteps = new("--max-steps")
    {
        Description = "The most steps of the search for each state. Default: 1000000.",
        HelpName = "N",
    };

    private readonly Option<string?> _out = new("--out")
    {
        Description = "The folder for the states. Default: a new one, runs/NAME-ground.",
        HelpName = "DIR",
    };

    public GroundCommand() : base(
        "ground",
        "Find the lowest eigenstates, or the ground state of a condensate.",
        "hpcsplit ground examples/eigenstates.toml --states 3",
        "hpcsplit ground examples/condensate.toml --out trap --residual 1e-10",
        "hpcsplit run examples/condensate.toml --set system.initial.file=trap/state_0.npy")
    {
        Arguments.Add(_file);
        Options.Add(_states);
        Options.Add(_out);
        Options.Add(_residual);
        Options.Add(_maxSteps);
    }

    public override int Run(CommandContext context)
    {
        Problem problem = ProblemFile.Load(context.Get(_file)!, context.Overrides);
        foreach (string notice in problem.Notices)
            context.Note(notice);
        int count = context.Get(_states) ?? 1;
        EigenstateOptions options = OptionsFor(problem, context);
        Check(problem, count, options);

        using OutputFolder folder = context.Get(_out) is string path
            ? context.ClaimFolder(path)
            : OutputFolder.ClaimFresh(Path.Combine("runs", Path.GetFileNameWithoutExtension(problem.Path) + "-ground"));
        var report = new GroundReport(problem, options, Search(problem, count, options, context));
        foreach (Finding finding in report.Findings)
            context.Warn(finding.Message);
        report.Save(folder);
        context.Print(report.Text(folder));
        context.PrintJson(report.Json(folder));
        if (context.Plots)
            EigenstateCharts.Draw(context, folder, problem, report.Found.States);
        if (report.Found.Failure is not string failure)
            return ExitCode.Done;
        context.Error(failure);
        return ExitCode.Diverged;
    }

    private static void Check(Problem problem, int count, EigenstateOptions options)
    {
        IEnumerable<TermInput> inputs = problem.Hamiltonian.LocalTerms.SelectMany(term => term.Inputs);
        if (inputs.FirstOrDefault(input => input.Field.DependsOnTime) is TermInput driven)
        {
            throw problem.Locate("system", KeyOf(driven)).Error($"The {driven.Role.Name} depends on t, so there are no stationary states. "
                + "Give a static one with --set, or set the drive's parameter to 0.");
        }
        if (problem.Hamiltonian.LocalTerms.FirstOrDefault(term => !term.Has(Traits.Hermitian)) is Term lossy)
        {
            string key = KeyOf(lossy.Inputs[0]);
            throw problem.Locate("system", key).Error(
                $"A Hamiltonian with {lossy.Name} has no stationary states. Leave it out here with --set system.{key}=");
        }
        try
        {
            SearchRules.Check(problem.Hamiltonian, count, options);
        }
        catch (ArgumentException refusal)
        {
            throw problem.Explain(refusal);
        }
    }

    private static string KeyOf(TermInput input) => input.Role.Name.Split(' ')[0];

    /// <summary>A condensate has the particles that a run of the same file would have.</summary>
    private static double[]? Particles(Problem problem, CommandContext context)
    {
        if (problem.Normalize || problem.Hamiltonian.Has(Traits.Linear))
            return null;
        double[] particles = Eigenstates.ConservedParticles(problem.Hamiltonian, problem.NewInitial());
        string numbers = string.Join(" + ", particles.Select(number => Invariant($"{number:G9}")));
        context.Note($"With normalize = false the ground state has the initial state's {numbers} particles.");
        return particles;
    }

    private static Eigenstates Search(Problem problem, int count, EigenstateOptions options, CommandContext context)
    {
        try
        {
            using ProgressDisplay progress = context.Progress("ground");
            return Eigenstates.Lowest(problem.Hamiltonian, count, options with { Progress = progress });
        }
        catch (ArgumentException refusal)
        {
            throw problem.Explain(refusal);
        }
    }

    /// <summary>The file's own scheme is for its run in real time, so only one from the command line asks for imaginary time.</summary>
    private EigenstateOptions OptionsFor(Problem problem, CommandContext context) => new()
    {
        GivenScheme = problem.NamesScheme && problem.Locate("time", "scheme").File == Overrides.Origin ? problem.Scheme : null,
        GivenResidual = context.Get(_residual),
        MaxSteps = context.Get(_maxSteps) ?? new EigenstateOptions().MaxSteps,
        Particles = problem.Particles ?? Particles(problem, context),
        Exchange = problem.Exchange,
        Propagator = context.EngineOptions,
        Cancellation = context.Cancellation,
    };
}

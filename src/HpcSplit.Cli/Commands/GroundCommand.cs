using System.CommandLine;
using HpcSplit.Runs;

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
        using var progress = new TaskProgress(context);
        var verb = new GroundVerb(problem, progress.Attach(new GroundOptions
        {
            States = context.Get(_states) ?? 1,
            Residual = context.Get(_residual),
            MaxSteps = context.Get(_maxSteps),

            // The file's own scheme is for its run in real time, so only one from the command line asks for imaginary time.
            Scheme = problem.NamesScheme && problem.Locate("time", "scheme").File == Overrides.Origin ? problem.Scheme : null,
            Cancellation = context.Cancellation,
        }));
        using OutputFolder folder = context.ClaimFolder(context.Get(_out), problem, "ground");
        GroundResult result = verb.Run(folder);
        progress.Clear();
        context.Print(GroundReport.Text(result, folder));
        context.PrintJson(result.Summary);
        if (context.Plots)
            EigenstateCharts.Draw(context, folder, problem, result.States);
        if (result.Failure is not string failure)
            return ExitCode.Done;
        context.Error(failure);
        return ExitCode.Diverged;
    }
}

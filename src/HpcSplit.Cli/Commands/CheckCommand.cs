using System.CommandLine;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class CheckCommand : CliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A problem file." };
    private readonly NumberOption _accuracy = new("--accuracy", "E", "The relative error that the advised settings aim at. Default: 1e-6.");

    public CheckCommand() : base(
        "check",
        "Measure the errors from the step, the grid and the box, and advise settings.",
        "hpcsplit check problem.toml",
        "hpcsplit check examples/driven.toml --accuracy 1e-10 --json")
    {
        Arguments.Add(_file);
        Options.Add(_accuracy);
    }

    public override int Run(CommandContext context)
    {
        double accuracy = _accuracy.Real(context) ?? new CheckOptions().Accuracy;
        if (accuracy is not (>= 1e-13 and < 1))
            throw _accuracy.Refuse(context, "is a number from 1e-13 to below 1");
        Problem problem = ProblemFile.Load(context.Get(_file)!, context.Overrides);
        using var progress = new TaskProgress(context);
        CheckResult result = CheckResult.Of(problem, progress.Attach(new CheckOptions { Accuracy = accuracy }));
        progress.Clear();
        context.Print(new CheckReport(result).Text());
        context.PrintJson(result.Summary);
        return ExitCode.Done;
    }
}

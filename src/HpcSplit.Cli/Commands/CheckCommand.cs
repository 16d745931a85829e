using System.CommandLine;
using HpcSplit.Analysis;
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
        double accuracy = _accuracy.Real(context) ?? new ErrorCheckOptions().Accuracy;
        if (accuracy is not (>= 1e-13 and < 1))
            throw _accuracy.Refuse(context, "is a number from 1e-13 to below 1");
        Problem problem = ProblemFile.Load(context.Get(_file)!, context.Overrides);
        foreach (string notice in problem.Notices)
            context.Note(notice);

        ErrorCheck check;
        using (var progress = new CheckProgress(context))
        {
            var options = new ErrorCheckOptions { Accuracy = accuracy, Propagator = context.EngineOptions, OnProgress = progress.Show };
            check = ProblemCheck.Run(problem, context.Overrides, options);
        }
        foreach (Finding finding in check.Findings)
            context.Warn(finding.Message);
        var report = new CheckReport(problem, check, accuracy);
        context.Print(report.Text());
        context.PrintJson(report.Json());
        return ExitCode.Done;
    }

    /// <summary>A bar for each run in turn.</summary>
    private sealed class CheckProgress(CommandContext context) : IDisposable
    {
        private ProgressDisplay? _display;
        private string? _title;

        public void Show(string run, double share)
        {
            if (run != _title)
            {
                _display?.Dispose();
                _display = context.Progress(run);
                _title = run;
            }
            _display!.Report(share);
        }

        public void Dispose() => _display?.Dispose();
    }
}

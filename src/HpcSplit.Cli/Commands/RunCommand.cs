using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class RunCommand : CliCommand
{
    private readonly Argument<string> _file = new("FILE") { Description = "A problem file." };
    private readonly Option<bool> _resume = SharedOptions.Flag("--resume", "Continue from the last checkpoint, or start if there is none.");
    private readonly Option<bool> _mpi = SharedOptions.Flag(
        "--mpi", "Share the grid, or a sweep's members, among the ranks of mpirun or srun, with one thread each by default.");
    private readonly Option<string?> _out = new("--out")
    {
        Description = "The run folder. Default: a new one, runs/NAME, runs/NAME-2 and so on; with --resume, the latest of them.",
        HelpName = "DIR",
    };

    public RunCommand() : base(
        "run",
        "Propagate a problem and write a run folder.",
        "hpcsplit run examples/quartic.toml",
        "hpcsplit run problem.toml --out results --set time.scheme=sc4r --set output.snapshots=100",
        "hpcsplit run problem.toml --out results --resume",
        "mpirun -n 8 hpcsplit run problem.toml --out results --mpi")
    {
        Arguments.Add(_file);
        Options.Add(_out);
        Options.Add(_resume);
        Options.Add(_mpi);
    }

    public override int Run(CommandContext context) => context.Get(_mpi)
        ? MpiRun.OnEveryRank(context, group => Run(context, group, context.EngineOptions with { Threads = context.GivenThreads ?? 1 }))
        : Run(context, new SingleProcess(), context.EngineOptions);

    private int Run(CommandContext context, ProcessGroup group, PropagatorOptions engine)
    {
        Problem problem = null!;
        group.Together(() => problem = ProblemFile.Load(context.Get(_file)!, context.Overrides, new Share(group.Rank, group.Size)));

        if (!context.Get(_mpi) && Mpi.Launcher.Size > 1 && Mpi.Launcher.Rank == 0)
            context.Note($"{Mpi.Launcher.Size} processes were started, and each runs the whole problem. "
                + "Add --mpi to share one grid among them.");

        using var progress = new RunProgress(context);
        using var runner = new Runner(problem, new RunSettings
        {
            Out = context.Get(_out),
            Resume = context.Get(_resume),
            Force = context.Force,
            Engine = engine,
            Group = group,
            Cancellation = context.Cancellation,
            OnNote = context.Note,
            OnWarning = context.Warn,
            OnTrial = progress.ShowTrial,
            OnProgress = progress.Show,
        });
        RunSummary summary;
        using (context.Cancellation.Register(() =>
            context.Note("Stopping at the next checkpoint. Press Ctrl-C again to stop without one.")))
            summary = runner.Run();
        progress.Dispose();
        if (group.IsRoot)
            Report(context, new StoredRun(runner.Folder, problem, summary),
                draw: !runner.WasFinished && summary.Status != RunStatus.Interrupted);
        return RunReport.ExitCodeOf(summary);
    }

    private static void Report(CommandContext context, StoredRun run, bool draw)
    {
        context.Print(RunReport.Text(run));
        if (context.Json)
        {
            JsonObject json = run.Summary.ToJson();
            json["folder"] = run.Folder.Path;
            context.PrintJson(json);
        }
        if (run.Summary.Status == RunStatus.Interrupted)
            context.Error($"{run.Summary.Message} The same command with --resume continues it.");
        else if (run.Summary.Message is { } message)
            context.Error(message);
        if (!draw || !context.Plots)
            return;
        try
        {
            new RunPictures(context, run).Draw();
        }
        catch (Exception exception)
        {
            context.Warn($"The results are whole, but not all pictures were drawn: {exception.Message}");
        }
    }
}

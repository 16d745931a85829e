using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class PlotCommand : CliCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A run folder. The run may still be going." };
    private readonly Option<bool> _animate = SharedOptions.Flag("--animate", "Also write animation.gif from the snapshots.");

    public PlotCommand() : base(
        "plot",
        "Draw the pictures and the report of a run folder, or animate it.",
        "hpcsplit plot runs/quartic",
        "hpcsplit plot runs/soliton --animate")
    {
        Arguments.Add(_folder);
        Options.Add(_animate);
    }

    public override int Run(CommandContext context)
    {
        if (!context.Plots)
            throw new InputException("--no-plots leaves plot nothing to do.");
        StoredRun run = StoredRun.Open(context.Get(_folder)!);
        run.Doubts().ForEach(context.Warn);
        var pictures = new RunPictures(context, run) { IsAsked = true };
        List<string> drawn = pictures.Draw();
        drawn.ForEach(context.Print);
        var json = new JsonObject { ["pictures"] = JsonText.Array(drawn) };
        if (pictures.HasReport)
        {
            context.Print(run.Folder.Report);
            json["report"] = run.Folder.Report;
        }
        if (context.Get(_animate))
        {
            pictures.Animate();
            context.Print(run.Folder.Animation);
            json["animation"] = run.Folder.Animation;
        }
        context.PrintJson(json);
        return pictures.IsWhole ? ExitCode.Done : ExitCode.EnvironmentFailed;
    }
}

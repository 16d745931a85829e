using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class PlotCommand : CliCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A run folder. The run may still be going." };

    public PlotCommand() : base("plot", "Draw the pictures of a run folder.", "hpcsplit plot runs/quartic") => Arguments.Add(_folder);

    public override int Run(CommandContext context)
    {
        if (!context.Plots)
            throw new InputException("--no-plots leaves plot nothing to do.");
        StoredRun run = StoredRun.Open(context.Get(_folder)!);
        run.Doubts().ForEach(context.Warn);
        (List<string> drawn, bool all) = RunPictures.Draw(context, run);
        drawn.ForEach(context.Print);
        context.PrintJson(new JsonObject { ["pictures"] = JsonText.Array(drawn) });
        return all ? ExitCode.Done : ExitCode.EnvironmentFailed;
    }
}

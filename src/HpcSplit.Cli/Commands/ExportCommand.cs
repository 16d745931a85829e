using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class ExportCommand : CliCommand
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A run folder." };
    private readonly Option<string?> _out = new("--out") { Description = "The file to write. Default: DIR/run.h5.", HelpName = "FILE" };

    public ExportCommand() : base("export", "Write a run folder as one HDF5 file.", "hpcsplit export runs/quartic",
        "hpcsplit export runs/quartic --out quartic.h5")
    {
        Arguments.Add(_folder);
        Options.Add(_out);
    }

    public override int Run(CommandContext context)
    {
        StoredRun run = StoredRun.Open(context.Get(_folder)!);
        string path = context.Get(_out) ?? run.Folder.Export;
        if (Directory.Exists(path) || Path.GetFileName(path) == "")
            throw new InputException($"--out needs the name of a file, such as {Path.Combine(path, "run.h5")}.");
        if (File.Exists(path) && !context.Force)
            throw new InputException($"{path} already exists. Choose another --out, or overwrite it with --force.");
        if (run.Summary.Status != RunStatus.Done)
            context.Warn($"The run's status is '{run.Summary.Status}', so the file holds what it has so far.");
        run.Doubts().ForEach(context.Warn);
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

        long rows, snapshots;
        try
        {
            using ProgressDisplay progress = context.Progress("export");
            (rows, snapshots) = Hdf5Export.Write(run, path, progress, context.Cancellation);
        }
        catch (IOException failure)
        {
            throw new IOException(WriteFailure.Describe(failure, path), failure);
        }
        context.Print($"Wrote {path} with {rows} rows of the series and {snapshots} snapshots.");
        context.PrintJson(new JsonObject { ["file"] = path, ["rows"] = rows, ["snapshots"] = snapshots });
        return ExitCode.Done;
    }
}

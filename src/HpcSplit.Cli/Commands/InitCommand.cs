using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class InitCommand : CliCommand
{
    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The file to write, or - for standard output; problem.toml by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _axes = new("--axes") { Description = "The number of axes; 1 by default.", HelpName = "1|2|3" };

    public InitCommand() : base("init", "Write a commented problem file to start from.", "hpcsplit init",
        "hpcsplit init trap.toml --axes 2")
    {
        Arguments.Add(_file);
        Options.Add(_axes);
    }

    public override int Run(CommandContext context)
    {
        string axes = context.Get(_axes) ?? "1", path = context.Get(_file) ?? Problem.FileName;
        if (axes is not ("1" or "2" or "3"))
            throw new InputException(
                $"--axes takes 1, 2 or 3, not {Wording.Quote(axes)}. For more, lengthen the list of points in the file.");
        if (context.Overrides.Count > 0)
            throw new InputException("init does not take --set. Edit the file that it writes, or give --set to run.");
        string text = ProblemTemplate.Text(axes[0] - '0');
        if (path == "-")
        {
            context.Print(text.TrimEnd());
            context.PrintJson(new JsonObject { ["text"] = text });
            return ExitCode.Done;
        }

        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            path = Path.Combine(path, Problem.FileName);
        if (File.Exists(path) && !context.Force)
            throw new Location(path).Error("The file exists. Give another name, or --force to replace it.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var file = new OutputFile(path, context.Force ? FileMode.Create : FileMode.CreateNew))
            file.Write(Encoding.UTF8.GetBytes(text));
        context.Print($"Wrote {path}. Run it with: hpcsplit run {(path.Contains(' ') ? $"\"{path}\"" : path)}");
        context.PrintJson(new JsonObject { ["file"] = path });
        return ExitCode.Done;
    }
}

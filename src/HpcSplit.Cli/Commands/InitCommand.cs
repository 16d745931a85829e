using System.CommandLine;
using System.Text;
using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class InitCommand : CliCommand
{
    private readonly Argument<string?> _file = new("FILE")
    {
        Description = "The file or folder to write to, or - for standard output; problem.toml or the example's name by default.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<string?> _axes = new("--axes") { Description = "The number of axes; 1 by default.", HelpName = "1|2|3" };
    private readonly Option<string?> _example = new("--example") { Description = "Write this example instead.", HelpName = "NAME" };
    private readonly Option<bool> _list = new("--list") { Description = "List the examples, and write nothing." };

    public InitCommand() : base("init", "Write a commented problem file, or an example, to start from.",
        "hpcsplit init --example double-slit",
        "hpcsplit init --list",
        "hpcsplit init trap.toml --axes 2")
    {
        Arguments.Add(_file);
        Options.Add(_axes);
        Options.Add(_example);
        Options.Add(_list);
    }

    public override int Run(CommandContext context)
    {
        if (context.Overrides.Count > 0)
            throw new InputException("init does not take --set. Edit the file that it writes, or give --set to run.");
        if (context.Get(_list))
            List(context);
        else if (context.Get(_example) is { } name)
            WriteExample(context, name);
        else
            WriteTemplate(context);
        return ExitCode.Done;
    }

    private void List(CommandContext context)
    {
        if ((context.Get(_file) ?? context.Get(_axes) ?? context.Get(_example)) is not null)
            throw new InputException("--list writes no file, so it takes no FILE, --example or --axes.");
        Example[] examples = [.. Example.All];
        context.Print(TextColumns.Align(examples.Select(example => new[] { example.Name, example.Description })));
        context.Print();
        context.Print("Write one with: hpcsplit init --example NAME");
        JsonNode[] entries = Array.ConvertAll(examples, example => new JsonObject
        {
            ["name"] = example.Name,
            ["description"] = example.Description,
            ["command"] = example.Command,
        });
        context.PrintJson(new JsonObject { ["examples"] = new JsonArray(entries) });
    }

    private void WriteExample(CommandContext context, string name)
    {
        if (context.Get(_axes) is not null)
            throw new InputException("An example has its own axes, so --example does not go with --axes.");
        var example = Example.Named(name);
        Write(context, example.Text, example.FileName, example.Command);
    }

    private void WriteTemplate(CommandContext context)
    {
        string axes = context.Get(_axes) ?? "1";
        if (axes is not ("1" or "2" or "3"))
            throw new InputException(
                $"--axes takes 1, 2 or 3, not {Wording.Quote(axes)}. For more, lengthen the list of points in the file.");
        Write(context, ProblemTemplate.Text(axes[0] - '0'), Problem.FileName, "run");
    }

    private void Write(CommandContext context, string text, string defaultName, string command)
    {
        string path = context.Get(_file) ?? defaultName;
        if (path == "-")
        {
            context.Print(text.TrimEnd());
            context.PrintJson(new JsonObject { ["text"] = text });
            return;
        }

        if (Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
            path = Path.Combine(path, defaultName);
        if (File.Exists(path) && !context.Force)
            throw new Location(path).Error("The file exists. Give another name, or --force to replace it.");
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (var file = new OutputFile(path, context.Force ? FileMode.Create : FileMode.CreateNew))
            file.Write(Encoding.UTF8.GetBytes(text));
        context.Print($"Wrote {path}. Run it with: hpcsplit {command} {(path.Contains(' ') ? $"\"{path}\"" : path)}");
        context.PrintJson(new JsonObject { ["file"] = path });
    }
}

using System.CommandLine;
using System.CommandLine.Help;

namespace HpcSplit.Cli;

/// <summary>The command line: its commands, and the way from arguments to an exit code.</summary>
internal static class App
{
    private static CliCommand[] Commands() =>
    [
        // One line for each command, in the order of --help.
        new RunCommand(),
        new InitCommand(),
        new CheckCommand(),
        new SchemesCommand(),
        new DesignCommand(),
        new StabilityCommand(),
        new StudyCommand(),
        new Su2Command(),
        new PaperCommand(),
        new GroundCommand(),
        new PlotCommand(),
        new ExportCommand(),
    ];

    public static int Run(string[] args, Terminal terminal, Interrupts? interrupts = null, CliCommand[]? commands = null)
    {
        var root = new Command("hpcsplit", "Solves the time-dependent Schrödinger equation by operator splitting.");
        var help = new HelpOption { Recursive = true };
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        root.Options.Add(help);
        root.Options.Add(new VersionOption());
        var shared = new SharedOptions();
        shared.AddTo(root);
        foreach (CliCommand command in commands ?? Commands())
            root.Subcommands.Add(command);

        // Without this, an argument that starts with @ would be read as a file of further arguments.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args.Length == 0 ? ["--help"] : args, configuration);
        if (UsageErrors.Describe(parsed) is { } usage)
        {
            if (args.Contains("--mpi"))
                Mpi.Launcher.LetFirstRankSpeak();
            terminal.Say($"error: {usage}");
            return ExitCode.BadInput;
        }
        if (parsed.Action is not null || parsed.CommandResult.Command is not CliCommand chosen)
            return parsed.Invoke(
                new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, ProcessTerminationTimeout = null });

        try
        {
            return chosen.Run(new CommandContext(parsed, shared, terminal, interrupts ?? new Interrupts()));
        }
        catch (Exception exception)
        {
            (int code, string message) = Failures.Explain(exception);
            terminal.Say(message);
            return code;
        }
    }
}

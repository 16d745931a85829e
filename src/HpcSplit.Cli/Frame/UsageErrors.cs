using System.CommandLine;
using System.CommandLine.Parsing;
using HpcSplit.Hints;

namespace HpcSplit.Cli;

/// <summary>Says what is wrong with a command line, with the nearest name for a misspelt command or option.</summary>
internal static class UsageErrors
{
    public static string? Describe(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        bool atRoot = command is not CliCommand;
        if (parsed.Errors.Count == 0 && (atRoot || parsed.Action is not null))
            return null;

        // The parser takes an unknown option for a missing argument, such as the file.
        string? unknown = parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(argument => argument.Tokens)
            .Select(token => token.Value).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal));
        if (parsed.UnmatchedTokens.Count > 0)
            unknown ??= parsed.UnmatchedTokens[0];
        string? cause = unknown switch
        {
            null => parsed.Errors.Count > 0 ? parsed.Errors[0].Message : null,
            ['-', ..] => Unknown("option", unknown, command.Options.Concat(parsed.RootCommandResult.Command.Options)),
            _ when atRoot => Unknown("command", unknown, command.Subcommands),
            _ => $"The argument '{unknown}' is one too many.",
        };
        return cause is null ? null : $"{cause} See 'hpcsplit {(atRoot ? "" : command.Name + " ")}--help'.";
    }

    private static string Unknown(string kind, string word, IEnumerable<Symbol> known) =>
        $"There is no {kind} '{word}'."
        + (Spelling.Nearest(word, known.Select(symbol => symbol.Name).ToArray()) is { } nearest ? $" Did you mean '{nearest}'?" : "");
}

using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using static HpcSplit.Runs.WorkOptions;

namespace HpcSplit.Cli;

/// <summary>The options that every command takes. Commands read them from their <see cref="CommandContext"/>.</summary>
internal sealed class SharedOptions
{
    public Option<string[]> Set { get; } = new("--set")
    {
        Description = "Override a key of the problem file; may be repeated.",
        HelpName = "section.key=value",
        CustomParser = result => [.. result.Tokens.Select(token => token.Value)],
    };

    public Option<Backend> Backend { get; } = new("--backend")
    {
        Description = "The code that does the transforms. Default: auto.",
        HelpName = "auto|fused|fftw",
        CustomParser = ParseBackend,
    };

    public Option<int?> Threads { get; } = new("--threads")
    {
        Description = "The most threads to use. Default: all cores.",
        HelpName = "N",
        CustomParser = ParseThreads,
    };

    public Option<long?> TableBudget { get; } = new("--table-budget")
    {
        Description = "Memory for tables of phases, such as 512M or 4G. Default: 1G.",
        HelpName = "SIZE",
        CustomParser = ParseSize,
    };

    public Option<string?> Wisdom { get; } = new("--wisdom") { Description = "A file that keeps FFTW's measurements between runs.", HelpName = "FILE" };

    public Option<double?> PlanningLimit { get; } = new("--planning-limit")
    {
        Description = "Roughly the longest that FFTW may measure each plan; 0 estimates instead. Default: 2.",
        HelpName = "SECONDS",
        CustomParser = ParseSeconds,
    };

    public Option<bool> Json { get; } = Flag("--json", "Print the result as JSON.");

    public Option<bool> Quiet { get; } = Flag("--quiet", "Print only warnings, errors and what --json asks for.");

    public Option<bool> NoPlots { get; } = Flag("--no-plots", "Draw no pictures, and write no report.html.");

    public Option<bool> Force { get; } = Flag("--force", "Overwrite earlier results.");

    /// <summary>An option that takes no value, so that it never swallows the next word.</summary>
    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };

    public void AddTo(Command root)
    {
        foreach (Option option in (Option[])[Set, Backend, Threads, TableBudget, Wisdom, PlanningLimit, Json, Quiet, NoPlots, Force])
        {
            option.Recursive = true;
            root.Options.Add(option);
        }
    }

    private static Backend ParseBackend(ArgumentResult result) => result.Tokens[0].Value.ToLowerInvariant() switch
    {
        "auto" => HpcSplit.Backend.Auto,
        "fused" => HpcSplit.Backend.Fused,
        "fftw" => HpcSplit.Backend.Fftw,
        _ => Refuse<Backend>(result, "--backend is auto, fused or fftw"),
    };

    private static int? ParseThreads(ArgumentResult result) =>
        int.TryParse(result.Tokens[0].Value, CultureInfo.InvariantCulture, out int threads) && threads is >= 1 and <= MaxThreads
            ? threads
            : Refuse<int?>(result, $"--threads is a whole number from 1 to {MaxThreads}");

    private static double? ParseSeconds(ArgumentResult result) =>
        double.TryParse(result.Tokens[0].Value.TrimEnd('s'), NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds) && seconds is >= 0 and <= MaxPlanningSeconds
            ? seconds
            : Refuse<double?>(result, $"--planning-limit is a number of seconds from 0 to {MaxPlanningSeconds}");

    private static long? ParseSize(ArgumentResult result)
    {
        string text = result.Tokens[0].Value.Trim().ToUpperInvariant();
        text = text.EndsWith("IB", StringComparison.Ordinal) ? text[..^2] : text.EndsWith('B') ? text[..^1] : text;
        int power = text.Length == 0 ? 0 : "KMGT".IndexOf(text[^1], StringComparison.Ordinal) + 1;
        return double.TryParse(power > 0 ? text[..^1] : text, NumberStyles.Float, CultureInfo.InvariantCulture, out double count)
            && Math.ScaleB(count, 10 * power) is >= 0 and < long.MaxValue and double bytes
            ? (long)bytes
            : Refuse<long?>(result, "--table-budget is a size such as 0, 512M or 1.5G");
    }

    private static T? Refuse<T>(ArgumentResult result, string rule)
    {
        result.AddError($"{rule}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}

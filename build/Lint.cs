using System.Text.RegularExpressions;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The checks of the sources that need no build. The analyzers and the rules of code style run in the compiler.</summary>
internal static class Lint
{
    private static readonly string[] s_folders = ["bench", "build", "examples", "native", "src", "tests"];

    public static void Run(Tally tally)
    {
        tally.Check("whitespace", () =>
            Command.Dotnet("format", "whitespace", "--folder", "--verify-no-changes", "--exclude", "artifacts", "**/obj/").Run());
        tally.Check("order of using directives", () =>
        {
            string[] unsorted = [.. Files(".cs").Where(path => !HasSortedUsings(path))];
            Tally.Expect(unsorted.Length == 0, $"`dotnet format style` sorts the using directives of\n{string.Join('\n', unsorted)}");
        });
        tally.Check("shell scripts", () =>
        {
            SystemPackages.Require(Prerequisite.ShellCheck);
            new Command("shellcheck", ["--severity=warning", "build.sh", ".ci/run", .. Files(".sh")]).Run();
        });
        tally.Check("GitHub workflow", () =>
        {
            SystemPackages.Require(Prerequisite.Actionlint);
            new Command(Conda.Program("actionlint"), [.. Sources(".github/workflows")]).Run();
        });
    }

    private static IEnumerable<string> Files(string extension) =>
        s_folders.SelectMany(Sources).Where(path => Path.GetExtension(path) == extension);

    /// <summary>The one check of `dotnet format style` that the compiler lacks, without a second analysis of the solution.</summary>
    private static bool HasSortedUsings(string path)
    {
        Match[] directives = [.. File.ReadLines(path)
            .Select(line => Regex.Match(line, @"^using (?<static>static )?(?<name>[\w.<>]+)(?<alias> = .*)?;$"))
            .Where(directive => directive.Success)];
        return directives.SequenceEqual(directives
            .OrderBy(directive => directive.Groups["alias"].Success)
            .ThenBy(directive => directive.Groups["static"].Success)
            .ThenBy(directive => directive.Groups["alias"].Success || directive.Groups["name"].Value.Split('.')[0] != "System")
            .ThenBy(directive => directive.Groups["name"].Value.ToLowerInvariant(), StringComparer.Ordinal));
    }
}

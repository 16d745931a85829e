using System.Text.RegularExpressions;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>A code block of the manual. docs/building.md explains the words that its fence can carry.</summary>
/// <param name="Page">The path of its page.</param>
/// <param name="Line">The line on which the code starts.</param>
/// <param name="Fence">What follows the opening backticks.</param>
/// <param name="Code">Its text, with that of the blocks that continue it.</param>
internal sealed record Sample(string Page, int Line, string Fence, string Code)
{
    private const string FileFence = "toml file=";

    public string Name => $"sample at {Path.GetRelativePath(Root, Page)}:{Line}";

    /// <summary>The lines that the manual shows as its output.</summary>
    private string Printed { get; init; } = "";

    public static List<Sample> Find(string fence)
    {
        List<Sample> samples = [];
        bool justFound = false;
        foreach (Sample block in Blocks())
        {
            bool continues = block.Fence == $"{fence} continued" && samples.Count > 0 && samples[^1].Page == block.Page;
            if (continues)
                samples[^1] = samples[^1] with { Code = samples[^1].Code + block.Code };
            else if (block.Fence == fence)
                samples.Add(block);
            else if (block.Fence == "text printed" && justFound)
                samples[^1] = samples[^1] with { Printed = samples[^1].Printed + block.Code };
            justFound = continues || block.Fence == fence;
        }
        return samples;
    }

    /// <summary>Saves the problem files that the manual tells its reader to save.</summary>
    public static void WriteFiles(string folder)
    {
        foreach (Sample block in Blocks().Where(block => block.Fence.StartsWith(FileFence, StringComparison.Ordinal)))
            File.WriteAllText(Path.Combine(folder, block.Fence[FileFence.Length..]), block.Code);
    }

    /// <summary>The commands must succeed in turn, and print each line that the manual shows. There … is any text.</summary>
    public void Verify(params IEnumerable<Command> commands)
    {
        string log = "";
        foreach (Command command in commands)
        {
            Outcome outcome = command.Try();
            log += $"{outcome.Log}\n";
            Tally.Expect(outcome.ExitCode == 0, $"{log}`{command}` exited with {outcome.ExitCode}.");
        }

        // The manual breaks long lines, so all white space counts alike.
        string printed = Regex.Replace($" {log}", @"\s+", " ");
        foreach (string line in Printed.Split('\n', StringSplitOptions.RemoveEmptyEntries))
        {
            IEnumerable<string> parts = Regex.Replace($" {line} ", @"\s+", " ").Split('…').Select(Regex.Escape);
            Tally.Expect(Regex.IsMatch(printed, string.Join(".*", parts)), $"{log}It did not print: {line}");
        }
    }

    private static IEnumerable<Sample> Blocks() =>
        from page in Sources("README.md").Concat(Sources("docs")).Concat(Sources("src"))
        where Path.GetExtension(page) == ".md"
        let text = File.ReadAllText(page).ReplaceLineEndings("\n")
        from block in Regex.Matches(text, "^ *```([^\n]*)\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)
        let code = block.Groups[2]
        select new Sample(page, text.AsSpan(0, code.Index).Count('\n') + 1, block.Groups[1].Value, code.Value);
}

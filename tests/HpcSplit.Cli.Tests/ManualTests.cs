using System.Text.RegularExpressions;
using HpcSplit.Runs;
using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace HpcSplit.Cli.Tests;

/// <summary>The manual holds together: its links lead somewhere, and its command lines are ones that the command takes.</summary>
public sealed partial class ManualTests
{
    private static readonly string Readme = Path.Combine(Cli.Repository, "README.md");
    private static readonly string Docs = Path.Combine(Cli.Repository, "docs");
    private static readonly string[] ImageKinds = [".png", ".gif", ".svg", ".jpg", ".jpeg", ".webp"];
    private static readonly string[] NotSources = [".git", ".venv", "venv", "artifacts", "bin", "obj", "runs"];

    private static readonly MarkdownPipeline GitHub =
        new MarkdownPipelineBuilder().UsePipeTables().UseAutoIdentifiers(AutoIdentifierOptions.GitHub).Build();

    private static readonly Dictionary<string, MarkdownDocument> Pages = Directory.GetFiles(Docs, "*.md").Append(Readme)
        .ToDictionary(path => path, path => Markdown.Parse(File.ReadAllText(path), GitHub));

    [Fact]
    public void EveryLinkAndAnchorResolves() => AssertNone(
        from page in Pages.Keys
        from link in Links(page)
        where !Path.Exists(link.File) || (link.Anchor is not null && !Anchors(link.File).Contains(link.Anchor))
        select $"{Path.GetFileName(page)}: {link.Text}");

    [Fact]
    public void TheReadmeLeadsToEveryPage() => AssertNone(Pages.Keys.Except(Links(Readme).Select(link => link.File).Append(Readme)));

    [Fact]
    public void TheGalleryHasEveryExampleWithItsSentence()
    {
        string gallery = File.ReadAllText(Path.Combine(Docs, "gallery.md"));
        AssertNone(
            from example in Example.All
            where !gallery.Contains($"{example.FileName})**: {example.Description}", StringComparison.Ordinal)
            select $"Run ./build.sh gallery, for {example.Name}.");
    }

    [Fact]
    public void EveryImageIsShown() => AssertNone(Images(Docs).Except(Pages.Keys.SelectMany(Links).Select(link => link.File)));

    [Fact]
    public void TheImagesTakeLessThanTenMegabytes() =>
        Assert.InRange(Images(Cli.Repository).Sum(path => new FileInfo(path).Length), 1, 10_000_000);

    [Fact]
    public void EveryCommandLineHasOnlyOptionsOfItsCommand()
    {
        Match[] lines = [.. Pages.Keys.SelectMany(page => CommandLine().Matches(File.ReadAllText(page)))];
        Assert.NotEmpty(lines);
        AssertNone(
            from line in lines
            group line by line.Groups["command"].Value into uses
            let known = Option().Matches(Cli.Run(uses.Key, "--help").Out).Select(option => option.Value).ToArray()
            from line in uses
            where known.Length == 0 || Option().Matches(line.Value).Any(option => !known.Contains(option.Value))
            select line.Value);
    }

    [Fact]
    public void EveryWholeProblemLoads()
    {
        string[] problems =
        [
            .. from page in Pages.Values
               from block in page.Descendants<FencedCodeBlock>()
               let text = block.Lines.ToString()
               where block.Info == "toml" && text.Contains("[grid]\n") && text.Contains("[system]\n")
               select text,
        ];
        Assert.NotEmpty(problems);
        Assert.All(problems, text => Assert.Empty(ProblemFile.Parse(text).Notices));
    }

    private static void AssertNone(IEnumerable<string> faults)
    {
        string found = string.Join('\n', faults);
        Assert.True(found.Length == 0, found);
    }

    private static IEnumerable<Link> Links(string page) =>
        from text in Pages[page].Descendants<LinkInline>().Select(link => link.Url)
            .Concat(HtmlTarget().Matches(File.ReadAllText(page)).Select(target => target.Groups[1].Value))
        where !text.Contains("://", StringComparison.Ordinal)
        let parts = text.Split('#', 2)
        let file = parts[0].Length == 0 ? page : Path.GetFullPath(Uri.UnescapeDataString(parts[0]), Path.GetDirectoryName(page))
        select new Link(text, file, parts.ElementAtOrDefault(1));

    private static IEnumerable<string> Anchors(string file) =>
        Pages.GetValueOrDefault(file)?.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id) ?? [];

    private static IEnumerable<string> Images(string folder) => Directory.GetFiles(folder)
        .Where(path => ImageKinds.Contains(Path.GetExtension(path)))
        .Concat(Directory.GetDirectories(folder).Where(path => !NotSources.Contains(Path.GetFileName(path))).SelectMany(Images));

    [GeneratedRegex("""<(?:img|a) [^>]*?(?:src|href)="([^"]+)["]""")]
    private static partial Regex HtmlTarget();

    [GeneratedRegex(@"(?<=^|^\$ |`)hpcsplit (?<command>[a-z][a-z0-9]*)[^`#\n]*", RegexOptions.Multiline)]
    private static partial Regex CommandLine();

    [GeneratedRegex(@"(?<=\s)--[a-z][a-z-]*")]
    private static partial Regex Option();

    private sealed record Link(string Text, string File, string? Anchor);
}

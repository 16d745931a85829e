using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>report.html: one file that needs no network. Every part has a limit, so its size does not follow the run's length.</summary>
internal sealed class ReportPage(StoredRun run, int threads)
{
    private const int MostLines = 60, MostWarnings = 50, LongestProblem = 1 << 16;

    /// <summary>For the maps of one section, and for a side of one map.</summary>
    private const int SectionPixels = 600_000, MostPixels = 512;

    /// <summary>Names and values.</summary>
    public required IReadOnlyList<string[]> Summary { get; init; }

    public required Film? Film { get; init; }

    public required IReadOnlyList<(string Heading, Chart[] Panels)> Sections { get; init; }

    public string ToHtml()
    {
        string name = Html.Text(Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(run.Folder.Path))));
        string[] sections = new string[Sections.Count];
        Together.Run(sections.Length, threads, k => sections[k] = Section(Sections[k].Heading, Sections[k].Panels));
        IEnumerable<string> lines = Summary.Take(MostLines).Select(line => $"<dt>{Html.Text(line[0])}</dt><dd>{Html.Text(line[1])}</dd>\n");
        return $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy"
            content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
            <link rel="icon" href="data:,"><title>{name} · HpcSplit</title>
            <style>
            {Html.Resource("report.css")}</style></head>
            <body><h1>{name}</h1>
            <dl id="summary">{string.Concat(lines)}</dl>
            <section id="warnings"><h2>Warnings</h2>{Warnings()}</section>
            {Motion()}
            {string.Concat(sections)}
            <section><h2>Problem</h2><pre id="problem">{Html.Text(run.Problem.Text, LongestProblem)}</pre></section>
            <script>
            {Html.Resource("player.js")}</script></body></html>

            """;
    }

    private static string Section(string heading, Chart[] panels)
    {
        if (panels.Length == 0)
            return "";
        int pixels = Math.Min((int)Math.Sqrt(SectionPixels / panels.Length), MostPixels);
        IEnumerable<string> figures = panels.Select(panel =>
        {
            var axes = new ChartAxes(panel);
            return Figure.Of(panel, axes, SvgLayers.Of(panel, axes, pixels), panel.FullTitle);
        });
        return $"""<section><h2>{Html.Text(heading)}</h2><div class="figures">{string.Concat(figures)}</div></section>""";
    }

    private string Motion() => (Film, run.Problem.Sweep) switch
    {
        (not null, null) => $"<section><h2>The state over time</h2>{Player.Of(Film, threads)}</section>",
        (not null, _) => $"<section><h2>The final state of each member</h2>{Player.Of(Film, threads)}</section>",
        (_, null) when run.Problem.Output.Snapshots == 0 =>
            """<p class="hint">To watch the state move, run the problem with <code>--set output.snapshots=100</code>.</p>""",
        _ => "",
    };

    private string Warnings()
    {
        RunSummary summary = run.Summary;
        List<string> items = [.. summary.Warnings.Take(MostWarnings).Select((warning, k) =>
        {
            string cause = summary.Causes.ElementAtOrDefault(k) ?? "";
            string remedy = Remedies.For(cause) is { } advice ? $"<p><b>Remedy:</b> {Html.Text(advice)}</p>" : "";
            return $"<li><p><b>{Html.Text(cause)}:</b> {Html.Text(warning)}</p>{remedy}</li>";
        })];
        if (summary.Message is { } message)
            items.Insert(0, $"""<li class="stop"><p><b>{summary.Status}:</b> {Html.Text(message)}</p></li>""");
        if (summary.Warnings.Count > MostWarnings)
            items.Add($"<li><p>summary.json has {summary.Warnings.Count - MostWarnings} more.</p></li>");
        string check = run.Problem.HasTime && run.Problem.Sweep is null
            ? " <code>hpcsplit check</code> measures the errors from the step, the grid and the box."
            : "";
        return items.Count > 0
            ? $"<ul>{string.Concat(items)}</ul><p>{check}</p>"
            : $"<p>None{(run.IsGrowing ? " so far" : "")}.{check}</p>";
    }
}

namespace HpcSplit.Cli;

/// <summary>A chart in the report. Its labels are the page's own text, so they keep their size on a narrow screen.</summary>
internal static class Figure
{
    /// <summary>Where the labels of an axis have more characters, a narrow screen shows every other one.</summary>
    private const int MostCharacters = 26;

    /// <param name="chart">Its title, axes and legend.</param>
    /// <param name="axes">Those of the chart.</param>
    /// <param name="layers">Its data, from <see cref="SvgLayers"/>.</param>
    /// <param name="caption">In place of the chart's title.</param>
    public static string Of(Chart chart, ChartAxes axes, IEnumerable<string> layers, string caption)
    {
        string shape = axes.Aspect is double aspect ? $"--aspect:{aspect:0.###};" : "";
        return $"""
            <figure style="{shape}--left:{Widest(axes.Y)}ch;--right:{Widest(axes.Right)}ch"><figcaption>{Html.Text(caption)}</figcaption>
            <div class="names"><span>↑ {Html.Text(axes.Y.Label)}</span><span>{Html.Text(axes.Right?.Label ?? "")}</span></div>
            <div class="plot"><svg viewBox="0 0 {SvgLayers.Side} {SvgLayers.Side}" preserveAspectRatio="none" role="img"
            aria-label="{Html.Text(caption)}">{string.Concat(layers)}{(chart.Map is null ? SvgLayers.Grid(axes) : "")}</svg>
            {Below(axes.X)}{Beside(axes.Y, "left")}{Beside(axes.Right, "right")}</div>
            <div class="name">{Html.Text(axes.X.Label)} →</div>{Bar(axes.Bar)}{Legend(chart)}</figure>

            """;
    }

    private static (double Percent, string Label)[] Labels(Ruler? ruler) =>
    [
        .. from tick in ruler?.Ticks ?? []
           where tick.Label is not null
           select (100 * ruler!.Scale.Fraction(tick.Place), tick.Label),
    ];

    private static int Widest(Ruler? ruler) => Labels(ruler).Select(tick => tick.Label.Length).Append(1).Max() + 1;

    private static string Beside(Ruler? ruler, string side) =>
        string.Concat(Labels(ruler).Select(tick => $"""<i class="{side}" style="bottom:{tick.Percent:0.##}%">{tick.Label}</i>"""));

    private static string Below(Ruler ruler)
    {
        (double Percent, string Label)[] labels = Labels(ruler);
        bool isCrowded = labels.Length * (Widest(ruler) - 1) > MostCharacters;
        int kept = Math.Max(Array.FindIndex(labels, tick => tick.Label == "0"), 0);
        string Kind(int k) => isCrowded && (k + kept) % 2 == 1 ? "below spare" : "below";
        return string.Concat(labels.Select((tick, k) => $"""<i class="{Kind(k)}" style="left:{tick.Percent:0.##}%">{tick.Label}</i>"""));
    }

    private static string Bar(ColourBar? bar) => bar is null ? "" : $"""
        <div class="bar" style="background-image:url({SvgLayers.Address(bar.Colours)})">{Below(bar.Ruler)}</div>
        <div class="name">{Html.Text(bar.Ruler.Label)}</div>
        """;

    private static string Legend(Chart chart)
    {
        IEnumerable<string> entries = chart.Curves.Select((curve, place) => curve.Label == "" ? "" : $"""
            <span><svg viewBox="0 0 24 8"><path {SvgLayers.Pen(curve, curve.Colour ?? place)}
            d="M0 4H24"/></svg>{Html.Text(curve.Label)}</span>
            """);
        return $"""<div class="legend">{string.Concat(entries)}{Html.Text(chart.Map?.Contours?.Note ?? "")}</div>""";
    }
}

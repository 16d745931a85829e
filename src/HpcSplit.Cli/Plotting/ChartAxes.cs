using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>The axes and the colour bar of a chart, which are the same in a picture and in the report.</summary>
internal sealed class ChartAxes
{
    private const double MostElongated = 4.5;

    public ChartAxes(Chart chart)
    {
        Curve[] onRight = [.. chart.Curves.Where(curve => curve.OnRight)];
        if (onRight.Length > 0)
            Right = Scale.Of(onRight.SelectMany(curve => curve.Y), log: false, chart.RightRange).Labelled(chart.RightLabel);
        if (chart.Map is not { } map)
        {
            bool hasMarkers = chart.Curves.Any(curve => curve.Markers);
            X = Scale.Of(Values(chart, vertical: true), chart.LogX, chart.XRange, padded: hasMarkers).Labelled(chart.XLabel);
            Y = Scale.Of(Values(chart, vertical: false), chart.LogY, chart.YRange).Labelled(chart.YLabel);
            Bar = chart.Curves.Any(curve => curve.Phases is not null) ? PhaseBar("phase") : null;
            return;
        }
        X = Cells(map.X, map.Values.GetLength(0)).Labelled(chart.XLabel);
        Y = Cells(map.Y, map.Values.GetLength(1)).Labelled(chart.YLabel);
        Bar = map.Waves is not null
            ? PhaseBar("phase; brightness is |ψ|")
            : ValueBar(map);
        double aspect = (X.Scale.Max - X.Scale.Min) / (Y.Scale.Max - Y.Scale.Min);
        Aspect = map.ToScale && aspect is > 1 / MostElongated and < MostElongated ? aspect : null;
    }

    public Ruler X { get; }

    public Ruler Y { get; }

    public Ruler? Right { get; }

    public ColourBar? Bar { get; }

    /// <summary>The frame's width over its height, where both axes have one scale.</summary>
    public double? Aspect { get; }

    private static ColourBar ValueBar(HeatMap map)
    {
        const double RoomForWord = 0.86;
        Ruler ruler = MapImage.Range(map).Labelled(map.Label);
        Scale scale = ruler.Scale;
        if (map.IsClipped)
            ruler = ruler with { Ticks = [.. ruler.Ticks.Where(tick => scale.Fraction(tick.Place) < RoomForWord), (scale.Max, "more")] };
        return new ColourBar(ruler, MapImage.Table(map));
    }

    private static ColourBar PhaseBar(string label) => new(
        new Ruler(
            new Scale(-Math.PI, Math.PI, Log: false),
            label,
            [(-Math.PI, "−π"), (-Math.PI / 2, "−π/2"), (0, "0"), (Math.PI / 2, "π/2"), (Math.PI, "π")]),
        Colours.Phases);

    private static IEnumerable<double> Values(Chart chart, bool vertical) => chart.Curves
        .SelectMany(curve => vertical ? curve.X : curve.OnRight ? [] : curve.Y)
        .Concat(chart.Guides.Where(guide => guide.Vertical == vertical).Select(guide => guide.Value));

    private static Scale Cells((double First, double Last) centres, int count)
    {
        double half = count > 1 && centres.Last != centres.First ? Math.Abs(centres.Last - centres.First) / (count - 1) / 2 : 0.5;
        return new Scale(Math.Min(centres.First, centres.Last) - half, Math.Max(centres.First, centres.Last) + half, Log: false);
    }
}

/// <summary>The legend of a panel's colours, from the lowest value to the highest.</summary>
internal sealed record ColourBar(Ruler Ruler, SKColor[] Colours);

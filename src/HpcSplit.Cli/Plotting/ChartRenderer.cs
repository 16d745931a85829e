using ScottPlot;
using ScottPlot.Plottables;
using ScottPlot.TickGenerators;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Draws charts with ScottPlot.</summary>
internal static class ChartRenderer
{
    private const int Gap = 10;
    private const float TextSize = 15;

    /// <summary>The room around the frame of a map that is drawn to scale.</summary>
    private static readonly PixelPadding AroundMap = new(left: 70, right: 125, bottom: 60, top: 46);

    private static readonly SKSizeI StillPanel = new(860, 560), StackedPanel = new(860, 380);

    // Seven shapes and ten colours: no two of the first seventy curves look alike.
    private static readonly MarkerShape[] Markers =
    [
        MarkerShape.FilledCircle, MarkerShape.FilledSquare, MarkerShape.FilledTriangleUp, MarkerShape.FilledDiamond,
        MarkerShape.OpenCircle, MarkerShape.FilledTriangleDown, MarkerShape.OpenSquare,
    ];

    public static byte[] Png(IReadOnlyList<Chart> panels, int columns)
    {
        using SKBitmap picture = Draw(panels, columns, columns == 1 && panels.Count > 1 ? StackedPanel : StillPanel);
        return PngWriter.Encode(picture, isSmooth: panels.Any(panel => panel.Map is { Smooth: true }));
    }

    /// <summary>The panels in rows, as bytes of red, green, blue and alpha. Maps of space take less than the size if they can.</summary>
    public static SKBitmap Draw(IReadOnlyList<Chart> panels, int columns, SKSizeI size)
    {
        EmbeddedFont.Install();
        ChartAxes[] axes = [.. panels.Select(panel => new ChartAxes(panel))];
        int rows = (panels.Count + columns - 1) / columns;
        int width = axes.Max(each => Needed(each, size).Width);
        int height = axes.Max(each => Needed(each, size).Height) + panels.Max(panel => ExtraLegendHeight(panel, width));
        var picture = new SKBitmap(columns * (width + 2 * Gap), rows * (height + Gap), SKColorType.Rgba8888, SKAlphaType.Premul);
        picture.Erase(SKColors.White);
        for (int k = 0; k < panels.Count; k++)
        {
            using Plot plot = Build(panels[k], axes[k], new SKSizeI(width, height));
            nint corner = picture.GetAddress(k % columns * (width + 2 * Gap) + Gap, k / columns * (height + Gap));
            using SKSurface panel = SKSurface.Create(picture.Info.WithSize(width, height), corner, picture.RowBytes);
            plot.Render(panel.Canvas, width, height);
        }
        return picture;
    }

    private static SKSizeI Needed(ChartAxes axes, SKSizeI size)
    {
        if (axes.Aspect is not double aspect)
            return size;

        // Titles and labels need some room however thin the map is.
        SKSize frame = Frame(aspect, size);
        float width = Math.Max(frame.Width + AroundMap.Horizontal, size.Height);
        return new SKSizeI((int)width, (int)Math.Max(frame.Height + AroundMap.Vertical, 0.6f * size.Height));
    }

    /// <summary>The largest frame of this shape in the room that the labels and the colour bar leave.</summary>
    private static SKSize Frame(double aspect, SKSizeI size)
    {
        double height = Math.Min(size.Height - AroundMap.Vertical, (size.Width - AroundMap.Horizontal) / aspect);
        return new SKSize((float)Math.Round(height * aspect), (float)Math.Round(height));
    }

    private static Plot Build(Chart chart, ChartAxes axes, SKSizeI size)
    {
        var plot = new Plot();
        using (var font = new SKFont(EmbeddedFont.Typeface, TextSize + 3))
            plot.Title(chart.FullTitle, font.Size * Math.Min(1, (size.Width - AroundMap.Left) / font.MeasureText(chart.FullTitle)));
        if (chart.Map is { } map)
        {
            plot.Add.Plottable(Layers.Map(map, axes));
            plot.HideGrid();
        }
        for (int k = 0; k < chart.Curves.Count; k++)
            AddCurve(plot, chart.Curves[k], k, axes);
        foreach (Guide guide in chart.Guides)
            AddGuide(plot, guide, guide.Vertical ? axes.X.Scale : axes.Y.Scale);

        Apply(plot.Axes.Bottom, axes.X);
        Apply(plot.Axes.Left, axes.Y);
        plot.Axes.Left.MinimumSize = 75;
        if (axes.Right is not null)
            Apply(plot.Axes.Right, axes.Right);
        plot.Axes.Right.MinimumSize = axes.Right is not null ? 88 : axes.Bar is null ? 30 : 0;
        if (axes.Bar is not null)
        {
            // This keeps the label of the right axis off the bar.
            plot.Axes.Right.Label.OffsetX = -14;
            var bar = plot.Add.ColorBar(Layers.Legend(axes.Bar));
            Apply(bar.Axis, axes.Bar.Ruler);
            bar.Width = 18;
            bar.MinimumSize = 100;
        }
        if (axes.Aspect is double aspect)
        {
            SKSize frame = Frame(aspect, size);
            float left = AroundMap.Left + MathF.Floor((size.Width - AroundMap.Horizontal - frame.Width) / 2);
            float top = AroundMap.Top + MathF.Floor((size.Height - AroundMap.Vertical - frame.Height) / 2);
            plot.Layout.Fixed(new PixelPadding(left, size.Width - frame.Width - left, size.Height - frame.Height - top, top));
        }

        // Outside the frame, the legend never hides data.
        plot.Legend.FontSize = TextSize;
        plot.Legend.ShadowColor = plot.Legend.OutlineColor = Colors.Transparent;
        if (chart.Curves.Any(curve => curve.Label != "") || chart.Guides.Any(guide => guide.Label != ""))
        {
            plot.ShowLegend(Edge.Bottom).Padding = new PixelPadding(20, 20, 20 + ExtraLegendHeight(chart, size.Width), 20);
            plot.Legend.TightHorizontalWrapping = true;
            plot.Legend.InterItemPadding = new PixelPadding(0, 18, 2, 0);
            plot.Legend.SymbolHeight = 22;
            plot.Legend.Orientation = Orientation.Horizontal;
        }
        return plot;
    }

    // ScottPlot makes room for the legend before it wraps it, and cuts off what needs more than two rows.
    private static int ExtraLegendHeight(Chart chart, int panelWidth)
    {
        double width = chart.Curves.Select(curve => curve.Label).Concat(chart.Guides.Select(guide => guide.Label))
            .Sum(label => label == "" ? 0 : 50 + 9 * label.Length);
        return 26 * Math.Max(0, (int)(width / (0.7 * panelWidth)) - 1);
    }

    private static void AddCurve(Plot plot, Curve curve, int place, ChartAxes axes)
    {
        Scale x = axes.X.Scale;
        Scale y = (curve.OnRight ? axes.Right! : axes.Y).Scale;
        if (curve.Phases is { } phases)
            plot.Add.Plottable(Layers.Area(curve, phases, axes));

        // Skia drops a whole path if one of its points lies too far outside the picture.
        double reach = 100 * (y.Max - y.Min);
        Coordinates[] points =
            [.. curve.X.Zip(curve.Y, (a, b) => new Coordinates(x.Place(a), Math.Clamp(y.Place(b), y.Min - reach, y.Max + reach)))];
        int style = curve.Colour ?? place;
        Scatter scatter = plot.Add.Scatter(points, new Color(Colours.OfCurve(style)));
        scatter.LegendText = curve.Label;
        scatter.LineWidth = curve.Stroke == Stroke.None ? 0 : curve.IsThin ? 0.3f : 1.6f;
        scatter.LinePattern = curve.Stroke switch
        {
            Stroke.Dashed => LinePattern.DenselyDashed,
            Stroke.Dotted => LinePattern.Dotted,
            _ => style >= Colours.Curves && !curve.Markers ? LinePattern.Dashed : LinePattern.Solid,
        };
        bool markers = curve.Markers || curve.Stroke == Stroke.None || points.Count(point => point.AreReal) == 1;
        scatter.MarkerShape = markers ? Markers[Math.Max(style, 0) % Markers.Length] : MarkerShape.None;
        scatter.MarkerSize = !markers ? 0 : points.Length > 100 ? 4 : 8;
        if (curve.OnRight)
            scatter.Axes.YAxis = plot.Axes.Right;
    }

    private static void AddGuide(Plot plot, Guide guide, Scale scale)
    {
        double place = scale.Place(guide.Value);
        if (double.IsNaN(place))
            return;
        var grey = new Color(Colours.OfCurve(Curve.Grey));
        AxisLine line = guide.Vertical ? plot.Add.VerticalLine(place, 1, grey) : plot.Add.HorizontalLine(place, 1, grey);
        line.LinePattern = guide.Vertical ? LinePattern.DenselyDashed : LinePattern.Dotted;
        line.LegendText = guide.Label;
    }

    private static void Apply(IAxis axis, Ruler ruler)
    {
        axis.Range.Set(ruler.Scale.Min, ruler.Scale.Max);
        axis.TickGenerator =
            new NumericManual([.. ruler.Ticks.Select(tick => new Tick(tick.Place, tick.Label ?? "", tick.Label is not null))]);
        axis.TickLabelStyle.FontSize = TextSize - 1;
        axis.Label.Text = ruler.Label;
        axis.Label.FontSize = TextSize + 1;
    }
}

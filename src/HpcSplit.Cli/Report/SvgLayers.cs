using System.Text;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>A chart's data as SVG elements, in a square of <see cref="Side"/> units that the page stretches to the frame.</summary>
internal static class SvgLayers
{
    public const int Side = 2000;

    private const int FewestPixels = 160, JpegQuality = 88;

    /// <summary>From the bottom up. A map has at most so many pixels along a side.</summary>
    public static string[] Of(Chart chart, ChartAxes axes, int mostPixels)
    {
        List<string> layers = [];
        if (chart.Map is { } map)
            layers.AddRange(Image(map, mostPixels), Lines(map.Contours, axes));
        layers.AddRange(chart.Curves.Select((curve, place) => Line(curve, curve.Colour ?? place, axes)));
        layers.AddRange(chart.Guides.Select(guide => Rule((guide.Vertical ? axes.X : axes.Y).Scale, guide)));
        return [.. layers];
    }

    /// <summary>Along a side of a smooth map. The browser interpolates further, but only between colours.</summary>
    public static int Pixels(int cells, int most) => Math.Min(Math.Max(cells, FewestPixels), most);

    public static string Grid(ChartAxes axes)
    {
        IEnumerable<int> Places(Ruler ruler) =>
            ruler.Ticks.Where(tick => tick.Label is not null).Select(tick => At(ruler.Scale, tick.Place));
        string across = string.Concat(Places(axes.X).Select(x => $"M{x} 0V{Side}"));
        string up = string.Concat(Places(axes.Y).Select(y => $"M0 {Side - y}H{Side}"));
        return $"""<path class="grid" d="{across}{up}"/>""";
    }

    public static string Pen(Curve curve, int style)
    {
        string dashes = curve.Stroke == Stroke.Dotted ? " stroke-dasharray=\"1 4\""
            : curve.Stroke == Stroke.Dashed || style >= Colours.Curves ? " stroke-dasharray=\"6 5\""
            : "";
        string width = curve.IsThin ? " style=\"stroke-width:0.2\"" : "";
        return $"stroke=\"#{(uint)Colours.OfCurve(style) & 0xFFFFFF:x6}\"{dashes}{width}";
    }

    public static string Address(SKColor[] strip)
    {
        using SKBitmap pixels = MapImage.Strip(strip);
        return Address(pixels, exact: true);
    }

    private static string Address(SKBitmap bitmap, bool exact)
    {
        using SKPixmap pixels = bitmap.PeekPixels();
        using SKData data = (exact
            ? pixels.Encode(SKPngEncoderOptions.Default)
            : pixels.Encode(new SKJpegEncoderOptions(JpegQuality, SKJpegEncoderDownsample.Downsample420, SKJpegEncoderAlphaOption.Ignore)))
            ?? throw new IOException("A picture could not be encoded.");
        return $"data:image/{(exact ? "png" : "jpeg")};base64,{Convert.ToBase64String(data.AsSpan())}";
    }

    /// <summary>Points far outside the frame stay outside it, but within the range of small numbers.</summary>
    private static int At(Scale scale, double place) => (int)Math.Round(Math.Clamp(scale.Fraction(place), -100, 100) * Side);

    private static string Image(HeatMap map, int mostPixels)
    {
        int Along(int axis) =>
            map.Smooth ? Pixels(map.Values.GetLength(axis), mostPixels) : Math.Min(map.Values.GetLength(axis), mostPixels);
        using SKBitmap pixels = MapImage.Of(map, Along(0), Along(1));
        return Image(Address(pixels, exact: !map.Smooth), 0, Side, map.Smooth ? "map" : "cells");
    }

    private static string Image(string address, int left, int right, string kind) =>
        $"""<image class="{kind}" x="{left}" width="{right - left}" height="{Side}" preserveAspectRatio="none" href="{address}"/>""";

    private static string Lines(Contours? contours, ChartAxes axes)
    {
        var path = new StringBuilder();
        foreach (Contours.Piece piece in contours?.Pieces ?? [])
        {
            int x = At(axes.X.Scale, piece.FromX);
            int y = At(axes.Y.Scale, piece.FromY);
            path.Append('M').Append(x).Append(' ').Append(Side - y);
            path.Append('l').Append(At(axes.X.Scale, piece.ToX) - x).Append(' ').Append(y - At(axes.Y.Scale, piece.ToY));
        }
        return path.Length == 0 ? "" : $"""<path class="contour" d="{path}"/>""";
    }

    private static string Rule(Scale scale, Guide guide)
    {
        if (scale.Place(guide.Value) is not (>= double.MinValue and double place))
            return "";
        return $"""<path class="guide" d="{(guide.Vertical ? $"M{At(scale, place)} 0V" : $"M0 {Side - At(scale, place)}H")}{Side}"/>""";
    }

    private static string Line(Curve curve, int style, ChartAxes axes)
    {
        Scale across = axes.X.Scale;
        Scale up = (curve.OnRight ? axes.Right! : axes.Y).Scale;
        string path = Path(curve, across, up, dots: false);
        string dots = curve.Markers ? $"""<path class="dots" {Pen(curve, style)} d="{Path(curve, across, up, dots: true)}"/>""" : "";
        string line = $"""<path {Pen(curve, style)} d="{path}"/>{dots}""";
        if (curve.Phases is not { } phases || path == "" || path.LastIndexOf('M') > 0)
            return line;

        // The hues fill the frame, and a white shape that closes outside it hides those above the curve.
        string hues = Image(Address(Array.ConvertAll(phases, Colours.OfPhase)), At(across, curve.X[0]), At(across, curve.X[^1]), "hues");
        return $"""{hues}<path class="cover" {Pen(curve, style)} d="{path}H{2 * Side}V{-Side}H{-Side}V{Side}z"/>""";
    }

    /// <summary>Every piece starts with a step of no length, so that a lone point shows as a dot.</summary>
    private static string Path(Curve curve, Scale across, Scale up, bool dots)
    {
        var path = new StringBuilder();
        (int X, int Y)? last = null;
        for (int k = 0; k < curve.X.Count; k++)
        {
            double x = across.Place(curve.X[k]);
            double y = up.Place(curve.Y[k]);
            (int X, int Y)? next = double.IsNaN(x + y) ? null : (At(across, x), Side - At(up, y));
            if (next is { } start && (last is null || dots))
                path.Append('M').Append(start.X).Append(' ').Append(start.Y).Append("l0 0");
            else if (next is { } to && last is { } from && to != from)
                path.Append(' ').Append(to.X - from.X).Append(' ').Append(to.Y - from.Y);
            last = next;
        }
        return path.ToString();
    }
}

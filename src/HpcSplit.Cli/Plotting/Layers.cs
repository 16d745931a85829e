using ScottPlot;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>What ScottPlot cannot draw itself: interpolated maps with contours, and areas coloured by phase.</summary>
internal static class Layers
{
    private const float NoteSize = 12.5f;

    private static readonly SKSamplingOptions Linear = new(SKFilterMode.Linear);

    public static IPlottable Map(HeatMap map, ChartAxes axes) => new Layer((canvas, frame) =>
    {
        SKRectI whole = SKRectI.Round(frame);
        using SKBitmap pixels = MapImage.Of(map, Math.Max(whole.Width, 1), Math.Max(whole.Height, 1));
        pixels.SetImmutable();
        canvas.DrawBitmap(pixels, whole.Left, whole.Top);
        if (map.Contours is not { Pieces.Count: > 0 } contours)
            return;
        var ends = new SKPoint[2 * contours.Pieces.Count];
        for (int k = 0; k < contours.Pieces.Count; k++)
        {
            Contours.Piece piece = contours.Pieces[k];
            ends[2 * k] = At(frame, axes, piece.FromX, piece.FromY);
            ends[2 * k + 1] = At(frame, axes, piece.ToX, piece.ToY);
        }
        using var paint = new SKPaint { Color = SKColors.White.WithAlpha(120), IsAntialias = true };
        canvas.DrawPoints(SKPointMode.Lines, ends, paint);

        using var font = new SKFont(EmbeddedFont.Typeface, NoteSize);
        font.Size *= Math.Min(1, (frame.Width - 10) / font.MeasureText(contours.Note));
        paint.Color = SKColors.Black.WithAlpha(170);
        canvas.DrawRect(frame.Left, frame.Top, font.MeasureText(contours.Note) + 10, NoteSize + 8, paint);
        paint.Color = SKColors.Gainsboro;
        canvas.DrawText(contours.Note, frame.Left + 5, frame.Top + NoteSize + 2, font, paint);
    });

    public static IPlottable Area(Curve curve, double[] phases, ChartAxes axes) => new Layer((canvas, frame) =>
    {
        SKPoint start = At(frame, axes, curve.X[0], 0);
        SKPoint end = At(frame, axes, curve.X[^1], 0);
        using var outline = new SKPath();
        outline.MoveTo(start);
        for (int k = 0; k < curve.X.Count; k++)
            outline.LineTo(At(frame, axes, curve.X[k], double.IsNaN(curve.Y[k]) ? 0 : Math.Min(curve.Y[k], axes.Y.Scale.Max)));
        outline.LineTo(end);
        using SKBitmap strip = MapImage.Strip(Array.ConvertAll(phases, Colours.OfPhase));
        SKMatrix stretch = SKMatrix.CreateScaleTranslation((end.X - start.X) / strip.Width, 1, start.X, 0);
        using SKShader hues = strip.ToShader(SKShaderTileMode.Clamp, SKShaderTileMode.Clamp, Linear, stretch);
        using var paint = new SKPaint { Shader = hues };
        canvas.DrawPath(outline, paint);
    });

    public static IHasColorAxis Legend(ColourBar bar) => new ColourSource(bar);

    private static SKPoint At(SKRect frame, ChartAxes axes, double x, double y) => new(
        frame.Left + (float)axes.X.Scale.Fraction(x) * frame.Width,
        frame.Bottom - (float)axes.Y.Scale.Fraction(y) * frame.Height);

    private sealed class Layer(Action<SKCanvas, SKRect> draw) : IPlottable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => draw(rp.Canvas, rp.DataRect.ToSKRect());
    }

    private sealed class ColourSource(ColourBar bar) : IHasColorAxis, IColormap
    {
        public string Name => bar.Ruler.Label;

        public IColormap Colormap
        {
            get => this;
            set => throw new NotSupportedException();
        }

        public Color GetColor(double position) => new(bar.Colours[(int)Math.Round(Math.Clamp(position, 0, 1) * (bar.Colours.Length - 1))]);

        public ScottPlot.Range GetRange() => new(bar.Ruler.Scale.Min, bar.Ruler.Scale.Max);
    }
}

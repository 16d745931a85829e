using System.Runtime.CompilerServices;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>The colours of curves, values and phases. Equal steps in a value or a phase look equally large.</summary>
internal static class Colours
{
    public const int Hues = 256, Shades = 256;

    /// <summary>The circle of hues in the Oklab colour space: about the most colourful one that a screen can show.</summary>
    private const double Lightness = 0.75, Chroma = 0.127, HueOfRed = 0.45;

    /// <summary>Cells whose mean ψ keeps less than this share of their density hold too many phases to have a hue.</summary>
    private const double LeastCoherence = 0.05;

    private static readonly ScottPlot.Palettes.Category10 Palette = new();

    public static int Curves => Palette.Colors.Length;

    public static SKColor[] Viridis => field ??= Table(new ScottPlot.Colormaps.Viridis());

    public static SKColor[] Inferno => field ??= Table(new ScottPlot.Colormaps.Inferno());

    /// <summary>For each brightness, the hues from −π on and then grey.</summary>
    public static SKColor[] Waves => field ??= WaveTable();

    /// <summary>The brightest hues, from −π to π.</summary>
    public static SKColor[] Phases => [.. Waves.AsSpan((Shades - 1) * (Hues + 1), Hues), OfPhase(Math.PI)];

    public static SKColor OfCurve(int style) => style switch
    {
        Curve.Black => new SKColor(0x20, 0x20, 0x20),
        < 0 => new SKColor(0x70, 0x70, 0x70),
        _ => new SKColor(Palette.GetColor(style).ARGB),
    };

    public static SKColor OfPhase(double phase) => Waves[(Shades - 1) * (Hues + 1) + Hue(phase)];

    /// <summary>The column of <see cref="Waves"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Hue(double phase) => double.IsNaN(phase) ? Hues : (int)(phase * (Hues / Math.Tau) + (Hues / 2 + 0.5)) & (Hues - 1);

    /// <summary>The phase of a cell's mean ψ, to within 0.002, or NaN. Math.Atan2 would take most of a map's time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Phase(double re, double im, double density)
    {
        if (!(re * re + im * im > LeastCoherence * density))
            return double.NaN;
        double across = Math.Abs(re);
        double up = Math.Abs(im);

        // This is tan(angle − π/4) of the angle in the first quadrant.
        double tangent = (up - across) / (up + across);
        double square = tangent * tangent;
        double angle = Math.PI / 4 + tangent * (0.995354 + square * (0.079331 * square - 0.288679));
        return Math.CopySign(Math.PI / 2 - Math.CopySign(Math.PI / 2 - angle, re), im);
    }

    private static SKColor[] Table(ScottPlot.IColormap map) =>
        [.. Enumerable.Range(0, Shades).Select(k => new SKColor(map.GetColor(k / (Shades - 1.0)).ARGB))];

    private static SKColor[] WaveTable()
    {
        const int Steps = 1024;

        // Scaling a colour in Oklab scales the cube roots of its red, green and blue light.
        byte[] encoded = new byte[Steps + 1];
        for (int step = 0; step <= Steps; step++)
        {
            double light = Math.Pow((double)step / Steps, 3);
            encoded[step] = (byte)Math.Round(255 * (light < 0.0031308 ? 12.92 * light : 1.055 * Math.Pow(light, 1 / 2.4) - 0.055));
        }
        var table = new SKColor[Shades * (Hues + 1)];
        for (int hue = 0; hue <= Hues; hue++)
        {
            double[] light = Light(hue == Hues ? 0 : Chroma, HueOfRed - Math.PI + hue * Math.Tau / Hues);
            double[] roots = Array.ConvertAll(light, value => Math.Cbrt(Math.Clamp(value, 0, 1)) * Steps / (Shades - 1));
            for (int shade = 0; shade < Shades; shade++)
            {
                table[shade * (Hues + 1) + hue] =
                    new SKColor(encoded[(int)(roots[0] * shade)], encoded[(int)(roots[1] * shade)], encoded[(int)(roots[2] * shade)]);
            }
        }
        return table;
    }

    /// <summary>Linear red, green and blue, by Björn Ottosson's definition of Oklab.</summary>
    private static double[] Light(double chroma, double angle)
    {
        double a = chroma * Math.Cos(angle);
        double b = chroma * Math.Sin(angle);
        double l = Math.Pow(Lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
        double m = Math.Pow(Lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
        double s = Math.Pow(Lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
        return
        [
            4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
            -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
            -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s,
        ];
    }
}

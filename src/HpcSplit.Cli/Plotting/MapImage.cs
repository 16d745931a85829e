using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SkiaSharp;

namespace HpcSplit.Cli;

/// <summary>Turns a map into pixels. Values are interpolated before they are coloured, so every pixel has a colour of the legend.</summary>
internal static class MapImage
{
    public static Scale Range(HeatMap map) => map.Top is double top
        ? Scale.Of([], log: false, (0, top))
        : Scale.Of(map.Values.Cast<double>(), log: false, padded: false);

    public static SKColor[] Table(HeatMap map) => map.Top is null ? Colours.Viridis : Colours.Inferno;

    /// <summary>The map with x to the right and y upwards, from the outer edges of its cells.</summary>
    public static SKBitmap Of(HeatMap map, int width, int height)
    {
        Scale range = Range(map);
        var resampler = new Resampler(map, width, height);
        var bitmap = new SKBitmap(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque);
        Span<SKColor> pixels = MemoryMarshal.Cast<byte, SKColor>(bitmap.GetPixelSpan());
        Resampler.Plane values = resampler.Of(Flat<double>(map.Values), stride: 1, range.Min, 1 / (range.Max - range.Min));
        if (map.Waves is null)
        {
            for (int row = 0; row < height; row++)
                Paint(values.Row(row), Table(map), pixels.Slice(row * width, width));
            return bitmap;
        }
        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(Flat<Complex>(map.Waves));
        Resampler.Plane re = resampler.Of(parts, stride: 2, 0, 1 / Math.Sqrt(range.Max));
        Resampler.Plane im = resampler.Of(parts[1..], stride: 2, 0, 1 / Math.Sqrt(range.Max));
        for (int row = 0; row < height; row++)
            Paint(values.Row(row), re.Row(row), im.Row(row), pixels.Slice(row * width, width));
        return bitmap;
    }

    /// <summary>One row of pixels.</summary>
    public static SKBitmap Strip(SKColor[] colours) =>
        new(colours.Length, 1, SKColorType.Bgra8888, SKAlphaType.Opaque) { Pixels = colours };

    public static ReadOnlySpan<T> Flat<T>(T[,] values) where T : struct =>
        MemoryMarshal.CreateReadOnlySpan(ref values[0, 0], values.Length);

    private static int Shade(float fraction) => fraction >= 1 ? Colours.Shades - 1 : (int)(fraction * (Colours.Shades - 1) + 0.5f);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Paint(float[] values, SKColor[] table, Span<SKColor> pixels)
    {
        for (int k = 0; k < pixels.Length; k++)
            pixels[k] = values[k] > 0 ? table[Shade(values[k])] : float.IsNaN(values[k]) ? SKColors.White : table[0];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Paint(float[] density, float[] re, float[] im, Span<SKColor> pixels)
    {
        // Below this every hue is black.
        const float Darkest = 1e-3f;
        SKColor[] table = Colours.Waves;
        for (int k = 0; k < pixels.Length; k++)
        {
            pixels[k] = density[k] > Darkest
                ? table[Shade(MathF.Sqrt(density[k])) * (Colours.Hues + 1) + Colours.Hue(Colours.Phase(re[k], im[k], density[k]))]
                : float.IsNaN(density[k]) ? SKColors.White : table[0];
        }
    }
}

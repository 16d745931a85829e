using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli.Tests;

/// <summary>Runs small problems, and reads colours back from their pictures.</summary>
internal sealed class Studio : IDisposable
{
    private readonly Cli _cli = new();

    public string Folder => _cli.PathOf("out");

    public string PathOf(string name) => Path.Combine(Folder, name);

    public void Dispose() => _cli.Dispose();

    /// <summary>The oscillator, with the keys changed and no pictures.</summary>
    public StoredRun Run(params string[] overrides)
    {
        string file = _cli.Write("p.toml", RunCommandTests.Oscillator);
        Cli.Run(["run", file, "--out", Folder, "--no-plots", "--force", .. overrides.SelectMany(key => new[] { "--set", key })]).Exits(0);
        return StoredRun.Open(Folder);
    }

    /// <summary>The charts of a state that has had no time to change.</summary>
    public StateCharts Still(params string[] overrides) =>
        new(Run(["time.end=1e-30", "time.steps=1", .. overrides]), CancellationToken.None);

    /// <summary>Lightness, and chroma with the hue as its angle, by the published matrices from sRGB to Oklab.</summary>
    public static (double Lightness, Complex Tint) Oklab(SKColor colour)
    {
        static double Light(byte value) => value <= 10 ? value / 255.0 / 12.92 : Math.Pow((value / 255.0 + 0.055) / 1.055, 2.4);
        double Cone(double red, double green, double blue) =>
            Math.Cbrt(red * Light(colour.Red) + green * Light(colour.Green) + blue * Light(colour.Blue));
        double l = Cone(0.4122214708, 0.5363325363, 0.0514459929);
        double m = Cone(0.2119034982, 0.6806995451, 0.1073969566);
        double s = Cone(0.0883024619, 0.2817188376, 0.6299787005);
        var tint = new Complex(
            1.9779984951 * l - 2.4285922050 * m + 0.4505937099 * s,
            0.0259040371 * l + 0.7827717662 * m - 0.8086757660 * s);
        return (0.2104542553 * l + 0.7936177850 * m - 0.0040720468 * s, tint);
    }

    /// <summary>How far a colour's hue is from that of a phase. A phase of 0 is red, at 0.45.</summary>
    public static double HueError(SKColor colour, double phase) =>
        Math.Abs((Oklab(colour).Tint / Complex.FromPolarCoordinates(1, phase + 0.45)).Phase);

    public static void AssertMap(HeatMap map, Func<double, double, double> expected, double tolerance)
    {
        int across = map.Values.GetLength(0);
        int up = map.Values.GetLength(1);
        for (int n = 0; n < across * up; n++)
        {
            double x = double.Lerp(map.X.First, map.X.Last, n / up / (across - 1.0));
            double y = double.Lerp(map.Y.First, map.Y.Last, n % up / (up - 1.0));
            Assert.Equal(expected(x, y), map.Values[n / up, n % up], tolerance);
        }
    }

    public static void AssertCurve(Curve curve, Func<double, double> expected, double tolerance)
    {
        Assert.InRange(curve.X.Count, 50, 4000);
        Assert.All(curve.X.Zip(curve.Y), point => Assert.Equal(expected(point.First), point.Second, tolerance));
    }
}

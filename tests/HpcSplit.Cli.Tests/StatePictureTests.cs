using HpcSplit.Runs;
using SkiaSharp;
using static HpcSplit.Cli.Tests.Studio;

namespace HpcSplit.Cli.Tests;

/// <summary>The pictures of states, against states that are known in closed form.</summary>
public sealed class StatePictureTests : IDisposable
{
    private readonly Studio _studio = new();

    public void Dispose() => _studio.Dispose();

    [Fact]
    public void AVortexHasTheHueOfItsAngleAndTheBrightnessOfItsAmplitude()
    {
        const int Size = 200;
        HeatMap map = _studio.Still("grid.points=[64, 80]", "system.initial=(x + i*y)*exp(-(x^2 + y^2)/2)").Density()[1].Map!;
        using SKBitmap pixels = MapImage.Of(map, Size, Size);
        var axes = new ChartAxes(new Chart("", "", "") { Map = map });
        for (int n = 0; n < Size * Size; n += 7)
        {
            double x = double.Lerp(axes.X.Scale.Min, axes.X.Scale.Max, (n % Size + 0.5) / Size);
            double y = double.Lerp(axes.Y.Scale.Max, axes.Y.Scale.Min, (n / Size + 0.5) / Size);
            double amplitude = double.Hypot(x, y) * Math.Exp((1 - x * x - y * y) / 2);
            SKColor colour = pixels.GetPixel(n % Size, n / Size);
            if (amplitude < 0.4)
                continue;
            Assert.Equal(0.75 * amplitude, Oklab(colour).Lightness, 0.015);
            Assert.InRange(HueError(colour, Math.Atan2(y, x)), 0, 0.1);
        }
    }

    [Fact]
    public void TheLegendOfPhasesIsAnEvenCircleOfHues() => Assert.All(Colours.Phases.Index(), entry =>
    {
        Assert.Equal(0.75, Oklab(entry.Item).Lightness, 0.005);
        Assert.Equal(0.127, Oklab(entry.Item).Tint.Magnitude, 0.005);
        Assert.InRange(HueError(entry.Item, Math.Tau * entry.Index / 256 - Math.PI), 0, 0.03);
    });

    [Fact]
    public void TheAreaUnderACurveHasTheHueOfThePhase()
    {
        Chart[] panels = _studio.Still("system.potential=0", "system.initial=exp(-x^2/2 + 2i)").Density();
        using SKBitmap picture = SKBitmap.Decode(ChartRenderer.Png(panels, 1));
        Assert.InRange(HueError(picture.GetPixel(picture.Width * 47 / 100, picture.Height * 2 / 3), 2), 0, 0.04);
    }

    [Fact]
    public void BetweenThePointsACurveIsTheSumOfTheModes() => AssertCurve(
        _studio.Still("grid.points=8", "grid.min=0", "grid.max=1", "grid.boundary=wall", "system.initial=sin(3*pi*x)")
            .Density()[0].Curves[0],
        x => 2 * Math.Pow(Math.Sin(3 * Math.PI * x), 2),
        1e-10);

    [Fact]
    public void TheViewFitsANarrowStateOnALongAxis()
    {
        StateCharts charts = _studio.Still("grid.points=100000", "grid.min=-3000", "grid.max=3000", "system.initial=exp(-(x-700)^2/2)");
        (double min, double max) = charts.Density()[0].XRange!.Value;
        Assert.InRange(min, 695, 697.4);
        Assert.InRange(max, 702.6, 705);
    }

    [Theory]
    [InlineData("double", 1e-9)]
    [InlineData("single", 1e-5)]
    public void AGaussiansMomentaAreAGaussianAboutItsMomentum(string precision, double tolerance) => AssertCurve(
        _studio.Still("system.hbar=0.5", "system.initial=exp(-(x-1)^2/2 + 3i*x)", $"time.precision={precision}").Momentum()[0].Curves[0],
        p => 2 / Math.Sqrt(Math.PI) * Math.Exp(-Math.Pow(2 * p - 3, 2)),
        tolerance);

    [Fact]
    public void TheMomentaBetweenWallsAreThoseOfTheTextbook() => AssertCurve(
        _studio.Still("grid.min=0", "grid.max=pi", "grid.boundary=wall", "system.initial=sin(x)").Momentum()[0].Curves[0],
        p => Math.Pow(double.SinPi((Math.Abs(p) - 1) / 2 + 1e-12) / (Math.PI * ((Math.Abs(p) - 1) / 2 + 1e-12)) / (Math.Abs(p) + 1), 2),
        1e-4);

    [Fact]
    public void AWaveOnARingHasOneMomentum()
    {
        Curve curve = _studio.Still("grid.points=45", "grid.min=0", "grid.max=2*pi", "system.initial=exp(-4i*x)").Momentum()[0].Curves[0];
        Assert.All(curve.X.Zip(curve.Y), point => Assert.Equal(Math.Abs(point.First + 4) < 1e-9 ? 1 : 0, point.Second, 1e-12));
        Assert.Equal(1, curve.Y.Sum(), 1e-12);
    }

    [Theory]
    [InlineData(Momenta.MostValues)]
    [InlineData(5000)]
    [InlineData(1)]
    public void TheMomentaAreTheSameInAnyNumberOfPieces(int mostValues)
    {
        var grid = new Grid(new Axis(45, -7, 8), new Axis(30, -6, 6), new Axis(20, -6, 6));
        Complex[] psi = grid.Sample((x, y, z) => Complex.Exp(new Complex(-(x * x + y * y + z * z) / 2, 2 * x - y)));
        grid.Normalize(psi);
        StateStream momenta = Momenta.Of(StateStream.Of(grid, psi), [true, true, true], 1, mostValues);
        var scene = new Scene(new Space(grid, 1, new UnitLabels(null), isMomentum: true), new View(new Marginals(momenta)));
        AssertMap(scene.Panels(momenta, 0, "")[0].Map!, (px, py) => Math.Exp(-Math.Pow(px - 2, 2) - Math.Pow(py + 1, 2)) / Math.PI, 1e-6);
    }

    [Fact]
    public void TheContoursOfATrapAreEllipsesAtRoundValues()
    {
        Contours contours = _studio.Still("grid.points=[128, 96]", "system.potential=x^2 + 2*y^2", "system.initial=exp(-(x^2 + y^2)/2)")
            .Density()[0].Map!.Contours!;
        Assert.Equal("lines: V = 2, 4, …, 14", contours.Note);
        double[] values = [.. contours.Pieces.Select(piece => piece.FromX * piece.FromX + 2 * piece.FromY * piece.FromY)];
        Assert.All(values, value => Assert.Equal(2 * Math.Round(value / 2), value, 0.03));
        Assert.Equal([2, 4, 6, 8, 10, 12, 14], values.Select(value => Math.Round(value)).Distinct().Order());
    }

    [Fact]
    public void SixAxesAreEachShownOnce()
    {
        StateCharts charts = _studio.Still(
            "grid.points=[4, 4, 4, 4, 4, 4]", "grid.min=0", "grid.max=2*pi", "system.potential=cos(x3)", "observables.mean_x=x1",
            "system.initial=(1 + cos(x3))*exp(i*x6)");
        Chart[] panels = charts.Density();
        Assert.Equal(["x1x2", "x3x4", "x5x6"], panels[..3].Select(panel => panel.XLabel + panel.YLabel));
        AssertMap(panels[1].Map!, (x, _) => Math.Pow(1 + Math.Cos(x), 2) / (6 * Math.PI * Math.PI), 1e-12);
        AssertMap(charts.Momentum()[2].Map!, (p5, p6) => double.Hypot(p5, p6 - 1) < 1e-9 ? 1 : 0, 1e-12);
    }

    [Theory]
    [InlineData("32")]
    [InlineData("[16, 16]")]
    public void EachOfSixteenLevelsHasItsPanel(string points)
    {
        IEnumerable<int> levels = Enumerable.Range(1, 16);
        string row = $"[{string.Join(", ", levels.Select(_ => 0))}]";
        Chart[] panels = _studio.Still(
            $"grid.points={points}", $"system.potential=[{string.Join(", ", levels.Select(_ => row))}]",
            $"system.initial=[{string.Join(", ", levels)}]", "system.normalize=false").Density();
        Assert.Equal(levels.Select(level => $"Density of level {level}"), panels.Select(panel => panel.Title));
        Assert.Equal(
            levels.Select(level => level * level),
            panels.Select(panel => (int)Math.Round(panel.Map?.Top ?? panel.Curves[0].Y[3])));
    }

    [Fact]
    public void AFolderOfTheFirstFormatGetsEveryPicture()
    {
        string old = Path.Combine(Cli.Repository, "tests", "HpcSplit.Runs.Tests", "Running", "Format1", "done");
        Directory.CreateDirectory(_studio.PathOf("snapshots"));
        foreach (string file in Directory.EnumerateFiles(old, "*", SearchOption.AllDirectories))
            File.Copy(file, _studio.PathOf(Path.GetRelativePath(old, file)));
        Assert.Equal(6, Cli.Run("plot", _studio.Folder, "--animate", "--json").Exits(0).Json.GetProperty("pictures").GetArrayLength());
        using SKCodec gif = SKCodec.Create(_studio.PathOf("animation.gif"));
        Assert.Equal(StoredRun.Open(old).Snapshots().Count(), gif.FrameCount);
        Assert.Contains("type=\"range\"", File.ReadAllText(_studio.PathOf("report.html")));
    }

    [Theory]
    [InlineData(-3e-9, 3e-9, "x (m)", "x (nm)", "−3")]
    [InlineData(0, 4e-19, "V (J)", "V (10⁻²¹ J)", "0")]
    [InlineData(2e-7, 8e-7, "drift", "drift (×10⁻⁹)", "200")]
    [InlineData(2, 8, "x (bohr)", "x (bohr)", "2")]
    public void APowerOfTenGoesIntoTheUnit(double min, double max, string label, string shown, string firstTick)
    {
        Ruler ruler = new Scale(1.001 * min - 0.001 * max, max, Log: false).Labelled(label);
        Assert.Equal((shown, firstTick), (ruler.Label, ruler.Ticks[0].Label));
        Assert.Equal(min, ruler.Ticks[0].Place, 1e-9 * max);
    }
}

using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli.Tests;

public sealed class PictureTests : IDisposable
{
    private readonly Cli _cli = new();
    private readonly Studio _studio = new();

    public void Dispose()
    {
        _cli.Dispose();
        _studio.Dispose();
    }

    [Fact]
    public void ARunDrawsItsPicturesAndPlotAndExportWorkOnItsFolder()
    {
        string folder = _cli.PathOf("out");
        Cli.Run("run", _cli.Write("p.toml", RunCommandTests.Oscillator), "--out", folder, "--set", "output.snapshots=4", "--set", "output.spectrum=true").Exits(0);
        string[] pictures = [.. Directory.GetFiles(folder, "*.png").Order()];
        Assert.Equal(["density", "errors", "momentum", "observables", "spacetime", "spectrum"], pictures.Select(Path.GetFileNameWithoutExtension));
        byte[][] drawn = Array.ConvertAll(pictures, File.ReadAllBytes);
        Array.ForEach(pictures, File.Delete);
        Cli.Run("plot", folder).Exits(0);
        Assert.Equal(drawn, Array.ConvertAll(pictures, File.ReadAllBytes));

        Assert.Equal(5, Cli.Run("export", folder, "--json").Exits(0).Json.GetProperty("snapshots").GetInt32());
        Assert.Contains("--force", Cli.Run("export", folder).Exits(2).Error);
        Assert.Contains("not a run folder", Cli.Run("plot", _cli.Folder).Exits(2).Error);
    }

    [Fact]
    public void TheSpaceTimeMapFollowsThePacketAndHighWallsAreCutOff()
    {
        var charts = new StateCharts(_studio.Run("output.snapshots=4"), default);
        Studio.AssertMap(charts.SpaceTime().Single().Map!, (t, x) => Math.Exp(-Math.Pow(x - Math.Cos(t), 2)) / Math.Sqrt(Math.PI), 1e-9);

        // The energy is 1, and the walls rise to 50.
        Assert.InRange(charts.Density().Single().RightRange!.Value.Max, 2, 10);
    }

    [Fact]
    public void ProjectionsOfAGridAreItsMarginalDensities()
    {
        StoredRun run = _studio.Run(
            "grid.points=[32, 24, 20]", "grid.min=-6", "grid.max=6", "system.potential=0", "system.initial=exp(-((x-1)^2 + y^2 + (z+2)^2)/2)", "time.end=1e-9", "time.steps=1");
        Chart[] panels = new StateCharts(run, default).Density();
        Assert.Equal(["xy", "xz", "yz", "xy", "xz", "yz"], panels.Select(panel => panel.XLabel + panel.YLabel));
        Studio.AssertMap(panels[1].Map!, (x, z) => Math.Exp(-Math.Pow(x - 1, 2) - Math.Pow(z + 2, 2)) / Math.PI, 1e-7);

        // The nearest plane to the centre is z = −1.8.
        Assert.Equal("Phase in the slice z = −1.8", panels[3].Title);
        Studio.AssertMap(panels[3].Map!, (x, y) => Math.Exp(-Math.Pow(x - 1, 2) - y * y - 0.04) / Math.Pow(Math.PI, 1.5), 1e-7);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(0.5)]
    public void AMapOfSpaceKeepsTheShapeOfItsBox(double aspect)
    {
        var chart = new Chart("", "x", "y") { Map = new HeatMap(new double[,] { { 0, 0 }, { 0, 1 } }, (0, aspect), (0, 1), "") { ToScale = true } };
        using SKBitmap picture = SKBitmap.Decode(ChartRenderer.Png([chart], 1));

        // The rows of the one yellow cell; the colour bar is narrower.
        int[] widths = [.. picture.Pixels.Chunk(picture.Width).Select(row => row.Count(pixel => pixel is { Red: > 250, Blue: < 50 })).Where(width => width > 50).Order()];
        Assert.Equal(aspect, (double)widths[widths.Length / 2] / widths.Length, 0.03 * aspect);
    }
}

using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli.Tests;

public sealed class AnimationTests : IDisposable
{
    private readonly Studio _studio = new();

    public void Dispose() => _studio.Dispose();

    [Fact]
    [Trait("Tier", "Full")]
    public void TheDecodedFramesShowThePacketWhereItIs()
    {
        // A coherent state, at x = 3 cos t. All else in the frame is grey.
        StoredRun run = _studio.Run("system.initial=exp(-(x-3)^2/2)", "time.end=pi", "time.steps=60", "output.snapshots=6");
        Cli.Run("plot", _studio.Folder, "--animate", "--threads", "3").Exits(0);
        using SKCodec gif = SKCodec.Create(_studio.PathOf("animation.gif"));
        Assert.Equal((7, -1), (gif.FrameCount, gif.RepetitionCount));
        (double Centre, int Area)[] frames = [.. Enumerable.Range(0, 7).Select(frame => Packet(gif, frame))];
        double middle = (frames[0].Centre + frames[6].Centre) / 2;
        Assert.InRange(frames[0].Centre - middle, 100, 300);
        for (int frame = 0; frame < 7; frame++)
        {
            Assert.Equal(Math.Cos(frame * Math.PI / 6), (frames[frame].Centre - middle) / (frames[0].Centre - middle), 0.02);
            Assert.Equal(1, (double)frames[frame].Area / frames[0].Area, 0.05);
        }
        Assert.Equal(
            ["t = 0.00", "t = 0.52", "t = 1.05", "t = 1.57", "t = 2.09", "t = 2.62", "t = 3.14"],
            new StateCharts(run, default).Film!.Frames.Select(frame => frame.Moment));

        byte[] shared = File.ReadAllBytes(_studio.PathOf("animation.gif"));
        Cli.Run("plot", _studio.Folder, "--animate", "--threads", "1").Exits(0);
        Assert.Equal(shared, File.ReadAllBytes(_studio.PathOf("animation.gif")));
    }

    [Fact]
    public void AFrameWithNoChangeOrOnePixelOfItDecodesExactly()
    {
        using var first = new SKBitmap(5, 4, SKColorType.Rgba8888, SKAlphaType.Premul);
        first.Erase(SKColors.Teal);
        using SKBitmap second = first.Copy();
        second.SetPixel(3, 2, SKColors.Orange);
        using var file = new MemoryStream();
        GifWriter.Begin(file, first.Info.Size);
        file.Write([.. GifWriter.Frame(first, null, 5), .. GifWriter.Frame(first, first, 5), .. GifWriter.Frame(second, first, 5)]);
        GifWriter.End(file);
        using SKCodec gif = SKCodec.Create(SKData.CreateCopy(file.ToArray()));
        using var decoded = new SKBitmap(first.Info);
        gif.GetPixels(decoded.Info, decoded.GetPixels(), new SKCodecOptions(2));
        Assert.Equal([50, 50, 50], gif.FrameInfo.Select(frame => frame.Duration));
        Assert.Equal(second.Pixels, decoded.Pixels);
    }

    [Theory]
    [InlineData("[48, 48]", "x^2 + y^2")]
    [InlineData("[32, 24, 24]", "x^2 + y^2 + z^2")]
    public void AllFramesHaveOneViewAndOneScale(string points, string radius)
    {
        // Each axis spreads by √(1 + t²), so the peak over two of them starts at 1/π and ends at half that.
        StoredRun run = _studio.Run(
            $"grid.points={points}", "grid.min=-7", "grid.max=7", "system.potential=0", $"system.initial=exp(-({radius})/2)",
            "time.end=1", "time.steps=4", "output.snapshots=4");
        Film film = new StateCharts(run, default).Film!;
        HeatMap[] maps = Array.ConvertAll(film.Frames, frame => film.Panels(frame)[0].Map!);
        Assert.Single(maps.DistinctBy(map => (map.X, map.Y, map.Top)));
        Assert.Equal(1 / Math.PI, maps[0].Top!.Value, 1e-6);
        Studio.AssertMap(maps[4], (x, y) => Math.Exp(-(x * x + y * y) / 2) / Math.Tau, 1e-5);
    }

    [Fact]
    public void ABriefSpikeDoesNotDarkenTheFilmAndNorDoesAnEmptyEndBlindIt()
    {
        var map = new HeatMap(new double[1, 1], (0, 0), (0, 0), "");
        var spike = new Brightness();
        var absorbed = new Brightness();
        for (int frame = 0; frame < 10; frame++)
        {
            spike.Add(frame == 0 ? 1000 : 1, weight: 1);
            absorbed.Add(frame < 3 ? 5 : 1e-9, weight: frame < 3 ? 1 : 1e-8);
        }
        Assert.Equal((2.5, true), (spike.Apply(map).Top, spike.Apply(map).IsClipped));
        Assert.Equal((5, false), (absorbed.Apply(map).Top, absorbed.Apply(map).IsClipped));
    }

    [Fact]
    public void ASweepPlaysTheFinalStatesOfItsMembers()
    {
        StoredRun run = _studio.Run("parameters.a=0", "system.initial=exp(-(x-a)^2/2)", "sweep.a=[1, 2.5]");
        Film film = new StateCharts(run, default).Film!;
        Assert.Equal(["a = 1", "a = 2.5"], film.Frames.Select(frame => frame.Moment));
        Studio.AssertCurve(
            film.Panels(film.Frames[1])[0].Curves[0], x => Math.Exp(-Math.Pow(x - 2.5 * Math.Cos(2), 2)) / Math.Sqrt(Math.PI), 1e-7);
    }

    [Fact]
    public void WithoutSnapshotsTheErrorSaysHowToGetThem()
    {
        _studio.Run();
        Assert.Contains("--set output.snapshots=", Cli.Run("plot", _studio.Folder, "--animate").Exits(2).Error);
        Assert.Empty(Directory.GetFiles(_studio.Folder, "animation*"));
    }

    [Fact]
    public void ADamagedSnapshotIsNamedAndCostsOnlyWhatMoves()
    {
        _studio.Run("output.snapshots=4");
        File.WriteAllText(_studio.PathOf("snapshots/000002.npy"), "cut");
        Assert.Contains("000002.npy", Cli.Run("plot", _studio.Folder, "--animate").Exits(2).Error);
        Assert.Contains("The last state", File.ReadAllText(_studio.PathOf("report.html")));
        Assert.Empty(Directory.GetFiles(_studio.Folder, "animation*"));
    }

    /// <summary>The mean column and the number of the coloured pixels left of the legend.</summary>
    private static (double Centre, int Area) Packet(SKCodec gif, int frame)
    {
        using var picture = new SKBitmap(gif.Info);
        Assert.Equal(SKCodecResult.Success, gif.GetPixels(picture.Info, picture.GetPixels(), new SKCodecOptions(frame)));
        int width = picture.Width;
        int[] columns = [.. picture.Pixels.Index()
            .Where(pixel => pixel.Index % width < 0.8 * width)
            .Where(pixel => Math.Abs(pixel.Item.Red - pixel.Item.Green) + Math.Abs(pixel.Item.Blue - pixel.Item.Green) > 40)
            .Select(pixel => pixel.Index % width)];
        return (columns.Average(), columns.Length);
    }
}

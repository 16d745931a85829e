using HpcSplit.Runs;
using SkiaSharp;

namespace HpcSplit.Cli.Tests;

/// <summary>Names and files as people make them on any system.</summary>
public sealed class PathTests : IDisposable
{
    private const string Home = "mes données ψ";

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void SpacesAccentsBackslashesAndLineEndsChangeNothing()
    {
        Directory.CreateDirectory(_cli.PathOf($"{Home}/sub folder"));
        double[] well = [.. Enumerable.Range(0, 128).Select(j => Math.Pow(-10 + j * 20.0 / 128, 2) / 2)];
        Npy.Write(_cli.PathOf($"{Home}/sub folder/Töpf.npy"), well, [128]);
        string text = RunCommandTests.Oscillator.Replace("\"x^2/2\"", @"{ file = 'sub folder\TÖPF.npy' }");
        _cli.Write($"{Home}/puits 井.toml", text.ReplaceLineEndings("\r\n"));

        string output = Path.Combine("résultats", "run 井");
        string[] run = ["run", Path.Combine(Home, "puits 井.toml"), "--out", output + Path.DirectorySeparatorChar];
        Assert.Contains(output, Child.Run(_cli.Folder, run).Exits(0).Out);

        // A coherent state follows the classical orbit.
        var folder = new RunFolder(_cli.PathOf(output));
        using (var series = new SeriesReader(folder.Series))
            Assert.All(series.Rows(), row => Assert.Equal(Math.Cos(row[0]), row[series.IndexOf("mean_x")], 1e-6));
        Assert.All([folder.Series, folder.Summary, folder.Problem], path => Assert.DoesNotContain('\r', File.ReadAllText(path)));
        Assert.Contains("inputs/", File.ReadAllText(folder.Problem));

        // A picture without its curves and its smoothed letters would have a handful of colours.
        using SKBitmap picture = SKBitmap.Decode(File.ReadAllBytes(folder.PathOf("density.png")));
        Assert.InRange(picture.Pixels.Distinct().Count(), 200, int.MaxValue);

        // The folder has moved, and is all that is left.
        Directory.Delete(_cli.PathOf(Home), recursive: true);
        Directory.Move(folder.Path, _cli.PathOf("moved é"));
        Cli.Run("run", _cli.PathOf("moved é/problem.toml"), "--out", _cli.PathOf("moved é"), "--resume", "--no-plots").Exits(0);
    }

    [Fact]
    public void AnErrorNamesTheFileAsItIsSpelt() =>
        Assert.Contains("absent é 井.toml", Child.Run(_cli.Folder, ["run", "absent é 井.toml"]).Exits(2).Error);
}

using PureHDF;

namespace HpcSplit.Runs.Tests;

public sealed class LevelRunTests : IDisposable
{
    // Spin 3/2 in a field along x, on a plane wave.
    private const string Spin = """
        [grid]
        points = [6, 8]
        min = 0
        max = "2*pi"
        [parameters]
        s = "sqrt(3)"
        [system]
        potential = [[0, "s", 0, 0], ["s", 0, 2, 0], [0, 2, 0, "s"], [0, 0, "s", 0]]
        initial = ["exp(i*x)", 0, 0, 0]
        [time]
        end = 1
        steps = 40
        [output]
        samples = 8
        snapshots = 2
        autocorrelation = true
        """;

    private readonly RunBench _bench = new();

    public void Dispose() => _bench.Dispose();

    [Fact]
    public void FourLevelsResumeFromACheckpointAndAreExported()
    {
        Problem problem = ProblemFile.Parse(Spin);
        _bench.Run("whole", problem);
        RunFolder folder = _bench.Interrupt("halves", 20, problem);
        Assert.True(File.Exists(folder.Checkpoint));
        _bench.Resume("halves", problem);
        _bench.AssertSameResults("whole", "halves");

        Hdf5Export.Write(StoredRun.Open(folder.Path), folder.PathOf("run.h5"));
        using var export = H5File.OpenRead(folder.PathOf("run.h5"));
        Assert.Equal([3UL, 4, 6, 8], export.Dataset("snapshots").Space.Dimensions);
        Complex[] final = export.Dataset("final").Read<Complex[]>();
        Assert.Equal(Npy.Read(folder.PathOf("final.npy"), out _), final);

        // The spin is three halves that turn independently, so the populations are binomial.
        double flipped = Math.Pow(Math.Sin(1), 2);
        foreach ((int level, int ways) in ((int[])[1, 3, 3, 1]).Index())
        {
            double expected = ways * Math.Pow(flipped, level) * Math.Pow(1 - flipped, 3 - level);
            Assert.Equal(expected, export.Dataset($"series/population_{level + 1}").Read<double[]>()[^1], 1e-12);
            Assert.Equal(expected, Math.Pow(final[48 * level].Magnitude * Math.Tau, 2), 1e-12);
        }
    }
}

using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>The examples with sequences and sweeps, each against its theory.</summary>
[Trait("Tier", "Full")]
public sealed class ExperimentExampleTests : IDisposable
{
    private readonly Cli _cli = new();

    private RunFolder Folder => new(_cli.PathOf("run"));

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void TheInterferometersFringesShowTheAcceleration()
    {
        Run("bragg");
        double[] phases = Column(Folder.Sweep, "phase")[..^1];
        double[] forward = Column(Folder.Sweep, "forward")[..^1];
        Complex fringe = phases.Zip(
            forward, (phase, share) => Complex.FromPolarCoordinates(-4 * share / phases.Length, -phase)).Aggregate(Complex.Add);
        const double Pulse = 1 / 6000.0, Wait = 1.5e-3, K = 2 * Math.PI / 780.24e-9;
        Assert.Equal(2 * K * 0.02 * (Wait + 2 * Pulse) * (Wait + 4 * Pulse / Math.PI), fringe.Phase, 0.01);
        Assert.InRange(fringe.Magnitude, 0.98, 1);
        Assert.Equal([Folder.PathOf("sweep.png")], Cli.Run("plot", Folder.Path, "--json").Exits(0).Json.GetProperty(
            "pictures").EnumerateArray().Select(path => path.GetString()));
    }

    [Fact]
    public void ADarkSolitonSwingsAtTheTrapsFrequencyOverRootTwo()
    {
        StoredRun run = Run("dark-soliton");
        Axis axis = run.Problem.Grid.Axes[0];
        int[] inside = [.. Enumerable.Range(0, axis.Points).Where(j => Math.Abs(axis.Position(j)) < 4)];
        double[] times = [.. run.Snapshots().Select(snapshot => snapshot.Time)];
        double[] x = [.. run.Snapshots().Select(snapshot => Npy.Read(snapshot.Path, out _))
            .Select(psi => axis.Position(inside.MinBy(j => psi[j].Magnitude)))];
        int[] crossings = [.. Enumerable.Range(1, x.Length - 1).Where(k => x[k] > 0 != x[k - 1] > 0)];
        Assert.Equal(4, crossings.Length);
        int last = crossings[^1];
        double time = double.Lerp(times[last - 1], times[last], x[last - 1] / (x[last - 1] - x[last]));

        // The law is that of an infinite condensate and a small swing. This one is 1% faster.
        Assert.Equal(1, 3.5 * Math.PI / time * Math.Sqrt(2), 0.015);
    }

    [Fact]
    public void AReleasedCondensateFollowsTheScalingSolution()
    {
        Run("expansion");
        double[] r2 = Column(Folder.Series, "r2");
        PhysicsBench.Near(1e-5, Column(Folder.Series, "t").Select(t => r2[0] * (1 + Math.Pow(Math.Max(0, t - 0.5), 2))), r2);
    }

    [Fact]
    public void AVortexPairAnnihilatesUnderDamping()
    {
        StoredRun run = Run("vortex-pair");
        int[] vortices = [.. run.Snapshots().Select(snapshot => Vortices(Npy.Read(snapshot.Path, out _), run.Problem.Grid.Axes[1].Points))];
        Assert.Equal([2, 0], vortices.Distinct());
        double[] free = [.. Column(Folder.Series, "energy").Zip(Column(Folder.Series, "norm"), (energy, norm) => energy - norm * norm)];
        Assert.Equal(free.OrderDescending(), free);

        // The uniform gas has E − μN = −μ²/2g for each unit of area.
        Assert.Equal(-0.5, free[^1] / 1600, 1e-3);
        Assert.All(Npy.Read(Folder.Final, out _), z => Assert.Equal(1, z.Magnitude, 0.03));
    }

    [Fact]
    public void VacuumNoiseHasHalfAParticleInEachModeAndGrowsAsBogoliubovSays()
    {
        Run("wigner");
        const int Modes = 64, Seeds = 400;
        double[] mean = Column(Folder.Ensemble, "excited_mean");
        double[] error = Column(Folder.Ensemble, "excited_stderr");
        Assert.Equal(1, error[0] / Math.Sqrt((Modes - 1) / 4.0 / Seeds), 0.12);
        Assert.Equal(1, Column(Folder.Ensemble, "atoms_stderr")[0] / Math.Sqrt(32000.0 / Seeds), 0.12);
        double[] kinetic = [.. Enumerable.Range(-Modes / 2, Modes).Where(j => j != 0).Select(j => Math.Pow(2 * Math.PI * j / 32, 2) / 2)];
        Assert.All(Column(Folder.Ensemble, "t"), (t, row) => Assert.Equal(
            kinetic.Sum(e => 0.5 + Math.Pow(Math.Sin(t * Math.Sqrt(e * (e + 2))), 2) / (e * (e + 2))), mean[row], 4 * error[row]));
    }

    [Fact]
    public void TransmissionIsThatOfEckartsBarrier()
    {
        Run("transmission");
        static double Plane(double k) => 1 / (1 + Math.Pow(Math.Cosh(Math.PI * Math.Sqrt(15) / 2) / Math.Sinh(Math.PI * k), 2));

        // The packet's wavenumbers are normal, with a deviation of 0.1.
        static double Packet(double energy) => Enumerable.Range(-60, 121).Select(j => j / 10.0)
            .Sum(z => Plane(Math.Sqrt(2 * energy) + 0.1 * z) * Math.Exp(-z * z / 2) / 10 / Math.Sqrt(2 * Math.PI));
        PhysicsBench.Near(1e-4, Column(Folder.Sweep, "E").Select(Packet), Column(Folder.Sweep, "transmitted"));
    }

    private static double[] Column(string path, string name)
    {
        using var table = new SeriesReader(path);
        return [.. table.Rows().Select(row => row[table.IndexOf(name)])];
    }

    /// <summary>The cells of a square grid round which the phase winds.</summary>
    private static int Vortices(Complex[] psi, int side) => Enumerable.Range(0, psi.Length - side).Count(j =>
    {
        int[] loop = [j, j + 1, j + side + 1, j + side, j];
        return j % side < side - 1
            && Math.Abs(loop.Zip(loop.Skip(1), (a, b) => (psi[b] * Complex.Conjugate(psi[a])).Phase).Sum()) > Math.PI;
    });

    private StoredRun Run(string example)
    {
        Outcome outcome = Cli.Run("run", Cli.Example($"{example}.toml"), "--out", Folder.Path, "--no-plots", "--threads", "1");
        Assert.DoesNotContain("warning", outcome.Exits(0).Error);
        return StoredRun.Open(Folder.Path);
    }
}

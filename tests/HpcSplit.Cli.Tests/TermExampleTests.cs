using System.Globalization;
using System.Text.Json;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>The example of each term gives the value in its header, which has a closed form or an independent source.</summary>
public sealed class TermExampleTests : IDisposable
{
    /// <summary>eV/ħ times 3 fs.</summary>
    private const double ElectronPhase = 1.602176634e-19 / 1.054571817646e-34 * 3e-15;

    private readonly PhysicsBench _bench = new("fused");

    public static TheoryData<string, string, double, double> FinalValues => new()
    {
        { "electron", "x_nm", 0.5 * Math.Cos(ElectronPhase), 1e-9 },
        { "box", "energy", 5 * Math.PI * Math.PI / 4, 1e-12 },
        { "ramp", "x2", 2 * Math.PI * Math.PI / 3, 1e-8 },
        { "droplet", "autocorrelation_re", -4.0 / 3 * (Math.Atanh(Math.Sqrt(0.9)) - Math.Sqrt(0.9)), 1e-8 },
        { "gain", "norm", Math.E, 1e-8 },
        { "decay", "population_1", Math.Pow(Math.Exp(-0.6) * (Math.Cos(0.8) + 0.75 * Math.Sin(0.8)), 2), 1e-9 },
        { "mixture", "population_1", 0.6, 1e-12 },
        { "dispersion", "mean_x", 0.5, 1e-9 },
        { "rotation", "mean_x", Math.Cos(1), 1e-9 },
        { "rotation", "lz", 1, 1e-9 },
        { "cyclotron", "mean_y", -2, 1e-8 },
        { "soft-core", "mean_x", Math.Cos(2), 1e-9 },
        { "soft-core", "energy", 1 + 1 / Math.Sqrt(8), 1e-9 },
    };

    public void Dispose() => _bench.Dispose();

    [Theory]
    [MemberData(nameof(FinalValues))]
    public void ARunEndsAtTheValueInItsHeader(string example, string column, double expected, double tolerance)
    {
        Assert.Empty(_bench.Run(example).Exits(0).Json.GetProperty("warnings").EnumerateArray());
        Assert.Equal(expected, _bench.Column(column)[^1], tolerance);
        AssertInHeader(example, expected);
    }

    [Theory]
    [InlineData("box", Math.PI * Math.PI / 2, 1e-12)]
    [InlineData("mixture", 15.259936, 1e-6)]
    [InlineData("fermions", 3.5, 1e-9)]
    [InlineData("fermions", 1.5, 1e-9, "system.exchange=bosons")]
    public void GroundGivesTheEnergyInTheHeader(string example, double expected, double tolerance, params string[] overrides)
    {
        JsonElement report = _bench.Ground(example, overrides).Exits(0).Json;
        Assert.Empty(report.GetProperty("warnings").EnumerateArray());
        Assert.Equal(expected, PhysicsBench.Numbers(report, "energies")[0], tolerance);
        AssertInHeader(example, expected);
    }

    [Theory]
    [InlineData("['2*n1*n2', 'n1^2']", true)]
    [InlineData("n^2", true)]
    [InlineData("['5*n2', 0]", false)]
    [InlineData("5*n1", false)]
    public void LevelsThatActOnEachOtherUnequallyHaveNoEnergy(string nonlinear, bool hasEnergy)
    {
        string[] keys = ["system.absorber=", $"system.nonlinear={nonlinear}", "grid.points=128", "time.step=0.005"];
        JsonElement summary = _bench.Run("decay", keys).Exits(0).Json;
        Assert.Empty(summary.GetProperty("warnings").EnumerateArray());
        Assert.Equal(hasEnergy, summary.GetProperty("conserves_energy").GetBoolean());
        Assert.Equal(hasEnergy, summary.GetProperty("max_energy_error").GetDouble() < 1e-6);
        if (!hasEnergy)
            Assert.Contains("system.nonlinear: There is no energy", _bench.Ground("decay", keys).Exits(2).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void TheFibresSolitonFollowsItsClosedForm()
    {
        const double Power = 4 * 21.7 / (1.3 * 25);
        double spread = Power * 125 * Math.PI * Math.PI / 6;
        _bench.Run("fibre", "output.snapshots=2").Exits(0);
        Assert.Equal(spread, _bench.Column("x2")[^1], 1e-6);
        AssertInHeader("fibre", spread);

        // Satsuma and Yajima's solution, after half a period.
        IEnumerable<double> halfway = Enumerable.Range(0, 1024).Select(j => (j - 512) * 200.0 / 1024 / 5).Select(x =>
            2 * Math.Sqrt(Power) * Math.Abs(Math.Cosh(3 * x) - 3 * Math.Cosh(x)) / (Math.Cosh(4 * x) + 4 * Math.Cosh(2 * x) - 3));
        PhysicsBench.Near(1e-6, halfway, Npy.Read(_bench.PathOf("run/snapshots/000001.npy"), out _).Select(Complex.Abs));
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ADipolarGaussianHasItsEnergyAndStretchesAlongItsDipoles()
    {
        const double AspectSquared = 1.5;
        double root = Math.Sqrt(AspectSquared - 1);
        double anisotropy = 3 * AspectSquared * Math.Atan(root) / Math.Pow(root, 3) - (1 + 2 * AspectSquared) / (root * root);
        double overlap = Math.Sqrt(AspectSquared) / Math.Pow(2 * Math.PI, 1.5);
        double energy = 1 + (AspectSquared + 1 / AspectSquared) / 4 + overlap * (12 - 10 * anisotropy) / 2;
        _bench.Run("dipolar").Exits(0);
        Assert.All(_bench.Column("energy"), measured => Assert.Equal(energy, measured, 2e-6));
        Assert.InRange(_bench.Column("z2")[^1] / _bench.Column("x2")[^1], 2, 3);
        AssertInHeader("dipolar", energy);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void TwoSlitsPassTheirShareAndLeaveADarkFringe()
    {
        // From a Chebyshev expansion in NumPy, on 256² points.
        const double Through = 0.4723403;
        const double Dark = Math.PI / 3;
        string Band(double middle) => $"(x > 1)*(abs(5*y/max(x, 1) - {middle.ToString(CultureInfo.InvariantCulture)}) < 0.15)";
        _bench.Run("double-slit", "output.snapshots=0", $"observables.dark={Band(Dark)}", $"observables.bright={Band(2 * Dark)}").Exits(0);
        Assert.Equal(Through, _bench.Column("through")[^1], 1e-6);
        Assert.InRange(_bench.Column("dark")[^1] / _bench.Column("bright")[^1], 0, 0.2);
        AssertInHeader("double-slit", Through);
    }

    [Fact]
    public void HalfABeatMirrorsTheStateInTheBox()
    {
        _bench.Run("box").Exits(0);
        double[] x = [.. Enumerable.Range(0, 16).Select(j => (j + 0.5) / 16)];
        PhysicsBench.Near(1e-13, x.Select(x => Math.Abs(double.SinPi(x) - double.SinPi(2 * x))), _bench.Final().Select(Complex.Abs));
    }

    [Fact]
    public void AnElectronMovesAlikeInSiInAtomicUnitsAndWithHbarOne()
    {
        const double Bohr = 5.29177210544e-11;
        const double HartreeInElectronVolts = 27.211386245981;

        // With ħ = 1, lengths in nm and times in fs, a mass is in fs/nm² and an energy in 1/fs.
        string[] plain =
        [
            "system.units=", "parameters.nm=1", "parameters.fs=1", "parameters.as=1e-3", "parameters.hbar=1",
            "parameters.me=9.1093837139e-31/1.054571817646e-34*1e-3", "parameters.eV=1.602176634e-19/1.054571817646e-34*1e-15",
        ];
        Motion si = Electron(nanometre: 1e-9, electronVolt: 1.602176634e-19);
        Motion atomic = Electron(1e-9 / Bohr, 1 / HartreeInElectronVolts, "system.units=atomic");
        Motion natural = Electron(1, ElectronPhase / 3, plain);
        foreach (Motion other in (Motion[])[atomic, natural])
        {
            PhysicsBench.Near(1e-11, si.Path, other.Path);
            Assert.Equal(si.Energy, other.Energy, 1e-10);
            Assert.InRange(si.Final.Zip(other.Final, (a, b) => (a - b).Magnitude).Max(), 0, 1e-10);
        }
    }

    [Fact]
    public void TheSpectrumAndThePicturesAreInTheUnitsOfTheProblem()
    {
        const double ElectronVolt = 1.602176634e-19;
        Outcome outcome = _bench.Run("electron", "output.spectrum=true", "time.end=60*fs", "time.step=50*as", "output.samples=600");
        double[] lines = PhysicsBench.Numbers(outcome.Exits(0).Json, "peak_energies");
        PhysicsBench.Near(1e-3, [0.5, 1.5, 2.5], lines.Take(3).Select(energy => energy / ElectronVolt));

        StoredRun run = StoredRun.Open(_bench.PathOf("run"));
        Chart density = new StateCharts(run, CancellationToken.None).Density()[0];
        Chart energies = new SeriesCharts(run).Observables()[0];
        string[] labels = [density.XLabel, density.YLabel, density.RightLabel, energies.XLabel, energies.YLabel];
        Assert.Equal(["x (m)", "|ψ|² (m⁻¹)", "V, dashed (J)", "t (s)", "energy (J)"], labels);
    }

    [Fact]
    public void TheCaseOfAnElectronTypedInSiNeedsOnlyItsUnits()
    {
        string file = Path.Combine(Cli.Repository, "tests", "cases", "si-typed-as-is.toml");
        Outcome outcome = Cli.Run("run", file, "--set", "system.units=si", "--out", _bench.PathOf("run"), "--json", "--no-plots");
        Assert.Empty(outcome.Exits(0).Json.GetProperty("warnings").EnumerateArray());
        double omega = Math.Sqrt(2 * 1.5e-17 / 9.1093837e-31) / 4e-9;
        Assert.Equal(-0.8e-9 * Math.Cos(omega * 2e-15), _bench.Column("mean_x")[^1], 1e-15);
    }

    [Fact]
    public void TheCaseOfAMissingFunctionRuns()
    {
        Problem problem = ProblemFile.Load(Path.Combine(Cli.Repository, "tests", "cases", "formula-hints.toml"));
        Assert.Equal(Math.Asin(-8.0 / 9), problem.Hamiltonian.Energies[0].Sample(problem.Grid)[0], 1e-15);
    }

    [Fact]
    public void AMapOfAWalledAxisIsDrawnAtItsPoints()
    {
        _bench.Run("box", "output.snapshots=2").Exits(0);
        HeatMap map = new StateCharts(StoredRun.Open(_bench.PathOf("run")), CancellationToken.None).SpaceTime()[0].Map;
        Assert.Equal((1.0 / 32, 31.0 / 32), map.Y);
    }

    /// <summary>The header shows the value to six decimals or more, or in full if it has fewer.</summary>
    private static void AssertInHeader(string example, double value)
    {
        IEnumerable<string> header = File.ReadLines(Cli.Example($"{example}.toml")).TakeWhile(line => line.StartsWith('#'));
        IEnumerable<string> words = header.SelectMany(line => line.Split(' ')).Select(word => word.TrimEnd('.', ',', ':'));
        Assert.Contains(words, word =>
            double.TryParse(word, CultureInfo.InvariantCulture, out double shown) && Math.Abs(shown - value) < 1e-6);
    }

    private Motion Electron(double nanometre, double electronVolt, params string[] overrides)
    {
        JsonElement summary = _bench.Run("electron", overrides).Exits(0).Json;
        Complex[] final = Array.ConvertAll(_bench.Final(), psi => psi * Math.Sqrt(nanometre));
        return new Motion(_bench.Column("x_nm"), summary.GetProperty("energy").GetDouble() / electronVolt, final);
    }

    /// <summary>In nanometres and electronvolts.</summary>
    private sealed record Motion(double[] Path, double Energy, Complex[] Final);
}

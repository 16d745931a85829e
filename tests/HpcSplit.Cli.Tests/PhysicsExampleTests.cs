using System.Text.Json;
using HpcSplit.Runs;
using static HpcSplit.Cli.Tests.PhysicsBench;

namespace HpcSplit.Cli.Tests;

/// <summary>Each physics example does what its comment promises.</summary>
public class PhysicsExampleTests
{
    private static readonly double DrivenMean = (2 * Math.Sin(2) - Math.Sin(4)) / 3;

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void TheDrivenOscillatorConvergesAtFullOrderFromAnyStart(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        double Error(params string[] overrides) => Mean(Clean(bench.Run("driven", ["output.samples=1", .. overrides])), "mean_x") - DrivenMean;
        foreach ((string scheme, int order, int steps) in new[] { ("strang", 2, 64), ("sc4r", 4, 100), ("rkn6", 6, 6) })
            Assert.Equal(order, Math.Log2(Error($"time.scheme={scheme}", $"time.steps={steps}") / Error($"time.scheme={scheme}", $"time.steps={2 * steps}")), 0.2);

        double whole = Error("time.steps=8");
        Assert.Equal(whole, Error("time.steps=8", "time.start=5", "time.end=7", "system.potential=x^2/2 - x*sin(2*(t - 5))"), 1e-13);
        Error("time.steps=3", "time.end=0.75");
        File.Move(bench.PathOf("run/final.npy"), bench.PathOf("half.npy"));
        Assert.Equal(whole, Error("time.steps=5", "time.start=0.75", "system.initial.file=half.npy", "system.normalize=false"), 1e-13);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void TheSolitonKeepsItsShapeAndItsEnergy(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        Assert.Equal(2.0 / 3, Clean(bench.Run("soliton", "output.snapshots=0")).GetProperty("energy").GetDouble(), 1e-12);
        var line = new Grid(new Axis(512, -32, 32));
        Assert.InRange(Distance(line, bench.Final(), line.Sample(x => Complex.FromPolarCoordinates(1 / Math.Cosh(x - 5), x))), 0, 1e-8);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void ThePacketIsAbsorbedWithoutReflection(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        Assert.Equal(1, Clean(bench.Run("absorber", "output.snapshots=0")).GetProperty("absorbed").GetDouble(), 1e-6);
        Assert.InRange(bench.Column("reflected")[^1], 0, 1e-6);

        // By t = 1 the packet is still 7 of its widths from the layer.
        Assert.Equal(0, bench.Column("absorbed")[8], 1e-10);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    [Trait("Tier", "Full")]
    public void TwoLevelsMatchTheExponentialOfTheirMatrix(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        Clean(bench.Run("two-levels", "output.snapshots=0"));
        var line = new Grid(new Axis(512, -30, 30));
        Assert.InRange(Distance(line, bench.Final(), Crossing.Value), 0, 1e-9);
        Assert.Equal(Math.Pow(line.Norm(Crossing.Value.AsSpan(512)), 2), bench.Column("population_2")[^1], 1e-9);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void ForceGradientSchemesReachTheirOrder(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        Complex[] Final(string scheme, int steps)
        {
            Clean(bench.Run("force-gradient", $"time.scheme={scheme}", "time.end=1", $"time.steps={steps}", "output.samples=1"));
            return bench.Final();
        }
        var line = new Grid(new Axis(128, -8, 8));
        Complex[] exact = Final("rkn6", 200);
        foreach ((string scheme, int order) in new[] { ("chin4", 4), ("omf6", 6) })
            Assert.Equal(order, Math.Log2(Distance(line, Final(scheme, 7), exact) / Distance(line, Final(scheme, 14), exact)), 0.2);
    }

    [Fact]
    public void APotentialFromAFileNeedsItsGradient()
    {
        using var bench = new PhysicsBench();
        Npy.Write(bench.PathOf("v.npy"), Field.Of(x => x * x / 2 + Math.Pow(x, 4) / 10).Sample(new Grid(new Axis(128, -8, 8))), [128]);
        Assert.Contains("gradient", bench.Run("force-gradient", "system.potential.file=v.npy").Exits(2).Error);
        Assert.Equal(
            Mean(Clean(bench.Run("force-gradient")), "mean_x"),
            Mean(Clean(bench.Run("force-gradient", "system.potential.file=v.npy", "system.gradient=['x + 0.4*x^3']")), "mean_x"), 1e-11);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void TheSpectrumShowsTheBoundStates(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        JsonElement summary = Clean(bench.Run("spectrum"));
        Near(summary.GetProperty("resolution").GetDouble() / 100, [-3.64921894, -1.44765682, -0.24609470], Numbers(summary, "peak_energies").Where(energy => energy < 0));
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(PhysicsBench))]
    public void TheToleranceIsMetWhereHalfTheStepsWouldNotDo(string backend, int rank)
    {
        using var bench = new PhysicsBench(backend, rank);
        var line = new Grid(new Axis(128, -6, 6));
        (JsonElement Summary, Complex[] Final) Run(params string[] overrides) => (Clean(bench.Run("tolerance", ["time.end=5", .. overrides])), bench.Final());
        Complex[] exact = Run("time.steps=2000", "time.scheme=bm6").Final;
        (JsonElement summary, Complex[] final) = Run();
        Assert.InRange(summary.GetProperty("error_estimate").GetDouble(), Distance(line, final, exact), 1e-8);
        Assert.True(Distance(line, Run($"time.steps={summary.GetProperty("steps").GetInt32() / 2}").Final, exact) > 1e-8);
    }

    [Theory]
    [InlineData("driven", "sc4c", "complex times", "sc4r")]
    [InlineData("soliton", "sc4r", "complex coefficients", "rkn4")]
    [InlineData("soliton", "chin4", "interaction", "rkn4")]
    [InlineData("two-levels", "omf6", "two levels", "rkn4")]
    public void ASchemeThatWouldBeWrongIsRefusedForOneThatWorks(string example, string scheme, string reason, string advised)
    {
        using var bench = new PhysicsBench();
        Assert.Matches($"time.scheme.*{reason}.*Use {advised}", bench.Run(example, $"time.scheme={scheme}").Exits(2).Error);
        Assert.False(File.Exists(bench.PathOf("run/series.csv")));
        Clean(bench.Run(example, $"time.scheme={advised}", "output.snapshots=0"));
    }

    /// <summary>The end of two-levels.toml, by the Taylor series of exp(−iHt) with another library's FFT.</summary>
    private static Lazy<Complex[]> Crossing { get; } = new(() =>
    {
        var line = new Grid(new Axis(512, -30, 30));
        Complex[] v = line.Sample(x => Math.Tanh(x)), coupling = line.Sample(x => Complex.Exp(new Complex(-x * x, x / 2)));
        Complex[] psi = [.. line.Sample(x => Complex.Exp(new Complex(-(x + 10) * (x + 10) / 4, 4 * x))), .. new Complex[512]];
        line.Normalize(psi);
        for (int step = 0; step < 250; step++)
        {
            Complex[] term = [.. psi];
            for (int n = 1; n <= 32; n++)
            {
                Complex[] upper = Kinetic(term[..512]), lower = Kinetic(term[512..]);
                var factor = new Complex(0, -0.02 / n);
                for (int j = 0; j < 512; j++)
                {
                    (Complex a, Complex b) = (term[j], term[512 + j]);
                    psi[j] += term[j] = factor * (upper[j] + v[j] * a + coupling[j] * b);
                    psi[512 + j] += term[512 + j] = factor * (lower[j] - v[j] * b + Complex.Conjugate(coupling[j]) * a);
                }
            }
        }
        return psi;

        static Complex[] Kinetic(Complex[] level)
        {
            MathNet.Numerics.IntegralTransforms.Fourier.Forward(level);
            for (int k = 0; k < 512; k++)
                level[k] *= Math.Pow(Math.Min(k, 512 - k) * Math.PI / 30, 2) / 2;
            MathNet.Numerics.IntegralTransforms.Fourier.Inverse(level);
            return level;
        }
    });

    private static double Mean(JsonElement summary, string name) => summary.GetProperty("observables").GetProperty(name).GetDouble();

    private static double Distance(Grid grid, Complex[] a, Complex[] b) => grid.Norm([.. a.Zip(b, Complex.Subtract)]);

    /// <summary>The summary of a run that ended without a warning, but for that of the flat axis, which it fills.</summary>
    private static JsonElement Clean(Outcome outcome)
    {
        JsonElement summary = outcome.Exits(0).Json;
        Assert.All(summary.GetProperty("warnings").EnumerateArray(), warning => Assert.Matches("along x at t = [05.7]+ .*periodic", warning.GetString()));
        return summary;
    }
}

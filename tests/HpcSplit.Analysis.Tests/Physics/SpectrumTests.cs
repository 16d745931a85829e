using HpcSplit.Simd;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class SpectrumTests
{
    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    [Trait("Tier", "Full")]
    public void PoschlTellerShowsTheStatesThatThePacketOverlaps(Backend backend, int rank)
    {
        Grid grid = Strip(rank, 256, 30);
        foreach ((string packet, double[] energies) in new (string, double[])[]
        {
            ("exp(-(x - 0.7)^2/2)", [-3.64921894, -1.44765682, -0.24609470]),
            ("exp(-x^2/2)", [-3.64921894, -0.24609470]),
        })
        {
            using var propagator = new Propagator(In(grid, "-5*sech(x)^2"), Scheme.Rkn4, 0.1, On(backend));
            EnergySpectrum spectrum = EnergySpectrum.Measure(propagator, Normalized(grid, packet), samples: 1500);
            Assert.Equal(energies, spectrum.Peaks.Select(peak => peak.Energy).Where(energy => energy < -0.05), (a, b) => Math.Abs(a - b) < spectrum.Resolution / 100);
            Assert.Empty(spectrum.Warnings);
        }
    }

    [Theory]
    [InlineData(0.2, 0)]
    [InlineData(-0.2, 0)]
    [InlineData(0.2, 1000)]
    public void ACoherentStateHasPoissonWeights(double step, double offset)
    {
        Grid grid = Line(64, 10);
        using var propagator = new Propagator(new Hamiltonian(grid, x => x * x / 2 + offset), Scheme.Rkn6, step);
        EnergySpectrum spectrum = EnergySpectrum.Measure(propagator, Normalized(grid, "exp(-(x - sqrt(2))^2/2)"), samples: 300);
        Assert.Equal(7, spectrum.Peaks.Count);
        foreach ((int n, SpectralPeak peak) in spectrum.Peaks.Index())
        {
            Assert.Equal(offset + n + 0.5, peak.Energy, 1e-3);
            Assert.Equal(1, peak.Weight * Math.E * MathNet.Numerics.SpecialFunctions.Factorial(n), 5e-3);
        }
    }

    [Fact]
    public void TheResolutionIsTheWidthOfALine()
    {
        var spectrum = new EnergySpectrum([.. Enumerable.Repeat(Complex.One, 9)], 0.5, 0);
        Assert.Equal(1, spectrum.Intensities.Count(value => value > 0.5) * (spectrum.Energies[1] - spectrum.Energies[0]) / spectrum.Resolution, 0.03);
    }

    [Fact]
    public void SamplesTooFarApartDrawAWarning()
    {
        Complex[] twoLines = [.. Enumerable.Range(0, 200).Select(k => 0.9 + Complex.FromPolarCoordinates(0.1, -5 * k))];
        Assert.Contains("more samples", Assert.Single(new EnergySpectrum(twoLines, 1, 0.5).Warnings));
    }
}

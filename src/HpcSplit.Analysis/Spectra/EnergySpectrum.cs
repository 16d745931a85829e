using System.Globalization;
using MathNet.Numerics.IntegralTransforms;

namespace HpcSplit.Analysis;

/// <summary>A line of a spectrum.</summary>
/// <param name="Energy">Its centre.</param>
/// <param name="Weight">Its height, which for a bound state n is |⟨n|ψ⟩|².</param>
public readonly record struct SpectralPeak(double Energy, double Weight);

/// <summary>The energies in a state, from the Fourier transform of its autocorrelation ⟨ψ(0)|ψ(t)⟩. Immutable.</summary>
public sealed class EnergySpectrum
{
    /// <summary>The least weight of a peak, as a share of the whole: four times the window's highest side lobe.</summary>
    private const double LeastWeight = 1e-4;

    /// <summary>The share of folded weight that draws a warning.</summary>
    private const double MostFolded = 1e-3;

    /// <summary>The full width at half height of a line, times the duration.</summary>
    private const double LineWidth = 8.38;

    /// <summary>Transforms equally spaced samples of the autocorrelation.</summary>
    /// <param name="autocorrelation">⟨ψ(0)|ψ(k·interval)⟩ for k = 0, 1, …</param>
    /// <param name="interval">The time between samples over ħ, which is negative for a run backwards.</param>
    /// <param name="meanEnergy">⟨ψ|H|ψ⟩/⟨ψ|ψ⟩. The spectrum covers π/|interval| on each side of it.</param>
    public EnergySpectrum(ReadOnlySpan<Complex> autocorrelation, double interval, double meanEnergy)
    {
        if (autocorrelation.Length is < 2 or > 1 << 27)
            throw new ArgumentException($"A spectrum needs 2 to 2^27 samples of the autocorrelation, not {autocorrelation.Length}.",
                nameof(autocorrelation));
        if (!double.IsNormal(interval) || !double.IsFinite(meanEnergy))
            throw new ArgumentException(
                $"A spectrum needs a finite interval other than 0 and a finite mean energy, not {interval} and {meanEnergy}.");

        double[] intensities = Transform(autocorrelation, interval, meanEnergy), energies = new double[intensities.Length];
        double range = 2 * Math.PI / Math.Abs(interval), spacing = range / energies.Length, moment = 0;
        for (int j = 0; j < energies.Length; j++)
        {
            double offset = (j - energies.Length / 2) * spacing;
            energies[j] = meanEnergy + offset;
            moment += offset * intensities[j];
        }
        Energies = Array.AsReadOnly(energies);
        Intensities = Array.AsReadOnly(intensities);
        Resolution = LineWidth / Math.Abs(interval * (autocorrelation.Length - 1));
        Peaks = [.. FindPeaks(LeastWeight * autocorrelation[0].Real, spacing)];

        // A line from outside shows up one range away, which moves the mean; lines near the ends suggest more beyond them.
        double total = intensities.Sum();
        double outer = intensities[..(energies.Length / 16)].Sum() + intensities[^(energies.Length / 16)..].Sum();
        Warnings = Math.Max(Math.Abs(moment) / range, outer) > MostFolded * total
            ? [string.Create(CultureInfo.InvariantCulture,
                $"The samples are too far apart for this state: energies outside {energies[0]:G4} to {energies[0] + range:G4} "
                    + $"fold into the spectrum as false peaks. Take more samples.")]
            : [];
    }

    /// <summary>Equally spaced energies, ascending.</summary>
    public IReadOnlyList<double> Energies { get; }

    /// <summary>The spectrum at each of <see cref="Energies"/>, scaled so that a line's height is its weight.</summary>
    public IReadOnlyList<double> Intensities { get; }

    /// <summary>The lines with at least 1e-4 of the weight, by ascending energy.</summary>
    public IReadOnlyList<SpectralPeak> Peaks { get; }

    /// <summary>The full width of a line at half height. Closer lines merge.</summary>
    public double Resolution { get; }

    /// <summary>What the user should know, such as samples too far apart.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Advances the state in place by samples × stepsPerSample steps, and gives its spectrum.</summary>
    public static EnergySpectrum Measure(Propagator propagator, Span<Complex> psi, int samples, long stepsPerSample = 1)
    {
        ArgumentNullException.ThrowIfNull(propagator);
        (double norm, double energy) = propagator.Measure(psi);
        double interval = stepsPerSample * propagator.Step / propagator.Hamiltonian.Hbar;
        return new EnergySpectrum(Autocorrelation(propagator, psi, samples, stepsPerSample), interval, energy / (norm * norm));
    }

    /// <summary>Advances the state in place, and gives ⟨ψ(0)|ψ(t)⟩ at the start and after each sample's steps.</summary>
    public static Complex[] Autocorrelation(Propagator propagator, Span<Complex> psi, int samples, long stepsPerSample = 1)
    {
        ArgumentNullException.ThrowIfNull(propagator);
        ArgumentOutOfRangeException.ThrowIfLessThan(samples, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(stepsPerSample, 1);
        Complex[] initial = psi.ToArray(), overlaps = new Complex[samples + 1];
        for (int k = 0; k <= samples; k++)
        {
            propagator.Advance(psi, k == 0 ? 0 : stepsPerSample);
            overlaps[k] = StateAlgebra.Dot(initial, psi) * propagator.Hamiltonian.Grid.CellVolume;
        }
        return overlaps;
    }

    /// <summary>C(−t) is the conjugate of C(t), so the window spans twice the run and the transform is real.</summary>
    private static double[] Transform(ReadOnlySpan<Complex> autocorrelation, double interval, double meanEnergy)
    {
        // Padding puts at least five energies within each line's width.
        int last = autocorrelation.Length - 1, size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4 * last, 256));
        var signal = new Complex[size];
        double area = 0;
        for (int k = 0; k <= last; k++)
        {
            if (!Complex.IsFinite(autocorrelation[k]))
                throw new ArgumentException($"Sample {k} of the autocorrelation is not finite.", nameof(autocorrelation));
            double weight = BlackmanHarris((double)k / last) * (k == 0 ? 0.5 : 1);
            Complex centred = autocorrelation[k] * Complex.FromPolarCoordinates(weight, meanEnergy * k * interval);
            signal[k] = interval > 0 ? centred : Complex.Conjugate(centred);
            area += weight;
        }
        Fourier.Inverse(signal, FourierOptions.NoScaling);
        return [.. signal[(size / 2)..].Concat(signal[..(size / 2)]).Select(z => z.Real / area)];
    }

    /// <summary>Its side lobes are so low that they are never taken for weak lines.</summary>
    private static double BlackmanHarris(double fraction) =>
        0.35875 + 0.48829 * double.CosPi(fraction) + 0.14128 * double.CosPi(2 * fraction) + 0.01168 * double.CosPi(3 * fraction);

    private IEnumerable<SpectralPeak> FindPeaks(double least, double spacing)
    {
        for (int j = 1; j < Intensities.Count - 1; j++)
        {
            if (!(Intensities[j] > least && Intensities[j] > Intensities[j - 1] && Intensities[j] >= Intensities[j + 1]))
                continue;

            // A line is nearly Gaussian, so a parabola through the logarithms finds its top.
            double left = Math.Log(Intensities[j - 1] / Intensities[j]), right = Math.Log(Intensities[j + 1] / Intensities[j]);
            double shift = (left - right) / (2 * (left + right));
            if (double.IsFinite(shift))
                yield return new(Energies[j] + shift * spacing, Intensities[j] * Math.Exp((right - left) * shift / 4));
        }
    }
}

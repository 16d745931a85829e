using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The energy spectrum of a finished run, from the autocorrelation in its series.</summary>
internal static class RunSpectrum
{
    /// <summary>The steps between samples. A spectrum needs them equal, so there may be more samples than were asked for.</summary>
    public static long Stride(Problem problem, long steps) => Math.Max(1, steps / problem.Output.Samples);

    public static void Write(Outputs outputs, double hbar, RunFolder folder, RunSummary summary, RunSettings settings)
    {
        var autocorrelation = new Complex[outputs.EvenSamples + 1];
        double meanEnergy = 0;
        using (var series = new SeriesReader(folder.Series))
        {
            int re = series.IndexOf(SeriesRow.OverlapRe), im = series.IndexOf(SeriesRow.OverlapIm), k = 0;
            foreach (double[] row in series.Rows().Take(autocorrelation.Length))
            {
                if (k == 0)
                    meanEnergy = row[series.IndexOf("energy")] / row[re];
                autocorrelation[k++] = new Complex(row[re], row[im]);
            }
        }

        var spectrum = new EnergySpectrum(autocorrelation, outputs.SampleSpacing / hbar, meanEnergy);
        SeriesWriter.WriteTable(folder.Spectrum, ["energy", "intensity"], spectrum.Energies.Count, k =>
            [spectrum.Energies[(int)k], spectrum.Intensities[(int)k]]);
        summary.Extras["peak_energies"] = JsonText.Array(spectrum.Peaks.Select(peak => peak.Energy));
        summary.Extras["peak_weights"] = JsonText.Array(spectrum.Peaks.Select(peak => peak.Weight));
        summary.Extras["resolution"] = spectrum.Resolution;
        foreach (string warning in spectrum.Warnings)
            settings.Warn(summary, Causes.Samples, warning);
    }
}

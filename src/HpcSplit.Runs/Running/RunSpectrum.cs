using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The energy spectrum of a finished run, from the autocorrelation in its series.</summary>
internal static class RunSpectrum
{
    public static readonly string[] Columns = ["energy", "intensity"];

    /// <summary>The steps between samples. A spectrum needs them equal, so there may be more samples than were asked for.</summary>
    public static long Stride(Problem problem, long steps) => Math.Max(1, steps / problem.Output.Samples);

    /// <summary>The spectrum of a series, whose peaks and warnings go into the summary.</summary>
    public static EnergySpectrum Of(
        Problem problem, Outputs outputs, Func<string, int> column, IEnumerable<double[]> rows, RunSummary summary, RunSettings settings)
    {
        var autocorrelation = new Complex[outputs.EvenSamples + 1];
        double meanEnergy = 0;
        int re = column(SeriesRow.OverlapRe), im = column(SeriesRow.OverlapIm), k = 0;
        foreach (double[] row in rows.Take(autocorrelation.Length))
        {
            if (k == 0)
                meanEnergy = row[column("energy")] / row[re];
            autocorrelation[k++] = new Complex(row[re], row[im]);
        }

        var spectrum = new EnergySpectrum(autocorrelation, outputs.SampleSpacing / problem.Hamiltonian.Hbar, meanEnergy);
        summary.Extras["peak_energies"] = JsonText.Array(spectrum.Peaks.Select(peak => peak.Energy));
        summary.Extras["peak_weights"] = JsonText.Array(spectrum.Peaks.Select(peak => peak.Weight));
        summary.Extras["resolution"] = spectrum.Resolution;
        foreach (string warning in spectrum.Warnings)
            settings.Warn(summary, Causes.Samples, warning);
        return spectrum;
    }
}

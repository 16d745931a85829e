using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>Charts of the columns of series.csv, which is read once.</summary>
internal sealed class SeriesCharts
{
    private const int MostPanels = 12;

    private readonly StoredRun _run;
    private readonly UnitLabels _labels;
    private readonly Dictionary<string, Envelope> _columns = [];

    public SeriesCharts(StoredRun run)
    {
        _run = run;
        _labels = new UnitLabels(run.Problem.Units);
        using SeriesReader series = run.OpenSeries();
        Envelope[] curves = Array.ConvertAll(series.Columns, name => _columns[name] = new Envelope(series.Count));
        bool[] errors = Array.ConvertAll(series.Columns, name => name is "norm_error" or "energy_error");
        int t = series.Count == 0 ? 0 : series.IndexOf("t");
        foreach (double[] row in series.Rows())
        {
            // An error of exactly zero has no place on a log axis.
            for (int column = 0; column < row.Length; column++)
                curves[column].Add(row[t], errors[column] && row[column] == 0 ? double.NaN : row[column]);
        }
    }

    /// <summary>A quantity that is meant to change is shown itself, since its change is no error.</summary>
    public Chart[] Errors()
    {
        RunSummary summary = _run.Summary;
        string method = summary.Stages == 0 ? summary.Scheme : $"{summary.Scheme}, step {summary.Step:G4}";
        return
        [
            summary.ConservesNorm
                ? Of($"Norm error ({method})", "|norm − initial norm|", "norm_error") with { LogY = true }
                : Of($"Norm ({method})", "‖ψ‖", "norm"),
            summary.ConservesEnergy
                ? Of($"Energy error ({method})", _labels.Energy("|E − initial E|"), "energy_error") with { LogY = true }
                : Of($"Energy ({method})", _labels.Energy("⟨ψ|H|ψ⟩"), "energy"),
        ];
    }

    public Chart[] Observables()
    {
        Problem problem = _run.Problem;
        List<Chart> charts = [Of("Energies", _labels.Energy("energy"), "kinetic", "potential", "energy")];
        if (problem.Levels > 1)
            charts.Add(Of("Populations", "probability", NamedObservable.Populations(problem.Levels)));
        if (problem.HasAbsorber)
            charts.Add(Of("Absorbed probability", "probability", SeriesRow.Absorbed));
        if (problem.Output.Autocorrelation)
            charts.Add(Of("Autocorrelation", "⟨ψ(start)|ψ(t)⟩", SeriesRow.OverlapRe, SeriesRow.OverlapIm));
        charts.AddRange(problem.Observables.Select(observable => Of(observable.Name, observable.Name, observable.Name)));
        return [.. charts.Take(MostPanels)];
    }

    private Chart Of(string title, string yLabel, params string[] columns) => new(title, _labels.Time, yLabel)
    {
        Curves = [.. columns.Where(_columns.ContainsKey).Select(name => _columns[name].ToCurve(columns.Length > 1 ? name : ""))],
    };
}

using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>The columns of series.csv for one problem, and the latest sample's values in them.</summary>
internal sealed class SeriesRow
{
    public const string Absorbed = "absorbed", OverlapRe = "autocorrelation_re", OverlapIm = "autocorrelation_im";

    private readonly Problem _problem;
    private readonly string[] _populations;
    private readonly bool _hasAbsorber;

    public SeriesRow(Problem problem)
    {
        _problem = problem;
        _hasAbsorber = problem.HasAbsorber;
        Columns = ["t", "norm", "energy", "kinetic", "potential", "norm_error", "energy_error"];
        foreach (NamedObservable observable in problem.Observables)
            Columns.Add(observable.Name);
        _populations = NamedObservable.Populations(problem.Levels);
        Columns.AddRange(_populations);
        if (_hasAbsorber)
            Columns.Add(Absorbed);
        if (problem.Output.Autocorrelation)
            Columns.AddRange(OverlapRe, OverlapIm);
        Values = new double[Columns.Count];
    }

    public List<string> Columns { get; }

    public double[] Values { get; }

    /// <summary>What earlier entries of a sequence have absorbed.</summary>
    public double AbsorbedBefore { get; set; }

    public void Fill(in Sample sample, Baseline initial, Complex overlap)
    {
        Measurement now = sample.Measurement;
        int column = 0;
        Put(ref column, sample.Time, now.Norm, now.Energy, now.Kinetic, now.Potential, Math.Abs(now.Norm - initial.Norm),
            Math.Abs(now.Energy - initial.Energy));
        Put(ref column, sample.Observables[.._problem.Observables.Count]);
        for (int level = 0; level < _populations.Length; level++)
            Put(ref column, now.Population(level));
        if (_hasAbsorber)
            Put(ref column, AbsorbedBefore + (initial.Norm - now.Norm) * (initial.Norm + now.Norm));
        if (_problem.Output.Autocorrelation)
            Put(ref column, overlap.Real, overlap.Imaginary);
    }

    /// <summary>Brings a summary's norm, energy and largest errors up to the latest sample.</summary>
    public void Track(RunSummary summary)
    {
        summary.Norm = Values[1];
        summary.Energy = Values[2];
        summary.MaxNormError = Math.Max(summary.MaxNormError, Values[5]);
        summary.MaxEnergyError = Math.Max(summary.MaxEnergyError, Values[6]);
    }

    /// <summary>Adds the latest populations, absorbed probability and observables to a summary.</summary>
    public void Report(RunSummary summary)
    {
        double Value(string column) => Values[Columns.IndexOf(column)];
        if (_problem.Levels > 1)
            summary.Extras["populations"] = JsonText.Array(Array.ConvertAll(_populations, Value));
        if (_hasAbsorber)
            summary.Extras[Absorbed] = Value(Absorbed);
        if (_problem.Observables.Count == 0)
            return;
        var observables = new JsonObject();
        foreach (NamedObservable observable in _problem.Observables)
            observables[observable.Name] = Value(observable.Name);
        summary.Extras["observables"] = observables;
    }

    private void Put(ref int column, params ReadOnlySpan<double> values)
    {
        values.CopyTo(Values.AsSpan(column));
        column += values.Length;
    }
}

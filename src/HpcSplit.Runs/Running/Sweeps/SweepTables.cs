using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>The rows of sweep.csv and of ensemble.csv, from the members' series as they come in order.</summary>
internal sealed class SweepTables
{
    public const string MemberColumn = "member", Diverged = "diverged", Warnings = "warnings", Seeds = "seeds";

    private readonly Sweep _sweep;
    private readonly int _width;
    private readonly int _seedKey;

    /// <summary>For each set of values that still awaits seeds, by its first member: an ensemble for each row of the series.</summary>
    private readonly Dictionary<int, List<Ensemble>> _open = [];

    public SweepTables(Sweep sweep, IReadOnlyList<string> series)
    {
        _sweep = sweep;
        _width = series.Count;
        _seedKey = sweep.IndexOf(SweepReader.Seed);
        string[] statistics = [.. series.Skip(1).SelectMany(column => new[] { $"{column}_mean", $"{column}_stderr" })];
        string[] taken = [.. series, .. statistics, Diverged, Warnings, Seeds];
        string Heading(string key) => taken.Contains(key) ? $"parameters.{key}" : key;
        Columns = [.. sweep.Keys.Select(Heading), .. series, Diverged, Warnings];
        EnsembleColumns = [.. sweep.Keys.Where(key => key != SweepReader.Seed).Select(Heading), series[0], .. statistics, Seeds];
    }

    public string[] Columns { get; }

    public string[] EnsembleColumns { get; }

    public bool HasEnsemble => _seedKey >= 0;

    /// <summary>A member's values, and then the last row of its series.</summary>
    public double[] Row(MemberResult member)
    {
        double[] row = new double[Columns.Length];
        int keys = _sweep.Keys.Count;
        for (int key = 0; key < keys; key++)
            row[key] = _sweep.Value(member.Index, key);
        if (member.HasDiverged)
            row.AsSpan(keys, _width).Fill(double.NaN);
        else
            member.Series.AsSpan(^_width).CopyTo(row.AsSpan(keys));
        row[^2] = member.HasDiverged ? 1 : 0;
        row[^1] = member.Summary.Warnings.Count;
        return row;
    }

    /// <summary>Adds a member's series, which is empty if it has diverged. Returns the rows of an ensemble that it completes.</summary>
    public IEnumerable<double[]> Add(int member, ReadOnlySpan<double> series)
    {
        int seed = _sweep.Place(member, _seedKey);
        int first = member - seed * _sweep.Stride(_seedKey);
        if (!_open.TryGetValue(first, out List<Ensemble>? times))
            _open[first] = times = [];
        for (int row = 0; row < series.Length / _width; row++)
        {
            if (row == times.Count)
                times.Add(new Ensemble(_width));
            times[row].Add(series.Slice(row * _width, _width));
        }
        if (seed < _sweep.ValuesOf(_seedKey).Count - 1)
            return [];
        _open.Remove(first);
        double[] values = [.. Enumerable.Range(0, _sweep.Keys.Count).Where(key => key != _seedKey).Select(key => _sweep.Value(first, key))];
        return times.Select(ensemble => Row(values, ensemble));
    }

    private double[] Row(double[] values, Ensemble ensemble)
    {
        List<double> row = [.. values, ensemble.Mean(0)];
        for (int column = 1; column < _width; column++)
            row.AddRange(ensemble.Mean(column), ensemble.StandardError(column));
        return [.. row, ensemble.Count];
    }
}

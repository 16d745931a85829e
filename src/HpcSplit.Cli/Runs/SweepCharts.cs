using HpcSplit.Analysis;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>A sweep's results against what was swept: curves for one parameter, and heat maps for two. Seeds are averaged.</summary>
internal sealed class SweepCharts
{
    private const int MostPanels = 9, MostCells = 512, MostMarkers = 64;

    private readonly StoredRun _run;
    private readonly Sweep _sweep;
    private readonly UnitLabels _units;

    /// <summary>The parameters that take several values.</summary>
    private readonly int[] _keys;

    private readonly string[] _columns;

    public SweepCharts(StoredRun run)
    {
        _run = run;
        _units = new UnitLabels(run.Problem.Units);
        _sweep = run.Problem.Sweep!;
        _keys = [.. Enumerable.Range(0, _sweep.Keys.Count).Where(
            key => _sweep.Keys[key] != SweepReader.Seed && _sweep.ValuesOf(key).Count > 1)];

        // What the user asked for comes first.
        List<string> series = new SeriesRow(run.Problem).Columns;
        _columns = [.. series.Skip(series.IndexOf("energy_error") + 1).Concat(["energy", "norm"]).Take(MostPanels)];
    }

    /// <summary>A norm that is the same everywhere says nothing.</summary>
    public Chart[] Panels() => Array.FindAll(AllPanels(), panel => (panel.Map?.Label ?? panel.YLabel) != "norm" || !IsFlat(panel));

    private static bool IsFlat(Chart panel)
    {
        double[] values = [.. (panel.Map?.Values.Cast<double>() ?? panel.Curves[0].Y).Where(double.IsFinite)];
        return values.Length > 0 && values.Max() - values.Min() < 1e-9 * values.Max();
    }

    private Chart[] AllPanels() => _keys.Length switch
    {
        0 => AgainstTime(),
        1 => Curves(_keys[0]),
        _ => Maps(_keys[0], _keys[1]),
    };

    private static Curve[] WithErrors(double[] x, double[] mean, double[] error)
    {
        Curve Thinned(int sign)
        {
            var curve = new Envelope(x.Length);
            for (int k = 0; k < x.Length; k++)
                curve.Add(x[k], sign == 0 ? mean[k] : mean[k] + sign * error[k]);
            return curve.ToCurve("") with { Colour = 0, Stroke = sign == 0 ? Stroke.Solid : Stroke.Dotted };
        }
        Curve middle = Thinned(0) with { Markers = x.Length <= MostMarkers };
        return error.Any(double.IsFinite) ? [middle, Thinned(-1), Thinned(1) with { Label = "± standard error" }] : [middle];
    }

    private string Label(string column) => column == "energy" ? _units.Energy(column) : column;

    private Chart[] AgainstTime()
    {
        if (!File.Exists(_run.Folder.Ensemble))
            return [];
        using var table = new SeriesReader(_run.Folder.Ensemble);
        double[] Column(string name) => [.. table.Rows().Select(row => row[table.IndexOf(name)])];
        double[] times = Column("t");
        return Array.ConvertAll(_columns, name => new Chart($"{name}, mean over seeds", _units.Time, Label(name))
        {
            Curves = WithErrors(times, Column($"{name}_mean"), Column($"{name}_stderr")),
        });
    }

    private Chart[] Curves(int key)
    {
        int[] order = Ascending(key);
        double[] x = Array.ConvertAll(order, place => _sweep.ValuesOf(key)[place]);
        var points = new Ensemble[order.Length];
        for (int place = 0; place < points.Length; place++)
            points[place] = new Ensemble(_columns.Length);
        Read((member, values) => points[_sweep.Place(member, key)].Add(values));
        return [.. _columns.Select((name, column) => new Chart($"{name} at the end", _sweep.Keys[key], Label(name))
        {
            Curves = WithErrors(
                x, Array.ConvertAll(order, place => points[place].Mean(column)),
                Array.ConvertAll(order, place => points[place].StandardError(column))),
        })];
    }

    /// <summary>Values need not be evenly spaced, so each cell shows the nearest. Further parameters stay at their first values.</summary>
    private Chart[] Maps(int across, int up)
    {
        int[] columns = Cells(across);
        int[] rows = Cells(up);
        Dictionary<(int, int), Ensemble> shown = columns.Distinct().SelectMany(i => rows.Distinct().Select(j => (i, j)))
            .ToDictionary(cell => cell, _ => new Ensemble(_columns.Length));
        int[] others = _keys[2..];
        Read((member, values) =>
        {
            if (others.All(key => _sweep.Place(member, key) == 0))
                shown.GetValueOrDefault((_sweep.Place(member, across), _sweep.Place(member, up)))?.Add(values);
        });
        string slice = string.Concat(others.Select(key => $", {_sweep.Keys[key]} = {_sweep.ValuesOf(key)[0]:G4}"));
        return [.. _columns.Select((name, column) =>
        {
            double[,] values = new double[columns.Length, rows.Length];
            for (int i = 0; i < columns.Length; i++)
            {
                for (int j = 0; j < rows.Length; j++)
                    values[i, j] = shown[(columns[i], rows[j])].Mean(column);
            }
            return new Chart($"{name} at the end{slice}", _sweep.Keys[across], _sweep.Keys[up])
            {
                Map = new HeatMap(values, Range(across), Range(up), Label(name)),
            };
        })];
    }

    private (double First, double Last) Range(int key) => (_sweep.ValuesOf(key).Min(), _sweep.ValuesOf(key).Max());

    private int[] Ascending(int key) => [.. Enumerable.Range(0, _sweep.ValuesOf(key).Count).OrderBy(place => _sweep.ValuesOf(key)[place])];

    /// <summary>Which of a key's values each of the evenly spaced cells shows.</summary>
    private int[] Cells(int key)
    {
        int[] order = Ascending(key);
        double[] sorted = Array.ConvertAll(order, place => _sweep.ValuesOf(key)[place]);
        return Array.ConvertAll(EvenCells.Nearest(sorted, MostCells), place => order[place]);
    }

    /// <summary>Visits each member that has not diverged, with its values in the charts' columns.</summary>
    private void Read(Action<int, double[]> visit)
    {
        using var table = new SeriesReader(_run.Folder.Sweep, growing: _run.IsGrowing);
        int[] places = Array.ConvertAll(_columns, table.IndexOf);
        int diverged = table.IndexOf(SweepTables.Diverged);
        int[] keys = [.. Enumerable.Range(0, _sweep.Keys.Count)];
        int member = 0;
        foreach (double[] row in table.Rows().Take(_sweep.Count))
        {
            // A spreadsheet may have rounded the values, but must not have sorted the rows.
            if (keys.Any(
                key => Math.Abs(row[key] - _sweep.Value(member, key)) > 1e-2 * Math.Abs(_sweep.Value(member, key)) + 1e-2 * Step(key)))
                throw new InputException($"{_run.Folder.Sweep} no longer has the members in their order, from member {member} on.");
            if (row[diverged] == 0)
                visit(member, Array.ConvertAll(places, place => row[place]));
            member++;
        }
    }

    private double Step(int key) => Math.Abs(_sweep.ValuesOf(key)[^1] - _sweep.ValuesOf(key)[0]) / _sweep.ValuesOf(key).Count;
}

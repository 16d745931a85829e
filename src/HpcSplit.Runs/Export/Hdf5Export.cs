using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>Writes a run folder as one HDF5 file, a block at a time. docs/run-folder.md lists its contents.</summary>
internal sealed class Hdf5Export
{
    private const int Format = 1, RowsInABlock = 1 << 14;

    private readonly StoredRun _run;
    private readonly CancellationToken _cancellation;
    private readonly UnitNames _units;
    private readonly Hdf5Group _root = new();

    /// <summary>Each writes some elements, once the file is laid out.</summary>
    private readonly List<Action<OutputFile>> _parts = [];

    private Hdf5Export(StoredRun run, CancellationToken cancellation)
    {
        _run = run;
        _cancellation = cancellation;
        _units = new UnitNames(run.Problem.Units);
    }

    /// <summary>Returns how many rows of the series and how many snapshots were written.</summary>
    public static (long Rows, int Snapshots) Write(StoredRun run, string path, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        using SeriesReader series = run.OpenSeries();
        using SeriesReader? spectrum = OpenIfThere(run.Folder.Spectrum, growing: false);
        using SeriesReader? sweep = OpenIfThere(run.Folder.Sweep, run.IsGrowing);
        using SeriesReader? ensemble = OpenIfThere(run.Folder.Ensemble, growing: false);
        StoredState[] snapshots = [.. run.Snapshots()];

        var export = new Hdf5Export(run, cancellation);
        export.Describe();
        export.AddTable("series", series, key: "t");
        export.AddTable("spectrum", spectrum, key: "energy");
        export.AddTable("sweep", sweep, key: null);
        export.AddTable("ensemble", ensemble, key: "t");
        export.AddStates(snapshots);
        AtomicFile.Write(path, partial => export.WriteTo(partial, progress));
        return (series.Count, snapshots.Length);
    }

    private static SeriesReader? OpenIfThere(string path, bool growing) => File.Exists(path) ? new SeriesReader(path, growing) : null;

    private static Hdf5DataSet In(string? unit, Hdf5DataSet data)
    {
        if (unit is not null)
            data.Attributes["units"] = unit;
        return data;
    }

    private static void Put<T>(OutputFile file, Hdf5DataSet data, long first, ReadOnlySpan<T> values) where T : struct
    {
        file.Position = data.DataAddress + first * data.Type.Size;
        for (int done = 0; done < values.Length; done += Math.Min(Npy.PieceLength, values.Length - done))
            file.Write(MemoryMarshal.AsBytes(values.Slice(done, Math.Min(Npy.PieceLength, values.Length - done))));
    }

    private void WriteTo(string path, IProgress<double>? progress)
    {
        using var file = new OutputFile(path);
        file.Write(Hdf5Layout.Of(_root, out long length));
        file.SetLength(length);
        for (int done = 0; done < _parts.Count; done++)
        {
            progress?.Report((double)done / _parts.Count);
            _parts[done](file);
        }
    }

    private void Describe()
    {
        OrderedDictionary<string, object> attributes = _root.Attributes;
        attributes["format"] = Format;
        attributes["status"] = _run.Summary.Status;
        attributes["scheme"] = _run.Summary.Scheme;
        attributes["steps"] = _run.Summary.Steps;
        attributes["step"] = _run.Summary.Step;
        attributes["units"] = _run.Problem.Units?.Name ?? "none";
        attributes["hbar"] = _run.Problem.Hamiltonian.Hbar;
        attributes["boundary"] = _run.Problem.Grid.Axes.Select(axis => GridReader.NameOf(axis.Boundary)).ToArray();
        attributes["problem"] = File.ReadAllText(_run.Folder.Problem);
        attributes["summary"] = JsonText.Of(_run.Summary.ToJson());
    }

    private Hdf5DataSet Filled<T>(Hdf5DataSet data, Func<int, T> valueAt) where T : struct
    {
        _parts.Add(file => Put<T>(file, data, 0, [.. Enumerable.Range(0, (int)data.Shape[0]).Select(valueAt)]));
        return data;
    }

    private Hdf5DataSet Numbers(string name, int count, long first) =>
        Filled(_root.AddScale(name, count, type: Hdf5Type.Int64), index => first + index);

    private Hdf5DataSet[] AddAxes(Hdf5Group group)
    {
        Grid grid = _run.Problem.Grid;
        Hdf5DataSet Scale(Axis axis, int index) => Filled(group.AddScale(grid.AxisName(index), axis.Points), axis.Position);
        return [.. grid.Axes.Select((axis, index) => In(_units.Length, Scale(axis, index)))];
    }

    private void AddStates(StoredState[] snapshots)
    {
        // xarray looks for a scale beside its data, so the axes are at the root too.
        AddAxes(_root.AddGroup("coordinates"));
        Hdf5DataSet[] axes = AddAxes(_root);
        if (_run.Problem.Levels > 1)
            axes = [Numbers("level", _run.Problem.Levels, first: 1), .. axes];
        if (snapshots.Length > 0)
        {
            Hdf5DataSet times = Filled(_root.AddScale("times", snapshots.Length), index => snapshots[index].Time);
            AddStack("snapshots", [In(_units.Time, times), .. axes], snapshots.Length, index => snapshots[index]);
        }
        if (_run.Final is not { } final)
            return;
        if (_run.Problem.Sweep is not { } sweep)
        {
            AddStack("final", axes, 1, _ => final);
            return;
        }
        Hdf5DataSet members = Numbers(SweepTables.MemberColumn, sweep.Count, first: 0);
        Hdf5DataSet finals = AddStack("final", [members, .. axes], sweep.Count, member => final with { Member = member });
        List<string> names = [];
        foreach (string key in sweep.Keys)
        {
            names.Add(_root.Members.ContainsKey(key) ? $"parameters.{key}" : key);
            Filled(_root.AddData(names[^1], Hdf5Type.Double, members), member => sweep.Value(member, key));
        }
        finals.Attributes["coordinates"] = string.Join(' ', names);
    }

    private Hdf5DataSet AddStack(string name, Hdf5DataSet[] scales, int count, Func<int, StoredState> stateAt)
    {
        const int MostParts = 1000;
        Hdf5DataSet stack = In(_units.Amplitude(_run.Problem.Grid.Rank), _root.AddData(name, Hdf5Type.Complex, scales));
        foreach (int[] indices in Enumerable.Range(0, count).Chunk(1 + count / MostParts))
            _parts.Add(file => Array.ForEach(indices, index => Copy(file, stateAt(index), stack, index)));
        return stack;
    }

    private void Copy(OutputFile file, StoredState state, Hdf5DataSet stack, int index)
    {
        long first = index * Npy.Length(_run.Problem.StateShape);
        foreach (StateBlock block in _run.Blocks(state))
        {
            _cancellation.ThrowIfCancellationRequested();
            Put<Complex>(file, stack, first, block.Values);
            first += block.Values.Length;
        }
    }

    /// <param name="name">The group's name.</param>
    /// <param name="table">Its rows, if the run has the table.</param>
    /// <param name="key">The last of the columns that tell the rows apart; null for the values of a sweep.</param>
    private void AddTable(string name, SeriesReader? table, string? key)
    {
        if (table is null)
            return;
        Hdf5Group group = _root.AddGroup(name);
        if (table.Count == 0)
            return;
        int keys = key is null ? _run.Problem.Sweep?.Keys.Count ?? 0 : Array.IndexOf(table.Columns, key) + 1;

        // A group holds only its columns, so rows that no single column labels have their scale at the root.
        bool labelled = keys == 1;
        Hdf5DataSet rows = labelled ? group.AddScale(table.Columns[0], table.Count) : _root.AddScale($"{name}_row", table.Count, false);
        var columns = new Hdf5DataSet[table.Columns.Length];
        foreach ((int index, string column) in table.Columns.Index())
        {
            columns[index] = labelled && index == 0 ? rows : group.AddData(column, Hdf5Type.Double, rows);
            In(name == "ensemble" ? _units.OfStatistic(column) : _units.OfColumn(column), columns[index]);
            if (keys > 1 && index >= keys)
                columns[index].Attributes["coordinates"] = string.Join(' ', table.Columns[..keys]);
        }
        _parts.Add(file => Copy(file, table, columns));
    }

    private void Copy(OutputFile file, SeriesReader table, Hdf5DataSet[] columns)
    {
        double[][] block = Array.ConvertAll(columns, _ => new double[Math.Min(RowsInABlock, table.Count)]);
        long written = 0;
        int count = 0;
        foreach (double[] row in table.Rows())
        {
            for (int column = 0; column < row.Length; column++)
                block[column][count] = row[column];
            if (++count < RowsInABlock && written + count < table.Count)
                continue;
            _cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < row.Length; column++)
                Put<double>(file, columns[column], written, block[column].AsSpan(0, count));
            written += count;
            count = 0;
        }
    }
}

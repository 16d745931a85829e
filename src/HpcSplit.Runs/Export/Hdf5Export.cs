using System.Runtime.InteropServices;
using PureHDF;
using PureHDF.Selections;

namespace HpcSplit.Runs;

/// <summary>Writes a run folder as one HDF5 file, a block at a time. docs/run-folder.md lists its contents.</summary>
internal static class Hdf5Export
{
    private const int Format = 1, RowsInABlock = 1 << 14;

    private static readonly H5WriteOptions Options = new(
        PreferCompactDatasetLayout: false,
        FieldNameMapper: field => field.Name == nameof(Pair.Real) ? "r" : "i");

    /// <summary>Returns how many rows of the series and how many snapshots were written.</summary>
    public static (long Rows, int Snapshots) Write(StoredRun run, string path, IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        using SeriesReader series = run.OpenSeries();
        using SeriesReader? spectrum = OpenIfThere(run.Folder.Spectrum, growing: false);
        using SeriesReader? sweep = OpenIfThere(run.Folder.Sweep, run.IsGrowing);
        using SeriesReader? ensemble = OpenIfThere(run.Folder.Ensemble, growing: false);
        StoredState[] snapshots = [.. run.Snapshots()];
        ulong[] shape = Array.ConvertAll(run.Problem.StateShape, size => (ulong)size);

        H5File file = Describe(run);
        List<Action<H5NativeWriter>> parts = [AddTable(file, "series", series)];
        foreach ((string name, SeriesReader? table) in new[] { ("spectrum", spectrum), ("sweep", sweep), ("ensemble", ensemble) })
        {
            if (table is not null)
                parts.Add(AddTable(file, name, table));
        }
        if (snapshots.Length > 0)
        {
            var states = new H5Dataset<Pair[]>([(ulong)snapshots.Length, .. shape]);
            file["times"] = Array.ConvertAll(snapshots, snapshot => snapshot.Time);
            file["snapshots"] = states;
            parts.AddRange(snapshots.Select((snapshot, index) => Copy(run, snapshot, states, [(ulong)index], cancellation)));
        }
        if (run.Final is { } finals && run.Problem.Sweep is { Count: int members })
        {
            var states = new H5Dataset<Pair[]>([(ulong)members, .. shape]);
            file["final"] = states;
            parts.Add(writer =>
            {
                for (int member = 0; member < members; member++)
                    Copy(run, finals with { Member = member }, states, [(ulong)member], cancellation)(writer);
            });
        }
        else if (run.Final is { } final)
        {
            var state = new H5Dataset<Pair[]>(shape);
            file["final"] = state;
            parts.Add(Copy(run, final, state, [], cancellation));
        }

        AtomicFile.Write(path, partial =>
        {
            using H5NativeWriter writer = file.BeginWrite(partial, Options);
            for (int done = 0; done < parts.Count; done++)
            {
                progress?.Report((double)done / parts.Count);
                parts[done](writer);
            }
        });
        return (series.Count, snapshots.Length);
    }

    private static SeriesReader? OpenIfThere(string path, bool growing) => File.Exists(path) ? new SeriesReader(path, growing) : null;

    private static H5File Describe(StoredRun run)
    {
        Grid grid = run.Problem.Grid;
        var coordinates = new H5Group();
        for (int axis = 0; axis < grid.Rank; axis++)
            coordinates[grid.AxisName(axis)] = Enumerable.Range(0, grid.Axes[axis].Points).Select(grid.Axes[axis].Position).ToArray();
        return new H5File
        {
            ["coordinates"] = coordinates,
            Attributes = new()
            {
                ["format"] = Format,
                ["status"] = run.Summary.Status,
                ["scheme"] = run.Summary.Scheme,
                ["steps"] = run.Summary.Steps,
                ["step"] = run.Summary.Step,
                ["units"] = run.Problem.Units?.Name ?? "none",
                ["hbar"] = run.Problem.Hamiltonian.Hbar,
                ["boundary"] = grid.Axes.Select(axis => GridReader.NameOf(axis.Boundary)).ToArray(),
                ["problem"] = File.ReadAllText(run.Folder.Problem),
                ["summary"] = JsonText.Of(run.Summary.ToJson()),
            },
        };
    }

    private static Action<H5NativeWriter> AddTable(H5File file, string name, SeriesReader table)
    {
        var group = new H5Group();
        H5Dataset<double[]>[] datasets = Array.ConvertAll(table.Columns, _ => new H5Dataset<double[]>([(ulong)table.Count]));
        for (int column = 0; column < datasets.Length && table.Count > 0; column++)
            group[table.Columns[column]] = datasets[column];
        file[name] = group;
        return writer =>
        {
            double[][] block = Array.ConvertAll(datasets, _ => new double[RowsInABlock]);
            long written = 0;
            int count = 0;
            foreach (double[] row in table.Rows())
            {
                for (int column = 0; column < row.Length; column++)
                    block[column][count] = row[column];
                if (++count < RowsInABlock && written + count < table.Count)
                    continue;
                for (int column = 0; column < row.Length; column++)
                    writer.Write(datasets[column], block[column], new HyperslabSelection(0, (ulong)count),
                        new HyperslabSelection((ulong)written, (ulong)count));
                written += count;
                count = 0;
            }
        };
    }

    private static Action<H5NativeWriter> Copy(StoredRun run, StoredState state, H5Dataset<Pair[]> dataset,
        ulong[] leading, CancellationToken cancellation) => writer =>
    {
        ulong[] row = [.. run.Problem.Grid.Axes.Skip(1).Select(axis => (ulong)axis.Points)];
        Pair[] values = [];
        foreach (StateBlock block in run.Blocks(state))
        {
            cancellation.ThrowIfCancellationRequested();
            ulong[] outer = run.Problem.Levels == 1 ? leading : [.. leading, (ulong)block.Level];
            ulong[] starts = [.. outer, (ulong)block.First, .. new ulong[row.Length]];
            ulong[] sizes = [.. outer.Select(_ => 1UL), (ulong)block.Count, .. row];
            if (values.Length != block.Values.Length)
                values = new Pair[block.Values.Length];
            MemoryMarshal.Cast<Complex, Pair>(block.Values).CopyTo(values);
            writer.Write(dataset, values, fileSelection: new HyperslabSelection(starts.Length, starts, sizes));
        }
    };

    /// <summary>h5py takes a compound of "r" and "i" for a complex number.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Pair
    {
        public double Real;
        public double Imaginary;
    }
}

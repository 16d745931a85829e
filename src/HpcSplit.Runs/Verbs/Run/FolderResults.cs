using System.Collections;
using System.Runtime.InteropServices;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Reads a run folder into a result.</summary>
internal static class FolderResults
{
    public static RunResult Of(StoredRun run, Remarks remarks)
    {
        foreach (string doubt in run.Doubts())
            remarks.Warn(new Finding(Remarks.OfFolder, doubt));
        RunFolder folder = run.Folder;
        StoredState[] snapshots = [.. run.Snapshots()];
        StoredState[] finals = run.Final is not StoredState final ? []
            : run.Problem.Sweep is not Sweep sweep ? [final]
            : [.. Enumerable.Range(0, sweep.Count).Select(member => final with { Member = member })];
        if (run.Summary.Status == RunStatus.Done && Array.Find([folder.Series, folder.Final], path => !File.Exists(path)) is string lost)
            remarks.Warn(new Finding(Remarks.OfFolder, $"{lost} is missing."));
        return new RunResult(run.Problem, remarks, run.Summary)
        {
            Folder = folder.Path,
            Series = Table(folder.Series, run.IsGrowing),
            Spectrum = Table(folder.Spectrum, growing: false),
            Sweep = Table(folder.Sweep, run.IsGrowing),
            Ensemble = Table(folder.Ensemble, growing: false),
            Finals = [.. new States(run, finals)],
            Snapshots = new States(run, snapshots),
            SnapshotTimes = Array.ConvertAll(snapshots, snapshot => snapshot.Time),
        };
    }

    private static IReadOnlyDictionary<string, double[]> Table(string path, bool growing)
    {
        // A run that has only just begun has not flushed its header.
        if (!File.Exists(path) || (growing && new FileInfo(path).Length == 0))
            return RunResult.ByColumn([], []);
        using var reader = new SeriesReader(path, growing);
        List<double> rows = [];
        foreach (double[] row in reader.Rows())
            rows.AddRange(row);
        return RunResult.ByColumn(reader.Columns, CollectionsMarshal.AsSpan(rows));
    }

    /// <summary>States that stay on disk, since together they may not fit in memory.</summary>
    private sealed class States(StoredRun run, StoredState[] states) : IReadOnlyList<Complex[]>
    {
        public int Count => states.Length;

        public Complex[] this[int index]
        {
            get
            {
                MemoryLimit.CheckState(run.Problem.StateLength, run.Problem.Locate("grid", "points"));
                var psi = new Complex[run.Problem.StateLength];
                int filled = 0;
                foreach (StateBlock block in run.Blocks(states[index]))
                {
                    block.Values.CopyTo(psi, filled);
                    filled += block.Values.Length;
                }
                return psi;
            }
        }

        public IEnumerator<Complex[]> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

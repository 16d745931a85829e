using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>Keeps a run's results in memory, for one process. Its marks count the bytes of doubles.</summary>
internal sealed class MemoryStore(Problem problem, LocalState state) : IRunStore
{
    private readonly Complex[]? _start = problem.Output.Autocorrelation ? [.. state.Values] : null;

    public RunFolder Folder { get; } = new("");

    public SeriesMark Mark => new((long)Series.Count * sizeof(double), 0);

    public bool IsFull => false;

    public IReadOnlyList<string> Columns { get; private set; } = [];

    /// <summary>The rows one after the other.</summary>
    public List<double> Series { get; } = [];

    public List<Complex[]> Snapshots { get; } = [];

    public List<double> SnapshotTimes { get; } = [];

    /// <summary>Null unless the run has got to its end.</summary>
    public Complex[]? Final { get; private set; }

    public void Open(SeriesMark mark, IReadOnlyList<string> columns)
    {
        Columns = columns;
        CollectionsMarshal.SetCount(Series, (int)(mark.Bytes / sizeof(double)));
    }

    public void Abandon() { }

    public void Add(ReadOnlySpan<double> row) => Series.AddRange(row);

    public void Flush() { }

    public Complex Overlap() => OverlapWithStart.Sum(_start, state.Values) * state.Grid.CellVolume;

    public void SaveSnapshot(long number, double time)
    {
        CollectionsMarshal.SetCount(Snapshots, (int)number);
        CollectionsMarshal.SetCount(SnapshotTimes, (int)number);
        Snapshots.Add(Rounded([.. state.Values]));
        SnapshotTimes.Add(time);
    }

    public void SaveFinal() => Final = Rounded(state.Values);

    /// <summary>The values that a file of the run would hold.</summary>
    private Complex[] Rounded(Complex[] psi)
    {
        for (int j = 0; problem.Precision == Precision.Single && j < psi.Length; j++)
            psi[j] = (ComplexSingle)psi[j];
        return psi;
    }
}

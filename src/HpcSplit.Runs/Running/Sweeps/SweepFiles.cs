using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>The files of a sweep, which grow by one member at a time. For the root alone.</summary>
internal sealed class SweepFiles(RunFolder folder, SweepTables tables, IReadOnlyList<string> columns, Precision precision) : IDisposable
{
    private readonly List<SeriesWriter> _open = [];
    private SeriesWriter _series = null!;
    private SeriesWriter _table = null!;
    private SeriesWriter _states = null!;
    private SeriesWriter? _ensemble;

    /// <summary>The first file that is not as the checkpoint left it, or null.</summary>
    public static string? Changed(RunFolder folder, SweepCheckpoint checkpoint)
    {
        // A run that was killed while it concluded has already given the states their name.
        string states = File.Exists(folder.Final + AtomicFile.Partial) ? folder.Final + AtomicFile.Partial : folder.Final;
        return !checkpoint.Series.Fits(folder.Series) ? folder.Series
            : !checkpoint.Table.Fits(folder.Sweep) ? folder.Sweep
            : !checkpoint.States.Fits(states) ? states
            : null;
    }

    /// <summary>Starts the files, or cuts them back to a checkpoint.</summary>
    public void Open(long[] shape, SweepCheckpoint? checkpoint)
    {
        string states = folder.Final + AtomicFile.Partial;
        if (checkpoint is not null && !File.Exists(states))
            Disk.Rename(folder.Final, states);
        _series = Keep(SeriesWriter.Open(folder.Series, checkpoint?.Series ?? default, [SweepTables.MemberColumn, .. columns]));
        _table = Keep(SeriesWriter.Open(folder.Sweep, checkpoint?.Table ?? default, tables.Columns));
        _states = Keep(SeriesWriter.Open(states, checkpoint?.States ?? default, []));
        if (checkpoint is null)
            _states.AddBytes(Npy.Header(shape, complex: true, precision));
        if (!tables.HasEnsemble)
            return;
        _ensemble = Keep(SeriesWriter.Open(folder.Ensemble + AtomicFile.Partial, default, tables.EnsembleColumns));
        if (checkpoint is not null)
            Recount();
    }

    public void Add(MemberResult member)
    {
        _series.AddBytes(member.Text);
        _table.Add(tables.Row(member));
        Average(member.Index, member.HasDiverged ? [] : member.Series);
        for (int done = 0; done < member.Final.Length; done += Npy.PieceLength)
        {
            _states.AddBytes(Npy.Bytes(member.Final.AsSpan(done, Math.Min(Npy.PieceLength, member.Final.Length - done)), precision));
            FlushIfFull(_states);
        }
        FlushIfFull(_series);
        FlushIfFull(_table);
    }

    public void Flush() => _open.ForEach(file => file.Flush());

    public void SaveCheckpoint(RunSummary summary)
    {
        Sync();
        folder.SyncNames();
        new SweepCheckpoint(summary, _series.Mark, _table.Mark, _states.Mark).Save(folder.SweepCheckpoint);
        Disk.SyncFolder(folder.Path);
        folder.SaveProgress(summary);
    }

    /// <summary>Gives the files that are useful only when whole their names.</summary>
    public void Finish(bool durable)
    {
        if (durable)
            Sync();
        else
            Flush();
        Dispose();
        if (_ensemble is not null)
            Disk.Rename(folder.Ensemble + AtomicFile.Partial, folder.Ensemble);
        Disk.Rename(folder.Final + AtomicFile.Partial, folder.Final);
    }

    public void Dispose() => _open.ForEach(file => file.Dispose());

    private static void FlushIfFull(SeriesWriter file)
    {
        if (file.IsFull)
            file.Flush();
    }

    private SeriesWriter Keep(SeriesWriter file)
    {
        _open.Add(file);
        return file;
    }

    private void Sync()
    {
        Flush();
        _open.ForEach(file => file.Sync());
        AtomicFile.Sync(folder.Problem);
    }

    private void Average(int member, ReadOnlySpan<double> series)
    {
        if (_ensemble is null)
            return;
        foreach (double[] row in tables.Add(member, series))
            _ensemble.Add(row);
        FlushIfFull(_ensemble);
    }

    /// <summary>
    /// The numbers in the series are exact, so averaging them again gives the same bits, and no checkpoint holds the
    /// sums.
    /// </summary>
    private void Recount()
    {
        using var table = new SeriesReader(folder.Sweep);
        using var series = new SeriesReader(folder.Series);
        using IEnumerator<double[]> rows = series.Rows().GetEnumerator();
        bool hasRow = rows.MoveNext();
        List<double> own = [];
        int member = 0;
        foreach (double[] result in table.Rows())
        {
            own.Clear();
            for (; hasRow && rows.Current[0] == member; hasRow = rows.MoveNext())
                own.AddRange(rows.Current.AsSpan(1));
            bool hasDiverged = result[^2] == 1;
            Average(member++, hasDiverged ? [] : CollectionsMarshal.AsSpan(own));
        }
    }
}

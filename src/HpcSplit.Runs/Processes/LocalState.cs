using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>This process's rows of ψ, which are the run's only copy, and their way to and from files of the whole grid.</summary>
internal sealed class LocalState
{
    public LocalState(ProcessGroup group, Grid grid, int levels, Complex[]? values = null)
    {
        Group = group;
        Grid = grid;
        Levels = levels;
        (First, Count) = group.Rows(grid);
        Values = values ?? GC.AllocateUninitializedArray<Complex>(checked((int)(levels * Count * RowLength)), pinned: true);
    }

    public ProcessGroup Group { get; }

    public Grid Grid { get; }

    public int Levels { get; }

    public int First { get; }

    public int Count { get; }

    public Complex[] Values { get; }

    public long RowLength => Grid.Points / Grid.Axes[0].Points;

    /// <summary>The same rows of another state.</summary>
    public LocalState Holding(Complex[] values) => new(Group, Grid, Levels, values);

    /// <summary>The whole state on every process: a copy, unless there is only one. Collective.</summary>
    public Complex[] Whole()
    {
        if (Group.Size == 1)
            return Values;
        var whole = new Complex[Levels * Grid.Points];
        for (int level = 0; level < Levels; level++)
            Level(level).CopyTo(RowsIn(whole, level));
        Group.Sum(MemoryMarshal.Cast<Complex, double>(whole.AsSpan()));
        return whole;
    }

    /// <summary>Copies its rows from a whole state.</summary>
    public void TakeFrom(Complex[] whole)
    {
        for (int level = 0; level < Levels; level++)
            RowsIn(whole, level).CopyTo(Level(level));
    }

    /// <summary>
    /// Writes a .npy file that appears whole or not at all. Collective. Once all rows are written, and those of a
    /// <paramref name="companion"/> after them, the root renames the file, or leaves that to <paramref name="install"/>.
    /// </summary>
    public void Save(string path, Action<string>? install = null, LocalState? companion = null, Precision precision = Precision.Double)
    {
        string partial = path + AtomicFile.Partial;
        try
        {
            // Rows that cross machines must be synced at once, which one process with many small snapshots is spared.
            if (Group.Size == 1)
            {
                Group.OnRoot(() => Npy.Write(partial, Values, Npy.StateShape(Grid, Levels), precision));
            }
            else
            {
                Group.OnRoot(() => Npy.Create(partial, Npy.StateShape(Grid, Levels), precision));
                Group.Together(() => Npy.WriteRows(partial, Grid, Levels, First, Count, Values, precision));
            }
            if (companion is not null)
                CompanionRows.Write(companion, partial);
            Group.OnRoot(() =>
            {
                if (install is null)
                    Disk.Rename(partial, path);
                else
                    install(partial);
            });
        }
        catch when (Group.IsRoot)
        {
            AtomicFile.Discard(partial);
            throw;
        }
    }

    /// <summary>Collective.</summary>
    public void Load(string path) => Group.Together(() => Npy.ReadRows(path, Grid, Levels, First, Count, Values));

    /// <summary>
    /// The sum modulo 2³² of a CRC for each row of each level, taken over the row's number and then its values, so it
    /// does not depend on who holds which rows. A level of a 1D grid is one row. Collective.
    /// </summary>
    public uint Checksum()
    {
        (int rows, int first, int count) = Grid.Rank == 1 ? (1, 0, 1) : (Grid.Axes[0].Points, First, Count);
        int length = count == 0 ? 0 : Values.Length / Levels / count;
        uint sum = 0;
        for (int k = 0; k < Levels * count; k++)
        {
            uint crc = Crc32C.Append(0, BitConverter.GetBytes((long)(k / count) * rows + first + k % count));
            for (int done = 0, piece; done < length; done += piece)
            {
                piece = Math.Min(Npy.PieceLength, length - done);
                crc = Crc32C.Append(crc, MemoryMarshal.AsBytes(Values.AsSpan(k * length + done, piece)));
            }
            sum += crc;
        }
        Span<double> total = [sum];
        Group.Sum(total);
        return (uint)(long)total[0];
    }

    private Span<Complex> Level(int level) => Values.AsSpan(level * (Values.Length / Levels), Values.Length / Levels);

    private Span<Complex> RowsIn(Complex[] whole, int level) =>
        whole.AsSpan((int)(level * Grid.Points + First * RowLength), Values.Length / Levels);
}

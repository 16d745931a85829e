namespace HpcSplit.Grids;

/// <summary>
/// How processes share a grid of two or more axes. Each holds a range of slabs, which is enough for every axis but the
/// first. For that one, each is lent a range of the second axis from all slabs. Every process makes the same calls.
/// </summary>
internal abstract unsafe class Decomposition(int rank, int size)
{
    public int Rank { get; } = rank;

    public int Size { get; } = size;

    /// <summary>
    /// How much of the state is exchanged at once: little enough to stay in cache, unless that would make the messages
    /// too short for a network's full bandwidth. It must be the same in every process.
    /// </summary>
    public long PanelBytes { get; init; } = Math.Max(512 << 10, size * (128L << 10));

    /// <summary>A process's part of so many indices. As in FFTW-MPI, the last processes have fewer, or none.</summary>
    public (int First, int Count) Range(int length, int process)
    {
        int block = (length - 1) / Size + 1, first = (int)Math.Min((long)process * block, length);
        return (first, Math.Min(block, length - first));
    }

    /// <summary>This process's range of the first axis, with all of the others.</summary>
    public Box Slabs(Box whole) => Part(whole, 0, Rank);

    /// <summary>A process's range of the second axis, with all of the others.</summary>
    public Box Columns(Box whole, int process) => Part(whole, 1, process);

    /// <summary>
    /// Given one block of <paramref name="length"/> doubles for each process, swaps block q of process p with block p of
    /// process q.
    /// </summary>
    public abstract void Transpose(double* blocks, int length);

    /// <summary>Replaces each value by its sum over the processes.</summary>
    public abstract void Sum(Span<double> values);

    private Box Part(Box whole, int axis, int process)
    {
        var part = new Box([.. whole.First], [.. whole.Count]);
        (part.First[axis], part.Count[axis]) = Range(whole.Count[axis], process);
        return part;
    }
}

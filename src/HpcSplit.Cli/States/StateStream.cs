using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>Takes points along the last axis, the first of which has the indices <paramref name="start"/>.</summary>
internal delegate void LineReader(int level, ReadOnlySpan<int> start, ReadOnlySpan<Complex> line);

/// <summary>A state that can be read any number of times, a block at a time, so that its size does not matter.</summary>
internal sealed record StateStream(Grid Grid, int Levels, IEnumerable<StateBlock> Blocks, CancellationToken Cancellation)
{
    /// <summary>A block stays in cache, and is too small to make the collector go through the whole heap.</summary>
    private const int BlockLength = 1 << 12;

    public static StateStream Of(StoredRun run, StoredState state, CancellationToken cancellation) =>
        new(run.Problem.Grid, run.Problem.Levels, run.Blocks(state, BlockLength), cancellation);

    public static StateStream Of(Grid grid, Complex[] psi)
    {
        int points = (int)grid.Points;
        IEnumerable<StateBlock> levels = Enumerable.Range(0, psi.Length / points).Select(level =>
            new StateBlock(level, 0, grid.Axes[0].Points, psi.Length == points ? psi : psi[(level * points)..((level + 1) * points)]));
        return new StateStream(grid, psi.Length / points, levels, CancellationToken.None);
    }

    public static double Density(Complex psi) => psi.Real * psi.Real + psi.Imaginary * psi.Imaginary;

    public void Read(LineReader reader)
    {
        int last = Grid.Rank - 1;
        int[] points = [.. Grid.Axes.Select(axis => axis.Points)];
        Span<int> start = stackalloc int[Grid.Rank];
        foreach (StateBlock block in Blocks)
        {
            Cancellation.ThrowIfCancellationRequested();
            int length = last == 0 ? block.Count : points[last];
            start.Clear();
            start[0] = block.First;
            for (int offset = 0; offset < block.Values.Length; offset += length)
            {
                reader(block.Level, start, block.Values.AsSpan(offset, length));
                for (int axis = last - 1; axis >= 0 && ++start[axis] == points[axis]; axis--)
                    start[axis] = 0;
            }
        }
    }

    /// <summary>The whole state in one array.</summary>
    public Complex[] ToArray()
    {
        var psi = new Complex[Levels * Grid.Points];
        foreach (StateBlock block in Blocks)
            block.Values.CopyTo(psi, block.Level * Grid.Points + block.First * (Grid.Points / Grid.Axes[0].Points));
        return psi;
    }
}

using System.Runtime.CompilerServices;

namespace HpcSplit.Cli;

/// <summary>Where a state is: the density of each level along each axis, integrated over the others, and its highest point.</summary>
internal sealed class Marginals
{
    /// <summary>Enough to find a state that fills little of a long axis.</summary>
    public const int FineCells = 1 << 16;

    private readonly double[][][] _densities;
    private double _highest;

    public Marginals(StateStream state, int mostCells = FineCells)
    {
        Grid = state.Grid;
        Cells = [.. Grid.Axes.Select(axis => Cli.Cells.Whole(axis).AtMost(mostCells))];
        Peaks = new double[state.Levels];
        Summit = new int[Grid.Rank];
        _densities = Array.ConvertAll(Peaks, _ => Array.ConvertAll(Cells, cells => new double[cells.Count]));
        state.Read(Add);
        foreach (double[][] level in _densities)
        {
            for (int axis = 0; axis < Grid.Rank; axis++)
            {
                for (int cell = 0; cell < level[axis].Length; cell++)
                    level[axis][cell] *= Grid.CellVolume / (Cells[axis].PointsIn(cell) * Grid.Axes[axis].Spacing);
            }
        }
    }

    public Grid Grid { get; }

    public Cells[] Cells { get; }

    /// <summary>The largest |ψ|² of each level.</summary>
    public double[] Peaks { get; }

    /// <summary>The indices of the point with the largest |ψ|² of any level.</summary>
    public int[] Summit { get; }

    /// <summary>∫ |ψ|² dV of a level, but for a constant factor.</summary>
    public double Weight(int level)
    {
        double sum = 0;
        foreach (double density in Along(level, 0))
            sum += density;
        return sum;
    }

    public double[] Along(int level, int axis) => _densities[level][axis];

    /// <summary>Keeps the larger of each value, so that a view of the result fits both states.</summary>
    public void Include(Marginals other)
    {
        for (int level = 0; level < Peaks.Length; level++)
        {
            Peaks[level] = Math.Max(Peaks[level], other.Peaks[level]);
            for (int axis = 0; axis < Grid.Rank; axis++)
            {
                double[] ours = Along(level, axis);
                double[] theirs = other.Along(level, axis);
                for (int cell = 0; cell < ours.Length; cell++)
                    ours[cell] = Math.Max(ours[cell], theirs[cell]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int level, ReadOnlySpan<int> start, ReadOnlySpan<Complex> line)
    {
        int last = start.Length - 1;
        int first = start[last];
        int shift = Cells[last].Shift;
        double[] along = Along(level, last);
        double sum = 0;
        double peak = Peaks[level];
        int summit = -1;
        for (int k = 0; k < line.Length; k++)
        {
            double density = StateStream.Density(line[k]);
            if (!(density <= peak))
            {
                // A diverged state must not spoil the scale of the others.
                if (!double.IsFinite(density))
                    continue;
                peak = density;
                summit = k;
            }
            along[(first + k) >> shift] += density;
            sum += density;
        }
        for (int axis = 0; axis < last; axis++)
            Along(level, axis)[Cells[axis].Of(start[axis])] += sum;
        if (summit >= 0 && peak > _highest)
        {
            _highest = peak;
            start.CopyTo(Summit);
            Summit[last] += summit;
        }
        Peaks[level] = peak;
    }
}

using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>|ψ|² over one or two axes, integrated over the others and averaged into about a picture's pixels.</summary>
internal sealed class Projection
{
    private const int MostCells = 1024;

    private readonly Grid _grid;
    private readonly int _across, _up;

    /// <summary>Without <paramref name="up"/>, the values have one column.</summary>
    public Projection(Grid grid, int across, int? up = null)
    {
        _grid = grid;
        _across = across;
        _up = up ?? -1;
        Values = new double[Cells(_across), Cells(_up)];
    }

    public double[,] Values { get; }

    /// <summary>The centres of the first and last cell along an axis.</summary>
    public (double First, double Last) Range(int axis)
    {
        Axis line = _grid.Axes[axis];
        double first = line.Position(0) + (Width(axis) - 1) * line.Spacing / 2;
        return (first, first + (Cells(axis) - 1) * Width(axis) * line.Spacing);
    }

    public void Add(StateBlock block)
    {
        int last = _grid.Rank - 1, length = last == 0 ? block.Count : _grid.Axes[last].Points;
        int[] index = new int[_grid.Rank];
        (int[] i, double[] weightI) = Bins(_across, block);
        (int[] j, double[] weightJ) = Bins(_up, block);
        for (int start = 0; start < block.Values.Length; start += length)
        {
            for (int axis = last - 1, rest = start / length; axis >= 0; rest /= _grid.Axes[axis--].Points)
                index[axis] = rest % _grid.Axes[axis].Points;
            for (int k = 0; k < length; k++)
            {
                index[last] = k;
                Complex psi = block.Values[start + k];
                int a = index[_across], b = _up < 0 ? 0 : index[_up];
                Values[i[a], j[b]] += (psi.Real * psi.Real + psi.Imaginary * psi.Imaginary) * _grid.CellVolume * weightI[a] * weightJ[b];
            }
        }
    }

    /// <summary>The cell of each of the block's points along an axis, and one over that cell's length.</summary>
    private (int[] Cells, double[] Weights) Bins(int axis, StateBlock block)
    {
        if (axis < 0)
            return ([0], [1]);
        Axis line = _grid.Axes[axis];
        int width = Width(axis);
        int[] cells = [.. Enumerable.Range(axis == 0 ? block.First : 0, axis == 0 ? block.Count : line.Points)
            .Select(point => point / width)];
        return (cells, Array.ConvertAll(cells, cell => 1 / (Math.Min(width, line.Points - cell * width) * line.Spacing)));
    }

    private int Width(int axis) => (_grid.Axes[axis].Points + MostCells - 1) / MostCells;

    private int Cells(int axis) => axis < 0 ? 1 : (_grid.Axes[axis].Points + Width(axis) - 1) / Width(axis);
}

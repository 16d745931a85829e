using System.Runtime.CompilerServices;

namespace HpcSplit.Cli;

/// <summary>A state over two axes, in about a picture's pixels: integrated over the other axes, or cut through a point.</summary>
internal sealed class Projection
{
    private const int MostCells = 768;

    private readonly Plane _plane;
    private readonly Cells _across, _up;
    private readonly int[]? _through;
    private readonly double _measure;
    private readonly double[,] _values;
    private readonly Complex[,]? _waves;

    /// <summary>A slice <paramref name="through"/> a point keeps the phase.</summary>
    public Projection(View view, Plane plane, int[]? through)
    {
        _plane = plane;
        _across = view.Axes[plane.Across].AtMost(MostCells);
        _up = view.Axes[plane.Up].AtMost(MostCells);
        _through = through;
        _measure = through is not null
            ? 1
            : plane.Others(view.Axes.Length).Aggregate(1.0, (product, axis) => product * view.Axes[axis].Axis.Spacing);
        _values = new double[_across.Count, _up.Count];
        _waves = through is null ? null : new Complex[_across.Count, _up.Count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> start, ReadOnlySpan<Complex> line)
    {
        int last = start.Length - 1;
        if (!_across.Holds(start[_plane.Across]) || Misses(start))
            return;
        int i = _across.Of(start[_plane.Across]);
        double weight = _measure / _across.PointsIn(i);
        if (_plane.Up == last)
        {
            for (int j = 0; j < _up.Count; j++)
                Add(i, j, line.Slice(_up.First + (j << _up.Shift), _up.PointsIn(j)), _up.Shift == 0 ? weight : weight / _up.PointsIn(j));
        }
        else if (_up.Holds(start[_plane.Up]))
        {
            int j = _up.Of(start[_plane.Up]);
            Add(i, j, _through is null ? line : line.Slice(_through[last], 1), weight / _up.PointsIn(j));
        }
    }

    /// <summary>The map, scaled to its own highest value.</summary>
    public HeatMap ToMap(string label)
    {
        double top = 0;
        foreach (double value in MapImage.Flat(_values))
            top = value > top && double.IsFinite(value) ? value : top;
        return new HeatMap(_values, _across.Range, _up.Range, label) { ToScale = true, Smooth = true, Top = top, Waves = _waves };
    }

    private bool Misses(ReadOnlySpan<int> start)
    {
        for (int axis = 0; _through is not null && axis < start.Length - 1; axis++)
        {
            if (axis != _plane.Across && axis != _plane.Up && start[axis] != _through[axis])
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int i, int j, ReadOnlySpan<Complex> points, double weight)
    {
        double density = 0, re = 0, im = 0;
        foreach (Complex psi in points)
        {
            density += StateStream.Density(psi);
            re += psi.Real;
            im += psi.Imaginary;
        }
        _values[i, j] += weight * density;
        if (_waves is not null)
            _waves[i, j] += new Complex(weight * re, weight * im);
    }
}

/// <summary>The axes of a map. The one across comes first in the grid.</summary>
internal readonly record struct Plane(int Across, int Up)
{
    /// <summary>Every axis appears in one plane at least.</summary>
    public static Plane[] All(int rank) => rank == 3
        ? [new(0, 1), new(0, 2), new(1, 2)]
        : [.. Enumerable.Range(0, (rank + 1) / 2).Select(k => 2 * k + 1 < rank ? new Plane(2 * k, 2 * k + 1) : new Plane(0, 2 * k))];

    public IEnumerable<int> Others(int rank) => Enumerable.Range(0, rank).Except([Across, Up]);
}

using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HpcSplit.Grids;

namespace HpcSplit.Analysis;

/// <summary>
/// Picks points where a state is, and reads the lines of the grid through them. A few lines cost nothing beside a large
/// grid, and a line is as likely to be picked as the state is to be on it. Where processes share the grid, every method
/// is collective and gives all of them the same result.
/// </summary>
internal sealed class StateLines
{
    public const int AllLevels = -1;

    /// <summary>Points that are summed together while one is picked.</summary>
    private const int PieceLength = 256;

    private readonly Grid _grid;
    private readonly int _levels;
    private readonly Decomposition? _processes;
    private readonly long _firstPoint;
    private readonly int _ownPoints;

    public StateLines(Grid grid, int levels, Decomposition? processes)
    {
        _grid = grid;
        _levels = levels;
        _processes = processes;
        int rows = grid.Axes[0].Points;
        (int first, int count) = processes?.Range(rows, processes.Rank) ?? (0, rows);
        _firstPoint = first * Stride(0);
        _ownPoints = (int)(count * Stride(0));
    }

    /// <summary>The values in the whole state.</summary>
    public long Length => _levels * _grid.Points;

    /// <summary>Points drawn evenly from the distribution |ψ|². Each draw number gives others. None if the state is 0.</summary>
    public long[] Anchors(ReadOnlySpan<Complex> psi, int count, double draw)
    {
        double[] pieces = new double[(_ownPoints + PieceLength - 1) / PieceLength];
        double own = 0;
        for (int piece = 0; piece < pieces.Length; piece++)
        {
            pieces[piece] = Weight(psi, piece * PieceLength, Math.Min(PieceLength, _ownPoints - piece * PieceLength));
            own += pieces[piece];
        }
        double before = 0;
        double total = 0;
        double[] byProcess = Gather(own);
        for (int process = 0; process < byProcess.Length; process++)
        {
            if (process == (_processes?.Rank ?? 0))
                before = total;
            total += byProcess[process];
        }
        if (!(total > 0 && double.IsFinite(total)))
            return [];

        double[] points = new double[count];
        for (int k = 0; k < count; k++)
        {
            // An offset of its own keeps each point off the pattern of the others, such as the middles of rows.
            double target = (k + Scatter.Fraction(draw * count + k)) / count * total;
            if (target >= before && target < before + own)
                points[k] = _firstPoint + PointAt(psi, pieces, target - before);
        }
        Sum(points);
        long[] anchors = new long[count];
        for (int k = 0; k < count; k++)
            anchors[k] = (long)points[k];
        return anchors;
    }

    /// <summary>ψ on the line through a point along an axis, one level after the other.</summary>
    public Complex[] Line(ReadOnlySpan<Complex> psi, long point, int axis)
    {
        int length = _grid.Axes[axis].Points;
        long stride = Stride(axis);
        long first = LineStart(point, axis) - _firstPoint;
        var line = new Complex[_levels * length];
        for (int level = 0; level < _levels; level++)
        {
            for (int j = 0; j < length; j++)
            {
                long at = first + j * stride;
                if (at >= 0 && at < _ownPoints)
                    line[level * length + j] = psi[level * _ownPoints + (int)at];
            }
        }
        Sum(MemoryMarshal.Cast<Complex, double>(line.AsSpan()));
        return line;
    }

    /// <summary>|ψ|² along a line, summed over the levels whose bits are set.</summary>
    public double[] Density(Complex[] line, int levels = AllLevels)
    {
        double[] density = new double[line.Length / _levels];
        for (int level = 0; level < _levels; level++)
        {
            if ((levels >> level & 1) == 0)
                continue;
            for (int j = 0; j < density.Length; j++)
                density[j] += Squared(line[level * density.Length + j]);
        }
        return density;
    }

    /// <summary>The largest total density.</summary>
    public double Peak(ReadOnlySpan<Complex> psi)
    {
        double peak = 0;
        for (int point = 0; point < _ownPoints; point++)
            peak = Math.Max(peak, DensityAt(psi, point));
        foreach (double other in Gather(peak))
            peak = Math.Max(peak, other);
        return peak;
    }

    /// <summary>
    /// Adds each value, with a random sign, to one of a few sums. The sums of two states lie about as far apart as the
    /// states do, so they can be compared without keeping both.
    /// </summary>
    public Complex[] Sketch(ReadOnlySpan<Complex> psi)
    {
        const int SumBits = 6;
        var signed = new Complex[2 << SumBits];
        for (int level = 0; level < _levels; level++)
        {
            ReadOnlySpan<Complex> values = psi.Slice(level * _ownPoints, _ownPoints);
            long first = level * _grid.Points + _firstPoint;
            for (int j = 0; j < values.Length; j++)
                signed[Scatter.Bits(first + j) >> (63 - SumBits)] += values[j];
        }
        var sums = new Complex[1 << SumBits];
        for (int k = 0; k < sums.Length; k++)
            sums[k] = signed[2 * k] - signed[2 * k + 1];
        Sum(MemoryMarshal.Cast<Complex, double>(sums.AsSpan()));
        return sums;
    }

    public long LineStart(long point, int axis) => point - Index(point, axis) * Stride(axis);

    public double[] Coordinates(long point)
    {
        double[] coordinates = new double[_grid.Rank];
        for (int axis = 0; axis < coordinates.Length; axis++)
            coordinates[axis] = _grid.Axes[axis].Position(Index(point, axis));
        return coordinates;
    }

    public bool Owns(long point) => point >= _firstPoint && point < _firstPoint + _ownPoints;

    public void Sum(Span<double> values) => _processes?.Sum(values);

    public static double Squared(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    private int Index(long point, int axis) => (int)(point / Stride(axis) % _grid.Axes[axis].Points);

    private long Stride(int axis)
    {
        long stride = 1;
        for (int later = axis + 1; later < _grid.Rank; later++)
            stride *= _grid.Axes[later].Points;
        return stride;
    }

    private double[] Gather(double value)
    {
        double[] values = new double[_processes?.Size ?? 1];
        values[_processes?.Rank ?? 0] = value;
        Sum(values);
        return values;
    }

    private int PointAt(ReadOnlySpan<Complex> psi, double[] pieces, double weight)
    {
        int piece = 0;
        for (; piece < pieces.Length - 1 && weight >= pieces[piece]; piece++)
            weight -= pieces[piece];
        int point = piece * PieceLength;
        for (; point < _ownPoints - 1 && weight >= DensityAt(psi, point); point++)
            weight -= DensityAt(psi, point);
        return point;
    }

    private double DensityAt(ReadOnlySpan<Complex> psi, int point)
    {
        double density = 0;
        for (int level = 0; level < _levels; level++)
            density += Squared(psi[level * _ownPoints + point]);
        return density;
    }

    private double Weight(ReadOnlySpan<Complex> psi, int first, int count)
    {
        Vector128<double> sum = default;
        for (int level = 0; level < _levels; level++)
        {
            foreach (Vector128<double> z in MemoryMarshal.Cast<Complex, Vector128<double>>(psi.Slice(level * _ownPoints + first, count)))
                sum += z * z;
        }
        return Vector128.Sum(sum);
    }
}

/// <summary>Numbers that follow no pattern of a grid or a drive, and are the same in every run.</summary>
internal static class Scatter
{
    public const double GoldenSection = 0.3819660112501051;

    /// <summary>The k-th of a sequence that covers the interval from 0 to 1 evenly.</summary>
    public static double Fraction(double k) => (0.5 + k * GoldenSection) % 1;

    /// <summary>A hash whose highest bits are as good as random.</summary>
    public static ulong Bits(long index)
    {
        ulong bits = (ulong)(index + 1) * 0x9E3779B97F4A7C15;
        return (bits ^ bits >> 32) * 0xD6E8FEB86659FD93;
    }
}

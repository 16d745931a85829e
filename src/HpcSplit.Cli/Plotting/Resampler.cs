using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HpcSplit.Cli;

/// <summary>Brings a map's cells to the size of its picture: by cubics if it is smooth, and otherwise by the nearest cell.</summary>
internal sealed class Resampler(HeatMap map, int width, int height)
{
    private readonly int _cellsAcross = map.Values.GetLength(0);
    private readonly int _cellsUp = map.Values.GetLength(1);
    private readonly Taps[] _columns =
        Along(map.Values.GetLength(0), width, reversed: map.X.Last < map.X.First, map.Smooth && !map.IsDiscrete.X);
    private readonly Taps[] _rows =
        Along(map.Values.GetLength(1), height, reversed: map.Y.Last >= map.Y.First, map.Smooth && !map.IsDiscrete.Y);

    /// <summary>Takes every stride-th number of an array shaped like the map's, as (number − zero) × factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Plane Of(ReadOnlySpan<double> values, int stride, double zero, double factor)
    {
        float[][] lines = new float[_cellsUp][];
        float[] cells = new float[_cellsAcross];
        for (int j = 0; j < lines.Length; j++)
        {
            for (int i = 0; i < cells.Length; i++)
                cells[i] = (float)((values[(i * _cellsUp + j) * stride] - zero) * factor);
            float[] line = lines[j] = new float[Plane.Padded(_columns.Length)];
            for (int column = 0; column < _columns.Length; column++)
            {
                ref readonly Taps taps = ref _columns[column];
                line[column] = taps.IsOneCell ? cells[taps.B]
                    : taps.WeightA * cells[taps.A] + taps.WeightB * cells[taps.B]
                        + taps.WeightC * cells[taps.C] + taps.WeightD * cells[taps.D];
            }
        }
        return new Plane(lines, _rows);
    }

    private static Taps[] Along(int cells, int pixels, bool reversed, bool smooth)
    {
        var taps = new Taps[pixels];
        for (int pixel = 0; pixel < pixels; pixel++)
        {
            double place = ((reversed ? pixels - 1 - pixel : pixel) + 0.5) * cells / pixels - 0.5;
            place = Math.Clamp(smooth ? place : Math.Floor(place + 0.5), 0, cells - 1);
            taps[pixel] = new Taps((int)place, (float)(place - (int)place), cells - 1);
        }
        return taps;
    }

    /// <summary>The four cells around a pixel, with the weights of the Catmull–Rom spline.</summary>
    internal readonly struct Taps(int cell, float t, int last)
    {
        public readonly bool IsOneCell = t == 0;
        public readonly int A = Math.Max(cell - 1, 0), B = cell, C = Math.Min(cell + 1, last), D = Math.Min(cell + 2, last);
        public readonly float WeightA = ((2 - t) * t - 1) * t / 2;
        public readonly float WeightB = ((3 * t - 5) * t * t + 2) / 2;
        public readonly float WeightC = ((4 - 3 * t) * t + 1) * t / 2;
        public readonly float WeightD = (t - 1) * t * t / 2;
    }

    /// <summary>Lines of cells that already have the picture's width.</summary>
    internal sealed class Plane(float[][] lines, Taps[] rows)
    {
        private readonly float[] _row = new float[lines[0].Length];

        public static int Padded(int width) => width + Vector128<float>.Count - 1;

        /// <summary>A row of pixels, counted from the top. It holds until the next call.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public float[] Row(int row)
        {
            Taps taps = rows[row];
            if (taps.IsOneCell)
                return lines[taps.B];
            for (int k = 0; k + Vector128<float>.Count <= _row.Length; k += Vector128<float>.Count)
            {
                Vector128<float> sum = taps.WeightA * Vector128.Create(lines[taps.A], k) + taps.WeightB * Vector128.Create(lines[taps.B], k)
                    + taps.WeightC * Vector128.Create(lines[taps.C], k) + taps.WeightD * Vector128.Create(lines[taps.D], k);
                sum.CopyTo(_row, k);
            }
            return _row;
        }
    }
}

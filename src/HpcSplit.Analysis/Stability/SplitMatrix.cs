using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// A square complex matrix whose rows keep real and imaginary parts apart, so that row operations vectorise without
/// shuffles. They run over whole vectors, and so also touch the few columns either side of the range they are given.
/// </summary>
internal sealed unsafe class SplitMatrix : IDisposable
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    private readonly int _width;
    private readonly double* _values;

    /// <summary>A zero matrix, with two spare rows after the last for working vectors.</summary>
    public SplitMatrix(int size)
    {
        // An odd number of cache lines keeps the entries of a column out of each other's cache sets.
        Size = size;
        _width = ((size + 7) / 8 | 1) * 8;
        nuint bytes = (nuint)(size + 2) * (nuint)_width * 2 * sizeof(double);
        _values = (double*)NativeMemory.AlignedAlloc(bytes, 64);
        NativeMemory.Clear(_values, bytes);
    }

    public int Size { get; }

    public Complex this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(Row(row)[column], Row(row)[column + _width]);
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        set => (Row(row)[column], Row(row)[column + _width]) = (value.Real, value.Imaginary);
    }

    public void Dispose() => NativeMemory.AlignedFree(_values);

    public void ClearRow(int row) => new Span<double>(Row(row), 2 * _width).Clear();

    /// <summary>Adds a multiple of one row to another, from a column on.</summary>
    [MethodImpl(Hot)]
    public void AddRow(int target, Complex factor, int source, int from)
    {
        Vector<double> re = new(factor.Real), im = new(factor.Imaginary);
        double* x = Row(source), y = Row(target);
        for (nint j = Floor(from), width = _width, end = Size; j < end; j += Vector<double>.Count)
        {
            Vector<double> xr = Vector.Load(x + j), xi = Vector.Load(x + j + width);
            Sum(Vector.Load(y + j), re, xr, -im, xi).Store(y + j);
            Sum(Vector.Load(y + j + width), re, xi, im, xr).Store(y + j + width);
        }
    }

    /// <summary>Σ left · conj(right) over two rows, from a column on.</summary>
    [MethodImpl(Hot)]
    public Complex DotRows(int left, int right, int from)
    {
        Vector<double> rr = default, ii = default, ir = default, ri = default;
        double* x = Row(left), y = Row(right);
        for (nint j = Floor(from), width = _width, end = Size; j < end; j += Vector<double>.Count)
        {
            Vector<double> xr = Vector.Load(x + j), xi = Vector.Load(x + j + width);
            Vector<double> yr = Vector.Load(y + j), yi = Vector.Load(y + j + width);
            rr = Vector.MultiplyAddEstimate(xr, yr, rr);
            ii = Vector.MultiplyAddEstimate(xi, yi, ii);
            ir = Vector.MultiplyAddEstimate(xi, yr, ir);
            ri = Vector.MultiplyAddEstimate(xr, yi, ri);
        }
        return new(Vector.Sum(rr + ii), Vector.Sum(ir - ri));
    }

    /// <summary>Multiplies rows k and k + 1 by [[c, s], [−conj s, c]], in columns k to <paramref name="last"/>.</summary>
    [MethodImpl(Hot)]
    public void RotateRows(int k, int last, double c, Complex s)
    {
        Vector<double> cos = new(c), re = new(s.Real), im = new(s.Imaginary);
        double* x = Row(k), y = Row(k + 1);
        for (nint j = Floor(k), width = _width; j <= last; j += Vector<double>.Count)
        {
            Vector<double> xr = Vector.Load(x + j), xi = Vector.Load(x + j + width);
            Vector<double> yr = Vector.Load(y + j), yi = Vector.Load(y + j + width);
            Sum(cos * xr, re, yr, -im, yi).Store(x + j);
            Sum(cos * xi, re, yi, im, yr).Store(x + j + width);
            Sum(cos * yr, -re, xr, -im, xi).Store(y + j);
            Sum(cos * yi, -re, xi, im, xr).Store(y + j + width);
        }
    }

    /// <summary>
    /// Multiplies the triangular block from the right by the adjoint of each rotation of <see cref="RotateRows"/> in
    /// turn.
    /// </summary>
    [MethodImpl(Hot)]
    public void RotateColumns(int first, int last, ReadOnlySpan<double> c, ReadOnlySpan<Complex> s)
    {
        // Along a row each rotation waits for the one before, so a few rows go side by side.
        const int Band = 8;
        nint width = _width;
        for (int top = first; top <= last; top += Band)
        {
            for (int k = Math.Max(first, top - 1); k < last; k++)
            {
                double cos = c[k];
                double re = s[k].Real;
                double im = s[k].Imaginary;
                for (double* x = Row(top) + k, end = Row(Math.Min(top + Band, k + 2)); x < end; x += 2 * width)
                {
                    double xr = x[0];
                    double yr = x[1];
                    double xi = x[width];
                    double yi = x[width + 1];
                    x[0] = Sum(cos * xr, re, yr, im, yi);
                    x[width] = Sum(cos * xi, re, yi, -im, yr);
                    x[1] = Sum(cos * yr, -re, xr, im, xi);
                    x[width + 1] = Sum(cos * yi, -re, xi, -im, xr);
                }
            }
        }
    }

    private static int Floor(int column) => column & -Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Sum(Vector<double> start, Vector<double> a, Vector<double> x, Vector<double> b, Vector<double> y) =>
        Vector.MultiplyAddEstimate(a, x, Vector.MultiplyAddEstimate(b, y, start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(double start, double a, double x, double b, double y) =>
        double.MultiplyAddEstimate(a, x, double.MultiplyAddEstimate(b, y, start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double* Row(int row) => _values + (nint)row * 2 * _width;
}

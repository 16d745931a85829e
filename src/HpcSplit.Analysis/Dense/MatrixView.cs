using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>
/// A real or complex matrix in memory that someone else owns. Vectors are its rows. A complex row alternates real and
/// imaginary parts, as a span of <see cref="Complex"/> does.
/// </summary>
internal readonly unsafe struct MatrixView(double* start, int rows, int columns, nint pitch, bool isComplex)
{
    private const int CacheLine = 8;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    /// <summary>Doubles from one row to the next.</summary>
    public nint Pitch { get; } = pitch;

    public bool IsComplex { get; } = isComplex;

    /// <summary>Doubles in an entry.</summary>
    public int Parts => IsComplex ? 2 : 1;

    /// <summary>Doubles in a row.</summary>
    public int Width => Columns * Parts;

    /// <summary>A real matrix drops the imaginary part of what it is given.</summary>
    public Complex this[int row, int column]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            Debug.Assert((uint)column < Columns);
            return IsComplex ? ((Complex*)Start(row))[column] : Start(row)[column];
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            Debug.Assert((uint)column < Columns);
            if (IsComplex)
                ((Complex*)Start(row))[column] = value;
            else
                Start(row)[column] = value.Real;
        }
    }

    /// <summary>Zeros, which live as long as the arena.</summary>
    public static MatrixView Allocate(Arena arena, int rows, int columns, bool isComplex)
    {
        // An odd number of cache lines spreads the rows over all sets of the cache.
        int width = checked(isComplex ? 2 * columns : columns);
        nint pitch = (((nint)width + CacheLine - 1) / CacheLine | 1) * CacheLine;
        return new(arena.Doubles(rows * (long)pitch), rows, columns, pitch, isComplex);
    }

    [MethodImpl(Hot.Inline)]
    public double* Start(int row)
    {
        Debug.Assert((uint)row < Rows);
        return start + row * Pitch;
    }

    [MethodImpl(Hot.Inline)]
    public Span<double> Row(int row) => new(Start(row), Width);

    public Span<Complex> ComplexRow(int row)
    {
        Debug.Assert(IsComplex);
        return new(Start(row), Columns);
    }

    [MethodImpl(Hot.Inline)]
    public MatrixView RowRange(int first, int count)
    {
        Debug.Assert(first >= 0 && count >= 0 && first + count <= Rows);
        return new(start + first * Pitch, count, Columns, Pitch, IsComplex);
    }

    [MethodImpl(Hot.Inline)]
    public MatrixView ColumnRange(int first, int count)
    {
        Debug.Assert(first >= 0 && count >= 0 && first + count <= Columns);
        return new(start + first * Parts, Rows, count, Pitch, IsComplex);
    }

    public MatrixView Corner(int rows, int columns) => RowRange(0, rows).ColumnRange(0, columns);

    public void CopyTo(MatrixView other)
    {
        Debug.Assert(other.Rows == Rows && other.Width == Width);
        for (int row = 0; row < Rows; row++)
            Row(row).CopyTo(other.Row(row));
    }

    public void Clear()
    {
        for (int row = 0; row < Rows; row++)
            Row(row).Clear();
    }
}

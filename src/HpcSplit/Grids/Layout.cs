using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Grids;

/// <summary>Part of a grid: a range on each axis, in points, but in vectors on the last axis.</summary>
internal sealed record Box(int[] First, int[] Count)
{
    public static Box Whole(Grid grid, int width)
    {
        int[] count = new int[grid.Rank];
        for (int axis = 0; axis < count.Length; axis++)
            count[axis] = grid.Axes[axis].Points;
        count[^1] = (count[^1] + width - 1) / width;
        return new Box(new int[grid.Rank], count);
    }
}

/// <summary>
/// Vectors of a box in one line. Rows run along the last axis and are numbered in C order. A stretch runs along its row,
/// or, if <paramref name="Across"/>, through the same place in successive slabs of the first axis.
/// </summary>
internal readonly record struct Stretch(int Row, int Vector, int Count, bool Across = false);

/// <summary>Where the vectors of a box lie in memory. Strides count doubles, and are 0 along axes that a table ignores.</summary>
internal sealed class Layout
{
    // So few doubles cannot crowd a cache set, and without gaps they can be worked on in one call.
    private const int LargestDenseBlock = 1024;

    private readonly nint[] _rowOffsets;
    private readonly nint _slabStride, _vectorStride, _pieceGap;
    private readonly int _pieceShift;

    public Layout(int[] count, nint[] strides, nint size)
    {
        Strides = strides;
        Size = size;
        _slabStride = strides[0];
        _vectorStride = strides[^1];
        _rowOffsets = [0];
        for (int axis = 1; axis < count.Length - 1; axis++)
        {
            var offsets = new nint[_rowOffsets.Length * count[axis]];
            for (int row = 0; row < offsets.Length; row++)
                offsets[row] = _rowOffsets[row / count[axis]] + row % count[axis] * strides[axis];
            _rowOffsets = offsets;
        }
    }

    /// <summary>Rows anywhere in a slab, in pieces of 2^Shift vectors with a gap after each.</summary>
    public Layout(nint[] rowOffsets, nint[] strides, nint size, (int Shift, nint Gap) pieces)
    {
        Strides = strides;
        Size = size;
        _rowOffsets = rowOffsets;
        _slabStride = strides[0];
        _vectorStride = strides[^1];
        (_pieceShift, _pieceGap) = pieces;
    }

    public nint[] Strides { get; }

    public nint Size { get; }

    public int RowsPerSlab => _rowOffsets.Length;

    /// <summary>
    /// C order with <paramref name="pitch"/> doubles in a vector, leaving out the axes that are not kept. Strides are
    /// padded to an odd number of cache lines or vectors, since a power of two puts a whole line in a few cache sets.
    /// </summary>
    public static Layout Padded(int[] count, int pitch, Func<int, bool> keeps)
    {
        var strides = new nint[count.Length];
        nint size = pitch, pad = Math.Max(pitch, 8);
        for (int axis = count.Length - 1; axis >= 0; axis--)
        {
            if (!keeps(axis))
                continue;
            // Short or ragged rows stay adjacent: the lane core fills its groups from several of them.
            bool row = axis == count.Length - 2;
            if (axis < count.Length - 1 && size > 0 && size % ((row ? 8 : 2) * pad) == 0 && size >= 8 * pad
                && size * count[axis] > LargestDenseBlock)
                size += pad;
            strides[axis] = size;
            size = checked(size * count[axis]);
        }
        return new Layout(count, strides, size);
    }

    /// <summary>The axes of a box from the innermost on, joined wherever one carries on from another. There is at least one.</summary>
    public List<(int Count, nint Stride)> Directions(ReadOnlySpan<int> count)
    {
        List<(int Count, nint Stride)> directions = [(count[^1], Strides[count.Length - 1])];
        for (int axis = count.Length - 2; axis >= 0; axis--)
        {
            (int inner, nint stride) = directions[^1];
            if (inner * stride == Strides[axis])
                directions[^1] = (inner * count[axis], stride);
            else if (count[axis] > 1)
                directions.Add((count[axis], Strides[axis]));
        }
        return directions;
    }

    [MethodImpl(Hot.Inline)]
    public nint Offset(int row, int vector)
    {
        nint along = vector * _vectorStride + (vector >> _pieceShift) * _pieceGap;
        if (row == 0)
            return along;
        (uint slab, uint rest) = Math.DivRem((uint)row, (uint)_rowOffsets.Length);
        return (nint)slab * _slabStride + _rowOffsets[rest] + along;
    }

    [MethodImpl(Hot.Inline)]
    public nint Offset(in Stretch stretch) => Offset(stretch.Row, stretch.Vector);

    [MethodImpl(Hot.Inline)]
    public nint Step(in Stretch stretch) => stretch.Across ? _slabStride : _vectorStride;
}

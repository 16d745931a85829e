using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Consecutive complex vectors, seen one point at a time. This is for planning and tables, not for stepping.</summary>
internal readonly unsafe struct SplitLine
{
    private readonly int _width, _laneBits;
    private readonly Numbers _numbers;

    /// <param name="start">The first vector.</param>
    /// <param name="length">Points in the line.</param>
    /// <param name="lanes">Points in a vector: its width, or 1, and then a point is written to every lane.</param>
    /// <param name="width">Lanes in a vector.</param>
    /// <param name="isSingle">Whether they hold floats.</param>
    public SplitLine(double* start, int length, int lanes, int width, bool isSingle = false)
    {
        Debug.Assert(lanes == 1 || lanes == width);
        Start = start;
        Length = length;
        _width = width;
        _numbers = new Numbers(start, isSingle);
        _laneBits = BitOperations.Log2((uint)lanes);
    }

    public double* Start { get; }

    public int Length { get; }

    public Complex this[int point]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            nint real = RealPart(point);
            return new Complex(_numbers[real], _numbers[real + _width]);
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            nint real = RealPart(point);
            for (int copy = 0; copy < _width >> _laneBits; copy++)
            {
                _numbers[real + copy] = value.Real;
                _numbers[real + copy + _width] = value.Imaginary;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private nint RealPart(int point)
    {
        Debug.Assert((uint)point < (uint)Length);
        int vector = point >> _laneBits;
        int lane = point - (vector << _laneBits);
        return (nint)vector * 2 * _width + lane;
    }
}

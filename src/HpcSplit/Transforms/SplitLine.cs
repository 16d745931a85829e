using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Consecutive complex vectors, seen one point at a time. This is for planning and tables, not for stepping.</summary>
internal readonly unsafe struct SplitLine
{
    private readonly int _width, _laneBits;

    /// <param name="start">The first vector.</param>
    /// <param name="length">Points in the line.</param>
    /// <param name="lanes">Points in a vector: its width, or 1, and then a point is written to every lane.</param>
    /// <param name="width">Doubles in a real vector.</param>
    public SplitLine(double* start, int length, int lanes, int width)
    {
        Debug.Assert(lanes == 1 || lanes == width);
        Start = start;
        Length = length;
        _width = width;
        _laneBits = BitOperations.Log2((uint)lanes);
    }

    public double* Start { get; }

    public int Length { get; }

    public Complex this[int point]
    {
        [MethodImpl(Hot.Inline)]
        get
        {
            double* real = RealPart(point);
            return new Complex(real[0], real[_width]);
        }

        [MethodImpl(Hot.Inline)]
        set
        {
            double* real = RealPart(point);
            for (int copy = 0; copy < _width >> _laneBits; copy++)
            {
                real[copy] = value.Real;
                real[copy + _width] = value.Imaginary;
            }
        }
    }

    [MethodImpl(Hot.Inline)]
    private double* RealPart(int point)
    {
        Debug.Assert((uint)point < (uint)Length);
        int vector = point >> _laneBits;
        int lane = point - (vector << _laneBits);
        return Start + (nint)vector * 2 * _width + lane;
    }
}

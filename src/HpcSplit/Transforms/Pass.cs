using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// One level of a transform: it splits each block of radix × span vectors into radix blocks of span, and joins them
/// again. Both ways the twiddles follow the butterfly. Forwards they depend on the place in the block, and backwards on
/// the block's mode alone.
/// </summary>
internal sealed unsafe class Pass
{
    // The innermost passes run in L1 and have time to spare, and there are enough of them to fetch a whole tile.
    private const int LongestFetchingSpan = 13;

    private readonly Kernels _kernels;
    private readonly Placement _placement;
    private readonly double* _forwardTwiddles;

    /// <param name="radix">The butterfly's size.</param>
    /// <param name="span">The length of the blocks that the pass leaves.</param>
    /// <param name="blocks">How many blocks the passes before have left.</param>
    /// <param name="plan">The whole transform.</param>
    /// <param name="placement">Where the lines lie.</param>
    /// <param name="workspace">Kernels and memory.</param>
    public Pass(int radix, int span, int blocks, RadixPlan plan, Placement placement, Workspace workspace)
    {
        (Radix, Span, _placement, _kernels) = (radix, span, placement, workspace.Kernels);
        _forwardTwiddles = Twiddles(span, workspace, j => j, radix * span);
        InverseTwiddles = Twiddles(blocks, workspace, block => blocks * radix - plan.VectorMode(block * radix * span), blocks * radix);
    }

    public int Radix { get; }

    public int Span { get; }

    /// <summary>Null if there is only one block.</summary>
    public double* InverseTwiddles { get; }

    public Loop Split(int blocks) => Over(blocks, Codelet.Forward, Span > 1);

    public Loop Join(int blocks) => Over(blocks, Span == 1 ? Codelet.LastInverse : Codelet.Inverse, InverseTwiddles != null) with { Table = InverseTwiddles };

    /// <summary>A codelet on the butterflies of this pass, with the forward twiddles. Several blocks with a span go one line at a time.</summary>
    public Loop Over(int blocks, Codelet kind, bool option = false)
    {
        nint step = _placement.Step, block = (nint)Radix * Span * step;
        Loop loop = _kernels.Find(kind, Radix, option, _placement.Prefetches && Span <= LongestFetchingSpan) with { Leg = Span * step, Stride = _placement.Stride, Table = _forwardTwiddles };
        return Span == 1 ? loop with { Count = blocks, Step = block }
            : loop with { Count = Span, Step = step, Blocks = blocks, Stride = blocks > 1 ? block : loop.Stride };
    }

    /// <summary>For each butterfly, the powers from 1 to radix − 1 of the root exp(−2πi exponent/order).</summary>
    private double* Twiddles(int butterflies, Workspace workspace, Func<int, long> exponent, int order)
    {
        if (butterflies == 1 || Radix == 1)
            return null;
        Complex* table = workspace.Arena.Take<Complex>((long)butterflies * (Radix - 1)), next = table;
        for (int butterfly = 0; butterfly < butterflies; butterfly++)
        {
            for (long q = 1, k = exponent(butterfly); q < Radix; q++)
                *next++ = Roots.Of(k * q, order);
        }
        return (double*)table;
    }
}

using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// One step of a transform: it splits each block of radix × span vectors into radix blocks of span, and joins them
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
        Radix = radix;
        Span = span;
        _placement = placement;
        _kernels = workspace.Kernels;
        _forwardTwiddles = Twiddles(span, workspace, j => j, radix * span);
        int order = blocks * radix;
        InverseTwiddles = Twiddles(blocks, workspace, block => order - plan.VectorMode(block * Length), order);
    }

    public int Radix { get; }

    public int Span { get; }

    /// <summary>Vectors in a block before it is split.</summary>
    public int Length => Radix * Span;

    /// <summary>Null if there is only one block.</summary>
    public double* InverseTwiddles { get; }

    /// <summary>The passes of a plan, from the outer one to the core's.</summary>
    public static Pass[] AllOf(RadixPlan plan, Placement placement, Workspace workspace)
    {
        List<Pass> passes = [];
        int blocks = 1;
        foreach (int radix in plan.Passes.Append(plan.Core))
        {
            passes.Add(new Pass(radix, plan.Vectors / blocks / radix, blocks, plan, placement, workspace));
            blocks *= radix;
        }
        return [.. passes];
    }

    public Loop Split(int blocks) => Over(blocks, Codelet.Forward, Span > 1);

    public Loop Join(int blocks)
    {
        Codelet kind = Span == 1 ? Codelet.LastInverse : Codelet.Inverse;
        return Over(blocks, kind, InverseTwiddles != null) with { Table = InverseTwiddles };
    }

    /// <summary>
    /// A codelet on the butterflies of this pass, with the forward twiddles. Several blocks with a span go one line at a time.
    /// </summary>
    public Loop Over(int blocks, Codelet kind, bool option = false)
    {
        nint step = _placement.Step;
        nint blockDoubles = Length * step;
        bool prefetches = _placement.Prefetches && Span <= LongestFetchingSpan;
        Loop loop = _kernels.Find(kind, Radix, option, prefetches) with
        {
            Leg = Span * step,
            Stride = _placement.Stride,
            Table = _forwardTwiddles,
        };
        if (Span == 1)
            return loop with { Count = blocks, Step = blockDoubles };
        return loop with { Count = Span, Step = step, Blocks = blocks, Stride = blocks > 1 ? blockDoubles : loop.Stride };
    }

    /// <summary>For each butterfly, the powers from 1 to radix − 1 of the root exp(−2πi exponent/order).</summary>
    private double* Twiddles(int butterflies, Workspace workspace, Func<int, long> exponent, int order)
    {
        if (butterflies == 1 || Radix == 1)
            return null;
        int count = checked(butterflies * (Radix - 1));
        Complex* table = workspace.Arena.Take<Complex>(count);
        var twiddles = new Span<Complex>(table, count);
        for (int butterfly = 0; butterfly < butterflies; butterfly++)
        {
            long k = exponent(butterfly);
            for (int power = 1; power < Radix; power++)
                twiddles[butterfly * (Radix - 1) + power - 1] = _kernels.Entry(Roots.Of(k * power, order));
        }
        return (double*)table;
    }
}

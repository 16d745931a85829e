using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>
/// A codelet with the shape of its loops, in doubles: butterfly j of repeat r has its legs at x + r·Stride + j·Step + q·Leg.
/// The repeats are the Blocks of one line, or the lines of a tile, of which there is at least one.
/// </summary>
internal unsafe struct Loop(delegate*<Loop*, double*, nint, nint, nint, Prefetcher*, void> code, void* constants)
{
    public readonly delegate*<Loop*, double*, nint, nint, nint, Prefetcher*, void> Code = code;
    public readonly void* Constants = constants;
    public nint Leg, Count = 1, Step, Blocks = 1, Stride;
    public double* Table, JoinTable;

    [MethodImpl(Hot.Inline)]
    public static void Run(Loop* loop, double* x, nint lines, nint index, nint extra, Prefetcher* ahead) =>
        loop->Code(loop, x, lines, index, extra, ahead);
}

using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Parallel lines of complex vectors in split form, with the worker that has them and what to fetch meanwhile.</summary>
internal readonly unsafe struct Tile(double* start, nint lines, int worker = 0, Prefetcher* ahead = null)
{
    // With its table and the twiddles, a tile of 8 KiB stays in L1. Half or twice that measures the same.
    private const int Doubles = 1024;

    public readonly double* Start = start;
    public readonly nint Lines = lines;
    public readonly int Worker = worker;
    public readonly Prefetcher* Ahead = ahead;

    [MethodImpl(Hot.Inline)] public Tile Shifted(nint doubles) => new(Start + doubles, Lines, Worker, Ahead);

    [MethodImpl(Hot.Inline)]
    public Tile Line(nint line, in Placement placement)
    {
        Debug.Assert(line < Lines);
        return new Tile(Start + line * placement.Stride, 1, Worker, Ahead);
    }

    /// <summary>How many lines of this length make a tile that stays in L1 with its table.</summary>
    public static int LinesThatFit(Kernels kernels, int vectors, int group = 1) =>
        Math.Max(1, Doubles / kernels.Pitch / Math.Max(1, vectors * group)) * group;
}

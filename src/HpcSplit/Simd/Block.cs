using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>Real vectors that lie <see cref="Step"/> doubles apart. A null start means that the field is absent.</summary>
internal readonly unsafe struct Block(double* start, nint step)
{
    /// <summary>The most points that fields, flows and sums take at once: few enough for all their blocks to stay in L1.</summary>
    public const int MaxPoints = 256;

    public readonly double* Start = start;
    public readonly nint Step = step;

    [MethodImpl(Hot.Inline)] public double* At(nint vector) => Start + vector * Step;
}

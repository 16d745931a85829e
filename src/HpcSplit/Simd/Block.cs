using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>Values that lie <see cref="Step"/> doubles apart, usually a vector each. The default block is absent.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly unsafe struct Block(double* start, nint step)
{
    /// <summary>The most points that fields, flows and sums take at once: few enough for all their blocks to stay in L1.</summary>
    public const int MaxPoints = 256;

    public readonly double* Start = start;
    public readonly nint Step = step;

    public bool IsAbsent
    {
        [MethodImpl(Hot.Inline)]
        get => Start == null;
    }

    [MethodImpl(Hot.Inline)]
    public double* At(nint vector)
    {
        Debug.Assert(!IsAbsent && vector >= 0);
        return Start + vector * Step;
    }

    /// <summary>What is left after so many vectors.</summary>
    [MethodImpl(Hot.Inline)]
    public Block From(nint vector) => new(Start + vector * Step, Step);
}

using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>ψ along a stretch, in split form: evenly spaced complex vectors for each level. Distances count doubles.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly unsafe struct Amplitudes(double* start, nint step, nint vectors, int levels = 1, nint levelGap = 0)
{
    public readonly double* Start = start;
    public readonly nint Step = step;
    public readonly nint Vectors = vectors;
    public readonly int Levels = levels;
    public readonly nint LevelGap = levelGap;

    /// <summary>One level alone.</summary>
    [MethodImpl(Hot.Inline)]
    public Block Level(int level)
    {
        Debug.Assert((uint)level < (uint)Levels);
        return new Block(Start + level * LevelGap, Step);
    }

    /// <summary>Some of the vectors, of every level.</summary>
    [MethodImpl(Hot.Inline)]
    public Amplitudes Slice(nint first, nint count)
    {
        Debug.Assert(first >= 0 && count >= 0 && first + count <= Vectors);
        return new Amplitudes(Start + first * Step, Step, count, Levels, LevelGap);
    }
}

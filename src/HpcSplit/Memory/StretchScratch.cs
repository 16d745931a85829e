using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>Room for each worker to hold the amplitudes of one stretch.</summary>
internal readonly unsafe struct StretchScratch(Workspace workspace, int levels)
{
    // With a cache line between the levels, which would otherwise all fall in the same cache sets.
    private const int LevelGap = 2 * Block.MaxPoints + 16;

    private readonly Block _room = workspace.Scratch(levels * LevelGap);
    private readonly int _pitch = workspace.Kernels.Pitch;

    [MethodImpl(Hot.Inline)]
    public Amplitudes For(int worker, nint vectors)
    {
        Debug.Assert(vectors * _pitch <= 2 * Block.MaxPoints);
        return new Amplitudes(_room.At(worker), _pitch, vectors, levels, LevelGap);
    }
}

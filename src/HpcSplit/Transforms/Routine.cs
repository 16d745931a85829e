using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Loops that run one after another on the same lines.</summary>
internal readonly unsafe struct Routine
{
    public readonly Loop* First, End;

    public Routine(Arena arena, params ReadOnlySpan<Loop> loops)
    {
        First = arena.Take<Loop>(loops.Length);
        End = First + loops.Length;
        for (int i = 0; i < loops.Length; i++)
            First[i] = loops[i];
    }

    [MethodImpl(Hot.Inline)]
    public void Run(double* x, nint lines, nint index, nint extra, Prefetcher* ahead)
    {
        for (Loop* loop = First, end = End; loop < end; loop++)
            Loop.Run(loop, x, lines, index, extra, ahead);
    }
}

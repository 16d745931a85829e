using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

// Conversions of a stretch on all levels. In the caller's arrays the levels lie a whole level's points apart.
internal abstract unsafe partial class Kernels
{
    [MethodImpl(Hot.Inline)]
    public void Pack(StateView from, nint levelPoints, in Amplitudes to, nint points)
    {
        Debug.Assert(to.Step == Pitch && points <= to.Vectors * Width);
        for (int level = 0; level < to.Levels; level++)
            Pack(from + level * levelPoints, to.Level(level).Start, points, 1, 0);
    }

    [MethodImpl(Hot.Inline)]
    public void Unpack(in Amplitudes from, StateView to, nint levelPoints, nint points)
    {
        Debug.Assert(from.Step == Pitch && points <= from.Vectors * Width);
        for (int level = 0; level < from.Levels; level++)
            Unpack(from.Level(level).Start, to + level * levelPoints, points, 1, 0);
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Memory;

/// <summary>
/// Items grouped into units of work. The grouping depends on the grid alone, never on the number of threads, so sums
/// taken unit by unit have the same bits for any number.
/// </summary>
internal readonly struct Shares(int items, long points)
{
    public const int MaxUnits = 1024;

    // A few microseconds of work: enough to hide the cost of claiming it.
    private const int UnitPoints = 2048;

    public int Items { get; } = items;

    public int Units { get; } = (int)Math.Min(items, Math.Clamp(points / UnitPoints, 1, MaxUnits));

    [MethodImpl(Hot.Inline)]
    public (int First, int End) Of(int unit) =>
        Units == 1 ? (0, Items) : ((int)((long)Items * unit / Units), (int)((long)Items * (unit + 1) / Units));
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;

namespace HpcSplit.Simd;

/// <summary>
/// Two streams of vectors, a fixed gap apart, that the codelets fetch a step of with each butterfly. Spread so thinly,
/// the misses hide behind the arithmetic; in bursts they fill the processor's queue and stall it. The default fetches nothing new.
/// </summary>
internal unsafe struct Prefetcher
{
    public double* Next;
    public nint Step, Gap;
    private double* _end;
    private nint _back, _stops;

    /// <summary>
    /// Down each of some columns of <paramref name="length"/> vectors, which lie <paramref name="pitch"/> apart. Without a
    /// gap, each stream takes half of the column. A single column may be long, so nothing beyond it is let into the cache.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static Prefetcher Columns(double* first, nint step, nint length, nint columns, nint pitch, nint gap)
    {
        nint extent = (gap == 0 ? (length + 1) / 2 : length) * step;
        return new()
        {
            Next = first,
            Step = step,
            Gap = gap == 0 ? length / 2 * step : gap,
            _end = first + extent,
            _back = extent - pitch,
            _stops = columns == 1 ? -1 : 0,
        };
    }

    /// <summary>Through consecutive vectors. Without a gap, the second stream starts halfway through <paramref name="doubles"/>.</summary>
    [MethodImpl(Hot.Inline)]
    public static Prefetcher Row(double* first, nint pitch, nint doubles, nint gap) =>
        new() { Next = first, Step = pitch, Gap = gap == 0 ? doubles / 2 : gap };

    /// <summary>Takes the position that a codelet has reached. A branch here would be mispredicted once in every column.</summary>
    [MethodImpl(Hot.Inline)]
    public void Reach(double* at)
    {
        nint beyond = ((nint)_end - 1 - (nint)at) >> 63;
        Next = at - (_back & beyond);
        Step &= ~(_stops & beyond);
    }
}

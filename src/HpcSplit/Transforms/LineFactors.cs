using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// The address of the factors for each line of a tile: consecutive complex vectors, one for each vector of the line's
/// spectrum. Lines may share them.
/// </summary>
internal readonly unsafe ref struct LineFactors(ReadOnlySpan<nint> addresses)
{
    private readonly ReadOnlySpan<nint> _addresses = addresses;

    public double* this[nint line]
    {
        [MethodImpl(Hot.Inline)]
        get => (double*)_addresses[(int)line];
    }
}

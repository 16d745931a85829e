using System.Runtime.CompilerServices;

namespace HpcSplit.Simd;

/// <summary>Memory seen one real number at a time, as doubles or as floats.</summary>
[method: MethodImpl(Hot.Inline)]
internal readonly unsafe struct Numbers(void* start, bool isSingle)
{
    public double this[nint index]
    {
        [MethodImpl(Hot.Inline)]
        get => isSingle ? ((float*)start)[index] : ((double*)start)[index];

        [MethodImpl(Hot.Inline)]
        set
        {
            if (isSingle)
                ((float*)start)[index] = (float)value;
            else
                ((double*)start)[index] = value;
        }
    }

    /// <summary>Where a number lies. A float's address need not be aligned as a double's.</summary>
    [MethodImpl(Hot.Inline)]
    public double* At(nint index) => isSingle ? (double*)((float*)start + index) : (double*)start + index;
}

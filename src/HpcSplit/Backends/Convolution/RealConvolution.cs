using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>A real value at each point of the caller's region, which can be convolved in place with an even kernel.</summary>
internal abstract class RealConvolution
{
    /// <summary>The kernel's transform, to be filled before use.</summary>
    public abstract FactorTable Kernel { get; }

    /// <summary>Which mode lies at an index of an axis of the kernel's region.</summary>
    public abstract int Mode(int axis, int index);

    /// <summary>The values along a stretch of a row, to read or to write.</summary>
    public abstract Block Values(in Stretch stretch);

    /// <summary>On a distributed grid the call is collective.</summary>
    public abstract void Convolve();
}

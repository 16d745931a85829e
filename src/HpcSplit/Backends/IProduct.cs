using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>The pointwise end of Hψ.</summary>
internal interface IProduct
{
    /// <summary>Takes Tψ along a stretch of a row in the caller's region, and may overwrite it.</summary>
    void Finish(in Stretch stretch, in Amplitudes kinetic, int worker);
}

using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>The sampler of a field that is linear in the coordinates.</summary>
internal interface ITilt
{
    /// <summary>False if the field is not finite. <see cref="Sampler.Read"/> then says where.</summary>
    bool IsFinite { get; }

    Ramp RampAlong(in Stretch stretch);
}

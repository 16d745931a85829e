using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>Sums that are taken over a state, one stretch at a time.</summary>
internal interface ITally
{
    /// <summary>Starts anew, for a pass in so many units of work.</summary>
    void Begin(int units);

    void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker);
}

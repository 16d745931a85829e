using HpcSplit.Simd;

namespace HpcSplit.Backends;

/// <summary>
/// Runs kick, drift, kick, … on a working copy of the state, as one <see cref="Enter"/>, any number of
/// <see cref="Turn"/>s and one <see cref="Leave"/>. Each drift is named twice, so that part of it may be done together
/// with the kick before and the rest with the kick after.
/// </summary>
internal abstract unsafe class Stages
{
    /// <summary>The region of the kick that follows this many drifts.</summary>
    public abstract int RegionAfter(int drifts);

    public abstract void Enter(StateView psi, Kick kick, Drift next);

    public abstract void Turn(Drift last, Kick kick, Drift next);

    /// <summary>Writes the caller's state only after the whole kick, so a field that throws leaves it as it was.</summary>
    public abstract void Leave(Drift last, Kick kick, StateView psi);
}

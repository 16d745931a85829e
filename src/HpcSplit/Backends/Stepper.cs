using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>A kinetic flow exp(τT), which factors by axis.</summary>
internal sealed class Drift(ModeTable[] axes)
{
    public readonly ModeTable[] Axes = axes;
}

/// <summary>
/// A back end. It keeps a working copy of the state, and runs kick, drift, kick, … as one <see cref="Enter"/>, any
/// number of <see cref="Turn"/>s and one <see cref="Leave"/>. Each drift is named twice, so that a back end may do part
/// of it together with the kick before and the rest with the kick after.
/// </summary>
internal abstract unsafe class Stepper : IDisposable
{
    /// <summary>Region 0 is the caller's state. The last is where momentum space is seen.</summary>
    public abstract Region[] Regions { get; }

    /// <summary>The planner's choices, in words.</summary>
    public abstract string Plan { get; }

    /// <summary>The region of the kick that follows this many drifts.</summary>
    public int RegionAfter(int drifts) => drifts % Regions.Length;

    /// <summary>Which Fourier mode <see cref="Measure"/> leaves at an index of an axis.</summary>
    public abstract int Mode(int axis, int index);

    /// <summary>Tabulates the product over the axes of factor(axis, mode). Factors must be even in the momentum.</summary>
    public abstract Drift Tabulate(Func<int, int, Complex> factor);

    public abstract void Enter(Complex* psi, Kick kick, Drift next);

    public abstract void Turn(Drift last, Kick kick, Drift next);

    /// <summary>Writes the caller's state only after the whole kick, so a field that throws leaves it as it was.</summary>
    public abstract void Leave(Drift last, Kick kick, Complex* psi);

    /// <summary>Shows the meter the state in position space, and then its unnormalised transform.</summary>
    public abstract void Measure(Complex* psi, Meter meter);

    public virtual void Dispose() { }
}

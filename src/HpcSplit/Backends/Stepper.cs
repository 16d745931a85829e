using HpcSplit.Grids;
using HpcSplit.Transforms;

namespace HpcSplit.Backends;

/// <summary>A function of momentum, as one table for each axis: a kinetic flow is their product, and T their sum.</summary>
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

    /// <summary>Room for a drift, whose every axis must be filled before it is used.</summary>
    public abstract Drift NewDrift();

    /// <summary>Sets the value of each mode of an axis, without allocating.</summary>
    public abstract void Fill(Drift drift, int axis, ReadOnlySpan<Complex> valuesByMode);

    public abstract void Enter(Complex* psi, Kick kick, Drift next);

    public abstract void Turn(Drift last, Kick kick, Drift next);

    /// <summary>Writes the caller's state only after the whole kick, so a field that throws leaves it as it was.</summary>
    public abstract void Leave(Drift last, Kick kick, Complex* psi);

    /// <summary>Shows one tally the state in position space, and the other its unnormalised transform.</summary>
    public abstract void Measure(Complex* psi, ITally position, ITally momentum);

    /// <summary>Shows the product Tψ, where T is the sum of the axes' real energies.</summary>
    public abstract void Multiply(Complex* psi, Drift energies, IProduct product);

    public virtual void Dispose() { }
}

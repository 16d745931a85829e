using HpcSplit.Propagation;

namespace HpcSplit;

// For a run that keeps the kernel's state between its outputs, and so applies the processor on the way in only once.
public sealed unsafe partial class Propagator
{
    /// <summary>The FFT pairs of the processor, or of its inverse; 0 without one. Each call of Advance runs both.</summary>
    public int ProcessorPairs => _schedule.ProcessorPairs;

    /// <summary>Writes the kernel's state that stands for a physical one at <see cref="Time"/>.</summary>
    internal void Preprocess(ReadOnlySpan<Complex> psi, Span<Complex> inner)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inner.Length, StateLength);
        using Claim claim = Begin(psi);
        fixed (Complex* physical = psi, state = inner)
            _schedule.GoIn(physical, state, Time);
    }

    /// <summary>Advances the kernel's state, and writes the physical state that it then stands for.</summary>
    internal void AdvanceKernel(Span<Complex> inner, Span<Complex> psi, long steps)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(inner.Length, StateLength);
        using Claim claim = Begin(psi);
        fixed (Complex* physical = psi, state = inner)
            _schedule.RunAndShow(state, physical, ClockStart, StepIndex, steps);
        StepIndex += steps;
    }
}

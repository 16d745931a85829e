using System.Runtime.CompilerServices;
using HpcSplit.Propagation;
using HpcSplit.Simd;

namespace HpcSplit;

// States in single precision. The overloads rank lower, so that a call with a collection expression stays a call for doubles.
public sealed unsafe partial class Propagator
{
    /// <summary>The precision in which the state is held and transformed.</summary>
    public Precision Precision => Options.Precision;

    /// <inheritdoc cref="Advance(Span{Complex}, long)"/>
    /// <exception cref="ArgumentException">The plan is not for <see cref="Precision.Single"/>.</exception>
    [OverloadResolutionPriority(-1)]
    [MethodImpl(Hot.Path)]
    public void Advance(Span<ComplexSingle> psi, long steps)
    {
        RequireSingle();
        fixed (ComplexSingle* state = psi)
            Advance(state, psi.Length, steps);
    }

    /// <inheritdoc cref="Measure(ReadOnlySpan{Complex})"/>
    /// <exception cref="ArgumentException">The plan is not for <see cref="Precision.Single"/>.</exception>
    [OverloadResolutionPriority(-1)]
    public Measurement Measure(ReadOnlySpan<ComplexSingle> psi) => MeasureInto(psi, []);

    /// <inheritdoc cref="Measure(ReadOnlySpan{Complex}, Span{double})"/>
    /// <exception cref="ArgumentException">The plan is not for <see cref="Precision.Single"/>.</exception>
    [OverloadResolutionPriority(-1)]
    public Measurement Measure(ReadOnlySpan<ComplexSingle> psi, Span<double> observables)
    {
        CheckRoom(observables);
        return MeasureInto(psi, observables);
    }

    [MethodImpl(Hot.Path)]
    private Measurement MeasureInto(ReadOnlySpan<ComplexSingle> psi, Span<double> observables)
    {
        RequireSingle();
        using Claim claim = Begin(psi.Length);
        fixed (ComplexSingle* state = psi)
            return _meter.Measure(state, Time, observables);
    }

    internal void RequireSingle()
    {
        if (Precision != Precision.Single)
            throw new ArgumentException("The state is in single precision, but the plan is in double. Plan with single precision.");
    }
}

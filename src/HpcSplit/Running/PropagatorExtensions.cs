using HpcSplit.Running;

namespace HpcSplit;

/// <summary>Whole runs on a <see cref="Propagator"/>.</summary>
public static class PropagatorExtensions
{
    /// <summary>
    /// Advances the state in place until <see cref="Propagator.StepIndex"/> is <paramref name="lastStep"/>, pausing for
    /// callbacks and cancellation. After a cancellation the same call continues the run, also on a new propagator
    /// whose step index was set: no callback is repeated or missed, and the fused back end gives the same bits.
    /// </summary>
    /// <remarks>
    /// The propagator is idle during a callback, which may measure with it but must not advance or dispose it. An
    /// exception from a callback reaches the caller, and leaves the state whole at the propagator's time. A run that
    /// blows up goes on with values that are not finite, unless a callback throws or cancels.
    /// </remarks>
    /// <exception cref="OperationCanceledException">The run was cancelled. The state is whole, at the propagator's time.</exception>
    public static void Run(this Propagator propagator, Span<Complex> psi, long lastStep, RunOptions options)
    {
        ArgumentNullException.ThrowIfNull(propagator);
        ArgumentNullException.ThrowIfNull(options);
        if (propagator.StepIndex < 0 || lastStep < propagator.StepIndex)
            throw new ArgumentOutOfRangeException(nameof(lastStep),
                $"A run cannot go from step {propagator.StepIndex} to step {lastStep}.");
        if (psi.Length != propagator.StateLength)
            throw new ArgumentException($"The state has {psi.Length} values, but the propagator needs {propagator.StateLength}.",
                nameof(psi));

        // The propagator is the caller's, so the integrator is not disposed.
        new FixedSteps(propagator, lastStep, options, keepsKernel: false).Run(psi, options);
    }
}

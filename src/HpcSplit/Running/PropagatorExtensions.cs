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
            throw new ArgumentOutOfRangeException(nameof(lastStep), $"A run cannot go from step {propagator.StepIndex} to step {lastStep}.");
        if (psi.Length != propagator.StateLength)
            throw new ArgumentException($"The state has {psi.Length} values, but the propagator needs {propagator.StateLength}.", nameof(psi));
        Timetable timetable = propagator.TimetableOf(lastStep, options);
        double[] observables = new double[propagator.Options.Observables.Count];

        // A stop between step 0's callbacks and the first stretch would repeat them on continuing.
        options.Cancellation.ThrowIfCancellationRequested();
        if (propagator.StepIndex == 0)
            Visit(propagator, psi, timetable, options, observables);
        while (propagator.StepIndex < lastStep)
        {
            propagator.Advance(psi, timetable.After(propagator.StepIndex) - propagator.StepIndex);
            Visit(propagator, psi, timetable, options, observables);
            options.OnProgress?.Invoke((double)propagator.StepIndex / lastStep);
            if (propagator.StepIndex < lastStep)
                options.Cancellation.ThrowIfCancellationRequested();
        }
    }

    internal static Timetable TimetableOf(this Propagator propagator, long lastStep, RunOptions options) =>
        new(lastStep, options, propagator.Scheme.Stages, propagator.Hamiltonian.Levels * propagator.Hamiltonian.Grid.Points);

    private static void Visit(Propagator propagator, ReadOnlySpan<Complex> psi, Timetable timetable, RunOptions options, double[] observables)
    {
        long step = propagator.StepIndex, sample = timetable.Samples.IndexAt(step), snapshot = timetable.Snapshots.IndexAt(step);
        if (options.OnSample is not null && timetable.Samples[sample] == step)
        {
            Measurement measurement = propagator.Measure(psi, observables);
            options.OnSample(new Sample { Index = sample, Time = propagator.Time, Measurement = measurement, Observables = observables, State = psi });
        }
        if (options.Snapshots > 0 && timetable.Snapshots[snapshot] == step)
            options.OnSnapshot?.Invoke(new Snapshot { Index = snapshot, Time = propagator.Time, State = psi });
    }
}

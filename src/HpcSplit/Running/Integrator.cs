namespace HpcSplit.Running;

/// <summary>
/// How a state gets from the start of a leg to its end, one pause at a time. The pauses follow from the problem alone,
/// never from the clock or the threads, so an integrator that is made again at a pause goes on with the same bits.
/// </summary>
/// <param name="propagator">The plan that it steps or applies H with, which it owns.</param>
internal abstract class Integrator(Propagator propagator) : IDisposable
{
    /// <summary>Measures a state at <see cref="Time"/>. It is idle at a pause, but only the integrator may move its clock.</summary>
    public Propagator Propagator { get; } = propagator;

    /// <summary>The name of the scheme, or "chebyshev" or "exact".</summary>
    public virtual string Method => Propagator.Scheme.Name;

    /// <summary>Why the method was chosen, in a sentence; null where it was named, or the leg was resumed.</summary>
    public virtual string? Reason => null;

    public abstract double Time { get; }

    /// <summary>The share of the leg that lies behind: 0 before the first step, and 1 at the end and only there.</summary>
    public abstract double Progress { get; }

    public bool IsDone => Progress == 1;

    /// <summary>The index of the sample that falls on this pause, if one does.</summary>
    public abstract long? Sample { get; }

    /// <summary>The index of the snapshot that falls on this pause, if one does.</summary>
    public abstract long? Snapshot { get; }

    public abstract Outputs Outputs { get; }

    public abstract Effort Effort { get; }

    /// <summary>The estimated L² error that the leg has added so far; null without a tolerance.</summary>
    public virtual double? Error => null;

    /// <summary>What a checkpoint keeps beside the state; null where the count of steps says it all.</summary>
    public virtual Bookmark? Bookmark => null;

    /// <summary>A second state that a checkpoint keeps, and puts back into a resumed integrator; null for most.</summary>
    public virtual Complex[]? Companion => null;

    /// <summary>Whether the error has outgrown the tolerance, so that the leg must start again. See <see cref="Rewind"/>.</summary>
    public virtual bool MustRewind => false;

    /// <summary>Advances the state in place to the next pause. Collective.</summary>
    public abstract void Advance(Span<Complex> psi);

    /// <summary>Goes back to the start, to run with smaller steps. The caller has written the leg's first state again.</summary>
    public virtual void Rewind(ReadOnlySpan<Complex> psi) => throw new InvalidOperationException("Only adaptive steps start again.");

    /// <summary>Advances until <see cref="IsDone"/> or <see cref="MustRewind"/>, with the callbacks at each pause.</summary>
    /// <exception cref="OperationCanceledException">The state is whole, at <see cref="Time"/>.</exception>
    public void Run(Span<Complex> psi, RunOptions options)
    {
        double[] observables = Depart(psi, options);
        while (!IsDone)
        {
            Advance(psi);
            if (MustRewind)
                return;
            Arrive(psi, options, observables);
        }
    }

    /// <summary>
    /// <see cref="Run"/>, which stops before each advance. The caller may then do that advance, through a <see cref="Lockstep"/>.
    /// </summary>
    public IEnumerable<Pause> Pauses(Complex[] psi, RunOptions options)
    {
        double[] observables = Depart(psi, options);
        while (!IsDone)
        {
            long stepIndex = Propagator.StepIndex;
            yield return new Pause(this, psi);
            if (Propagator.StepIndex == stepIndex)
                Advance(psi);
            if (MustRewind)
                yield break;
            Arrive(psi, options, observables);
        }
    }

    /// <summary>Runs, and again from <paramref name="start"/> for as long as it must rewind.</summary>
    public void RunToEnd(Span<Complex> psi, ReadOnlySpan<Complex> start, RunOptions options)
    {
        Run(psi, options);
        while (MustRewind)
        {
            start.CopyTo(psi);
            Rewind(psi);
            Run(psi, options);
        }
    }

    public virtual void Dispose() => Propagator.Dispose();

    /// <summary>The start's callbacks, unless the leg is past it. Returns room for the observables.</summary>
    private double[] Depart(ReadOnlySpan<Complex> psi, RunOptions options)
    {
        double[] observables = new double[Propagator.Options.Observables.Count];

        // A stop between the start's callbacks and the first steps would repeat them on continuing.
        options.Cancellation.ThrowIfCancellationRequested();
        if (Effort.StepsDone == 0)
            Visit(psi, options, observables);
        return observables;
    }

    private void Arrive(ReadOnlySpan<Complex> psi, RunOptions options, double[] observables)
    {
        Visit(psi, options, observables);
        options.OnProgress?.Invoke(Progress);
        if (!IsDone)
            options.Cancellation.ThrowIfCancellationRequested();
    }

    private void Visit(ReadOnlySpan<Complex> psi, RunOptions options, double[] observables)
    {
        if (options.OnSample is not null && Sample is long sample)
        {
            Measurement measurement = Propagator.Measure(psi, observables);
            options.OnSample(new Sample { Index = sample, Time = Time, Measurement = measurement, Observables = observables, State = psi });
        }
        if (options.OnSnapshot is not null && Snapshot is long snapshot)
            options.OnSnapshot(new Snapshot { Index = snapshot, Time = Time, State = psi });
    }
}

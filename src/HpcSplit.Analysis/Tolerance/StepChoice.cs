namespace HpcSplit.Analysis;

/// <summary>The number of steps that keeps the L² error of the final state, from time stepping, within a tolerance.</summary>
public sealed class StepChoice
{
    internal StepChoice(long steps, double error, long fftPairs, string message) =>
        (Steps, Error, FftPairs, Message) = (steps, error, fftPairs, message);

    /// <summary>Whether the tolerance can be met. If not, <see cref="Message"/> says why.</summary>
    public bool Reached => Steps > 0;

    /// <summary>The number of steps, or 0 if the tolerance cannot be met.</summary>
    public long Steps { get; }

    /// <summary>The estimated error with <see cref="Steps"/>; if the tolerance cannot be met, the least error that was seen.</summary>
    public double Error { get; }

    /// <summary>The FFT pairs that the trial runs took.</summary>
    public long FftPairs { get; }

    /// <summary>The outcome in a sentence or two.</summary>
    public string Message { get; }

    /// <summary>
    /// Finds nearly the fewest steps by trial runs against a converged reference, so it takes several times as long as
    /// the run itself, and memory for three more states. It assumes no order of convergence, and is deterministic.
    /// <see cref="Evolution.Run"/> meets a tolerance at less cost, where the steps need not be equal.
    /// </summary>
    /// <param name="hamiltonian">The Hamiltonian.</param>
    /// <param name="scheme">The scheme that the run will use.</param>
    /// <param name="initial">The state at the start time, which is left as it is.</param>
    /// <param name="duration">The time to cover, which is negative to run backwards.</param>
    /// <param name="tolerance">The bound on √(Σ|ψ − exact|² dV) at the end, times the initial norm where that is below 1.</param>
    /// <param name="options">The options that the run will use, its start time among them.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static StepChoice ForTolerance(Hamiltonian hamiltonian, Scheme scheme, ReadOnlySpan<Complex> initial,
        double duration, double tolerance,
        PropagatorOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        if (initial.Length != hamiltonian.Levels * hamiltonian.Grid.Points)
            throw new ArgumentException($"The state has {initial.Length} values, "
                + $"but the Hamiltonian needs {hamiltonian.Levels * hamiltonian.Grid.Points}.", nameof(initial));
        Complex[] copy = initial.ToArray();
        return ForTolerance(hamiltonian, scheme, psi => copy.CopyTo(psi), duration, tolerance, options, null, 1, cancellation);
    }

    /// <summary>
    /// The same from a function that writes the initial state, with a count that is a multiple of
    /// <paramref name="multiple"/>.
    /// </summary>
    internal static StepChoice ForTolerance(Hamiltonian hamiltonian, Scheme scheme, Action<Span<Complex>> writeInitial,
        double duration, double tolerance,
        PropagatorOptions? options, Action<string>? progress, long multiple, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(scheme);
        if (!double.IsNormal(duration))
            throw new ArgumentException($"The duration must be finite and not zero, but is {duration}.", nameof(duration));
        if (!(tolerance > 0 && double.IsFinite(tolerance)))
            throw new ArgumentException($"The tolerance must be positive and finite, not {tolerance}.", nameof(tolerance));
        if (options?.Precision == Precision.Single)
            throw new ArgumentException("The search for a step needs double precision. Evolution.Run keeps a tolerance in single.");
        options = (options ?? new PropagatorOptions()) with { Observables = [] };
        Propagator.Check(hamiltonian, scheme, options);

        var trials = new TrialRuns(hamiltonian, writeInitial, duration, options, progress, cancellation);
        return new StepSearch(trials, scheme, tolerance, multiple).Run();
    }
}

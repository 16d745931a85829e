using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>Advances a state to a tolerance, with no step to choose.</summary>
public static class Evolution
{
    /// <summary>
    /// Advances the state in place from the start time of <see cref="EvolutionOptions.Propagator"/>. The result depends
    /// only on the problem, never on timing. It needs memory for up to seven more states, or on small grids up to 256 MiB.
    /// </summary>
    /// <param name="hamiltonian">The Hamiltonian.</param>
    /// <param name="psi">The state.</param>
    /// <param name="duration">The time to cover, which is negative to run backwards.</param>
    /// <param name="options">The tolerance, the method and the callbacks.</param>
    /// <exception cref="ArgumentException">The method or the scheme does not suit the Hamiltonian, or a value is unusable.</exception>
    /// <exception cref="ToleranceException">Rounding errors or chaos put the tolerance out of reach.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public static EvolutionResult Run(Hamiltonian hamiltonian, Span<Complex> psi, double duration, EvolutionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        options ??= new EvolutionOptions();
        double start = options.Propagator.StartTime;
        if (!double.IsNormal(duration) || start + duration == start)
            throw new ArgumentException($"The duration must be finite and change the time, but is {duration}.", nameof(duration));
        if (options.Run.SampleEvery > 0)
            throw new ArgumentException("Steps are not known in advance, so give Samples in place of SampleEvery.", nameof(options));
        var leg = new Leg
        {
            Hamiltonian = hamiltonian,
            Start = start,
            End = start + duration,
            Stepping = new Stepping { Method = options.Method, Scheme = options.Scheme, Tolerance = options.Tolerance },
            Sampling = options.Run,
            Engine = options.Propagator,
        };

        using Integrator integrator = leg.Begin(psi);
        Complex[] first = integrator.Effort.Stages > 0 ? psi.ToArray() : [];
        integrator.Run(psi, options.Run);
        while (integrator.MustRewind)
        {
            first.CopyTo(psi);
            integrator.Rewind(psi);
            integrator.Run(psi, options.Run);
        }
        return new EvolutionResult(integrator);
    }
}

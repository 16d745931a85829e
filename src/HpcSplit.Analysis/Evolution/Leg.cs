using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>
/// One Hamiltonian over one interval of time, and how to step through it. A run is a leg, or several in a row, of which
/// each begins with the state that the last one left. Immutable; with several processes, its methods are collective.
/// </summary>
internal sealed record Leg
{
    public required Hamiltonian Hamiltonian { get; init; }

    public required double Start { get; init; }

    public required double End { get; init; }

    public required Stepping Stepping { get; init; }

    /// <summary>The counts of samples and snapshots. Its cancellation also stops the probes of <see cref="Begin"/>.</summary>
    public RunOptions Sampling { get; init; } = new();

    /// <summary>The start time is the leg's own, whatever these say.</summary>
    public PropagatorOptions Engine { get; init; } = new();

    /// <summary>Plans a propagator, which for a distributed grid holds this process's rows.</summary>
    public Func<Hamiltonian, Scheme, double, PropagatorOptions, Propagator> Planner { get; init; } =
        (hamiltonian, scheme, step, options) => new Propagator(hamiltonian, scheme, step, options);

    /// <summary>Is told what is being tried while a method is chosen.</summary>
    public Action<string>? OnProbe { get; init; }

    public double Duration => End - Start;

    /// <summary>An integrator at the start of the leg. The state is only read.</summary>
    /// <exception cref="ToleranceException">Rounding errors are larger than the tolerance.</exception>
    public Integrator Begin(ReadOnlySpan<Complex> psi) => Stepping.Steps is long steps ? Resume(steps, 0) : MethodChoice.Begin(this, psi);

    /// <summary>An integrator with fixed steps, of which some have been taken.</summary>
    public Integrator Resume(long steps, long stepsDone)
    {
        Propagator propagator = Plan(Stepping.Scheme, Duration / steps);
        propagator.StepIndex = stepsDone;
        return new FixedSteps(propagator, steps, Sampling);
    }

    /// <summary>An integrator at the pause where the bookmark was taken. The caller then fills its companion, if it has one.</summary>
    public Integrator Resume(Bookmark bookmark) => MethodChoice.Resume(this, bookmark);

    public Propagator Plan(Scheme scheme, double step) => Planner(Hamiltonian, scheme, step, Engine with { StartTime = Start });

    /// <summary>A plan for runs that are only compared with others, and so need none of the user's observables.</summary>
    public Propagator PlanWith(Scheme scheme, double step, IReadOnlyList<Observable> observables) =>
        Planner(Hamiltonian, scheme, step, Engine with { StartTime = Start, Observables = observables });
}

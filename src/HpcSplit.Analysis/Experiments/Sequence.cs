using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>
/// What is done to one state in turn: evolving, relaxing and applying formulas. Only evolving moves the clock.
/// Immutable.
/// </summary>
public sealed class Sequence
{
    /// <summary>The most entries.</summary>
    public const int MaxEntries = 5000;

    private readonly Hamiltonian _hamiltonian;
    private readonly Entry[] _entries;

    /// <summary>An empty sequence.</summary>
    /// <param name="hamiltonian">That of each entry that is not given its own.</param>
    public Sequence(Hamiltonian hamiltonian) : this(hamiltonian ?? throw new ArgumentNullException(nameof(hamiltonian)), []) { }

    private Sequence(Hamiltonian hamiltonian, Entry[] entries)
    {
        _hamiltonian = hamiltonian;
        _entries = entries;
    }

    private delegate void Operation(Span<Complex> psi, double t, EigenstateOptions options);

    /// <summary>The number of entries.</summary>
    public int Count => _entries.Length;

    /// <summary>Adds an evolution in equal steps, by default of <see cref="Scheme.Rkn4"/>.</summary>
    public Sequence Evolve(double duration, long steps, Hamiltonian? hamiltonian = null, Scheme? scheme = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(steps, 1);
        var stepping = new Stepping { Steps = steps, Scheme = scheme ?? Scheme.Rkn4 };
        Propagator.Check(Fitting(hamiltonian), stepping.Scheme, new PropagatorOptions());
        return With(Evolution(duration, stepping, hamiltonian));
    }

    /// <summary>Adds an evolution whose method and steps the engine chooses, so that it adds an L² error below the tolerance.</summary>
    public Sequence EvolveWithin(double duration, double tolerance, Hamiltonian? hamiltonian = null)
    {
        RequirePositive(tolerance, nameof(tolerance));
        return With(Evolution(duration, new Stepping { Tolerance = tolerance, Method = Method.Auto }, hamiltonian));
    }

    /// <summary>Adds a relaxation that keeps the norm: for so much imaginary time, or by default to convergence.</summary>
    public Sequence Relax(double? duration = null, Hamiltonian? hamiltonian = null)
    {
        RequirePositive(duration ?? 1, nameof(duration));
        Hamiltonian own = Fitting(hamiltonian);
        return With((psi, t, options) =>
        {
            if (Relaxation.Run(own, psi, duration, t, options).Failure is string failure)
                throw new ArithmeticException(failure);
        });
    }

    /// <summary>
    /// Adds a change of the state to a formula for each level, or one for all, such as "psi*tanh(x)". Nothing is
    /// normalised.
    /// </summary>
    /// <exception cref="FormulaException">A text is not a formula in the coordinates, t, psi and psi1, psi2 and so on.</exception>
    public Sequence Apply(params string[] formulas)
    {
        ArgumentNullException.ThrowIfNull(formulas);
        if (formulas.Length != 1 && formulas.Length != _hamiltonian.Levels)
            throw new ArgumentException(
                $"Give one formula for all levels, or one for each of the {_hamiltonian.Levels}.", nameof(formulas));
        var vocabulary = new Vocabulary(_hamiltonian.Grid.Rank, FormulaVariables.Positions | FormulaVariables.Time);
        var map = new StateMap(_hamiltonian.Grid, _hamiltonian.Levels,
            words => Formula.Parse(formulas[words.OwnLevel % formulas.Length], vocabulary with { States = words }));
        return With((psi, t, _) => map.Apply(psi, 0, t));
    }

    /// <summary>Adds any change of the state in place, such as noise from <see cref="Field.Noise"/>.</summary>
    public Sequence Change(Action<Span<Complex>> change)
    {
        ArgumentNullException.ThrowIfNull(change);
        return With((psi, _, _) => change(psi));
    }

    /// <summary>Runs the entries on the state, in place, and returns the time at the end.</summary>
    /// <param name="psi">The state.</param>
    /// <param name="options">Each evolution gives these samples, from 0 at its start. Progress is reported after each entry.</param>
    /// <param name="engine">The start time, the observables and how to plan.</param>
    /// <param name="first">The entries that the state has already been through, to continue from where progress was reported.</param>
    /// <exception cref="ArithmeticException">A relaxation has not converged.</exception>
    public double Run(Span<Complex> psi, RunOptions? options = null, PropagatorOptions? engine = null, int first = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(first);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(first, Count);
        long length = _hamiltonian.Levels * _hamiltonian.Grid.Points;
        if (psi.Length != length)
            throw new ArgumentException($"The state has {psi.Length} values, but the sequence needs {length}.", nameof(psi));
        options ??= new RunOptions();
        engine ??= new PropagatorOptions();
        RunOptions sampling = options with { OnProgress = null };
        var search = new EigenstateOptions { Propagator = engine, Cancellation = options.Cancellation };
        double t = _entries.Take(first).Aggregate(engine.StartTime, (clock, entry) => clock + entry.Duration);
        for (int done = first; done < Count; done++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            Entry entry = _entries[done];
            entry.Operation?.Invoke(psi, t, search);
            if (entry.Leg is Leg leg)
                Run(leg with { Start = t, End = t + entry.Duration, Engine = engine, Sampling = sampling }, psi);
            t += entry.Duration;
            options.OnProgress?.Invoke((done + 1.0) / Count);
        }
        return t;
    }

    private static void Run(Leg leg, Span<Complex> psi)
    {
        Complex[]? start = leg.Stepping.Steps is null ? psi.ToArray() : null;
        using Integrator integrator = leg.Begin(psi);
        integrator.RunToEnd(psi, start, leg.Sampling);
    }

    private static void RequirePositive(double value, string name)
    {
        if (!(value > 0 && double.IsFinite(value)))
            throw new ArgumentException($"The {name} must be positive and finite, not {value}.", name);
    }

    private Entry Evolution(double duration, Stepping stepping, Hamiltonian? hamiltonian) => duration != 0 && double.IsFinite(duration)
        ? new Entry(new Leg { Hamiltonian = Fitting(hamiltonian), Start = 0, End = duration, Stepping = stepping }, null)
        : throw new ArgumentException($"The duration must be finite and not zero, but is {duration}.", nameof(duration));

    private Hamiltonian Fitting(Hamiltonian? hamiltonian)
    {
        hamiltonian ??= _hamiltonian;
        return hamiltonian.Levels == _hamiltonian.Levels && hamiltonian.Grid.Axes.SequenceEqual(_hamiltonian.Grid.Axes)
            ? hamiltonian
            : throw new ArgumentException("All entries of a sequence need the same grid and levels.", nameof(hamiltonian));
    }

    private Sequence With(Operation operation) => With(new Entry(null, operation));

    private Sequence With(Entry entry) => Count < MaxEntries
        ? new Sequence(_hamiltonian, [.. _entries, entry])
        : throw new InvalidOperationException($"A sequence has at most {MaxEntries} entries.");

    private sealed record Entry(Leg? Leg, Operation? Operation)
    {
        public double Duration => Leg?.Duration ?? 0;
    }
}

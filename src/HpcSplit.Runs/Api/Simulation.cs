using System.Text;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>
/// A problem by the keys of a problem file, and all that the hpcsplit command does with one. Immutable, so threads can share it.
/// </summary>
/// <remarks>
/// The keys are checked together, each time that they are used. A fault in them, or in their data, is an
/// <see cref="InputException"/> that names its key.
/// </remarks>
public sealed class Simulation
{
    private readonly Draft _draft;

    /// <summary>A problem with no keys yet. Its data files are sought from the current folder.</summary>
    public Simulation() : this(Draft.Empty) { }

    private Simulation(Draft draft) => _draft = draft;

    /// <summary>The grid.</summary>
    public Grid Grid => field ??= _draft.ReadGrid();

    /// <summary>The equation of [system], with the values of [parameters].</summary>
    public Hamiltonian Hamiltonian => field ??= Read().Hamiltonian;

    internal bool HasPotential => _draft.Root.Child("system")["potential"] is not null;

    /// <summary>Reads a problem file. Its data files are sought beside it.</summary>
    public static Simulation Load(string path)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        return new(Draft.Parse(TextFile.Read(path, ProblemFile.MaxBytes), Path.GetFullPath(path)));
    }

    /// <summary>Reads the text of a problem file. Its data files are sought from the current folder.</summary>
    public static Simulation Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return new(Draft.Parse(TextFile.Decode(Encoding.UTF8.GetBytes(text), new Location(Location.Memory)), Location.Memory));
    }

    /// <summary>The problem with another value for a key or a whole section. One way to fix the step replaces any other.</summary>
    /// <param name="key">Dotted, with a number for a place in a list, from 1: "time.end", "sequence.2.duration".</param>
    /// <param name="value">
    /// A number, a bool, a formula or a name; a list or a dictionary of values; or an array of double or Complex, which is copied.
    /// Where the key takes a function, an array has the shape that its .npy file would have. Anywhere else it is a list.
    /// </param>
    public Simulation With(string key, object value) => Change(key, where => Values.Of(value, where));

    /// <summary>The problem with a flat array for a key, such as the state of an earlier result.</summary>
    /// <param name="key">As for <see cref="With"/>.</param>
    /// <param name="values">In C order. They are copied.</param>
    /// <param name="shape">Any axes of levels, and then the grid's.</param>
    public Simulation WithArray(string key, ReadOnlySpan<Complex> values, params int[] shape) => Shaped(key, values.ToArray(), shape);

    /// <inheritdoc cref="WithArray(string, ReadOnlySpan{Complex}, int[])"/>
    public Simulation WithArray(string key, ReadOnlySpan<double> values, params int[] shape) => Shaped(key, values.ToArray(), shape);

    /// <summary>The problem without a key or a section.</summary>
    public Simulation Without(string key) => Change(key, null);

    /// <summary>The problem with assignments as the command's --set takes them, such as "grid.points=[64, 64]".</summary>
    public Simulation Override(params IEnumerable<string> assignments)
    {
        ArgumentNullException.ThrowIfNull(assignments);
        return assignments.Aggregate(this, (simulation, assignment) => assignment.Split('=', 2) is [string key, string value]
            ? simulation.WithText(key, value.Trim() == "" ? null : value)
            : throw new InputException($"Expected section.key=value, such as time.end=100, but found {Wording.Quote(assignment)}."));
    }

    /// <summary>Runs the problem with its sequence and its sweep, in memory unless the options name a folder.</summary>
    /// <exception cref="DivergedException">The run, or every member of its sweep, has diverged.</exception>
    public RunResult Run(SimulationOptions? options = null) => Do(options ?? new(), (problem, given) => new RunVerb(problem, given).Run());

    /// <summary>Finds the lowest eigenstates, or the ground state of a condensate.</summary>
    /// <exception cref="DivergedException">The search has not converged.</exception>
    public GroundResult Ground(GroundOptions? options = null) => Do(options ?? new(), (problem, given) =>
    {
        var verb = new GroundVerb(problem, given);
        using OutputFolder? folder = given.Folder is null ? null : OutputFolder.Claim(given.Folder, given.Force);
        return verb.Run(folder);
    });

    /// <summary>Measures the errors from the step, the grid and the box, and advises settings.</summary>
    public CheckResult Check(CheckOptions? options = null) => Do(options ?? new(), CheckResult.Of);

    /// <summary>Says whether the scheme and the step stay bounded, and finds a step count that does.</summary>
    public StabilityResult Stability(StabilityOptions? options = null) =>
        Do(options ?? new(), (problem, given) => new StabilityVerb(problem, given).Run());

    /// <summary>Measures the errors of schemes against step, FFT pairs and seconds.</summary>
    public ConvergenceResult Study(StudyOptions? options = null) =>
        Do(options ?? new(), (problem, given) => new StudyVerb(problem, given).Run());

    /// <summary>A new copy of system.initial, scaled as a run would scale it.</summary>
    public Complex[] InitialState() => Do(new SimulationOptions(), InitialResult.Of).State ?? Read().NewInitial();

    /// <summary>Plans the equation, the scheme and the observables for a loop of your own. A sequence and a sweep play no part.</summary>
    /// <param name="step">By default the problem's own.</param>
    /// <param name="options">Its observables come after the problem's. The start time and the precision are the problem's.</param>
    /// <param name="adjustable">The parameters that <see cref="Propagator.SetParameter"/> can change.</param>
    public Propagator CreatePropagator(double? step = null, PropagatorOptions? options = null, IEnumerable<string>? adjustable = null) =>
        ProblemPlan.Create(Read(), step, options ?? new(), [.. adjustable?.Distinct() ?? []]);

    /// <summary>Sets a key to a value as --set spells it, or removes it for null.</summary>
    internal Simulation WithText(string key, string? value) =>
        Change(key, value is null ? null : where => Overrides.Value(value.Trim(), where));

    /// <summary>Does some work on the problem, and returns only a result that is whole.</summary>
    internal TResult Do<TOptions, TResult>(TOptions options, Func<Problem, TOptions, TResult> work)
        where TOptions : WorkOptions
        where TResult : Result
    {
        using var culture = new InvariantCulture();
        if (options is FolderOptions { Folder: string folder } && string.IsNullOrWhiteSpace(folder))
            throw Location.OfOption("folder").Error("The name is empty.");
        options.Cancellation.ThrowIfCancellationRequested();
        TResult result;
        try
        {
            result = work(Read(), options);
        }
        catch (ToleranceException failure)
        {
            throw new DivergedException(failure.Message, null, failure);
        }
        return result.Failure is not string message ? result
            : result.WasInterrupted ? throw new InterruptedException(message, result, options.Cancellation)
            : throw new DivergedException(message, result);
    }

    private Problem Read()
    {
        using var culture = new InvariantCulture();
        return _draft.Read();
    }

    private Simulation Shaped(string key, Array values, int[] shape)
    {
        ArgumentNullException.ThrowIfNull(shape);
        long[] lengths = shape.Length == 0 ? [values.Length] : Array.ConvertAll(shape, length => (long)length);
        bool fills = lengths.All(length => length >= 0) && lengths.Aggregate(1.0, (all, length) => all * length) == values.Length;
        return Change(key, where => fills
            ? Values.Of(new NumberArray(values, lengths), where)
            : throw where.Error($"{values.Length} values do not fill the shape {Wording.Shape(lengths)}."));
    }

    private Simulation Change(string key, Func<Location, Setting>? make)
    {
        ArgumentNullException.ThrowIfNull(key);
        return new(_draft.With(key, make));
    }
}

/// <summary>A cancellation that leaves the results so far.</summary>
internal sealed class InterruptedException(string message, Result result, CancellationToken token)
    : OperationCanceledException(message, token)
{
    public Result Result => result;
}

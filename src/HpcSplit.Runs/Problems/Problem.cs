using System.Globalization;
using System.Text;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>What a problem file describes, checked and with its overrides applied. Immutable.</summary>
internal sealed partial class Problem(Section root, InputFiles files, IReadOnlyDictionary<string, double> parameters)
{
    /// <summary>The name of the saved problem in a run folder.</summary>
    public const string FileName = "problem.toml";

    public required string Path { get; init; }

    public required Hamiltonian Hamiltonian { get; init; }

    /// <summary>rkn4 unless <see cref="NamesScheme"/>.</summary>
    public required Scheme Scheme { get; init; }

    public required double StartTime { get; init; }

    public required Precision Precision { get; init; }

    /// <summary>Null where the file names no system of units.</summary>
    public required UnitSystem? Units { get; init; }

    /// <summary>Σ|ψ|² dV, as one total or one for each level; null where the file gives none.</summary>
    public required IReadOnlyList<double>? Particles { get; init; }

    /// <summary>The symmetry of eigenstates. A run's initial state is taken as it is.</summary>
    public required Exchange Exchange { get; init; }

    public required OutputSettings Output { get; init; }

    public required IReadOnlyList<NamedObservable> Observables { get; init; }

    /// <summary>Choices made while reading that the user should hear of.</summary>
    public required IReadOnlyList<string> Notices { get; init; }

    public required InitialState? Initial { get; init; }

    public required TimeSettings? GivenTime { private get; init; }

    public required InputException? MissingTime { private get; init; }

    public Grid Grid => Hamiltonian.Grid;

    public int Levels => Hamiltonian.Levels;

    public long StateLength => Levels * Grid.Points;

    public long[] StateShape => Npy.StateShape(Grid, Levels);

    public IReadOnlyDictionary<string, double> Parameters => parameters;

    public bool NamesScheme => root.Child("time")["scheme"] is not null && MethodReader.Named(root.Child("time")) is null;

    public bool HasTime => GivenTime is not null;

    /// <summary>Throws an <see cref="InputException"/> that names the missing key unless <see cref="HasTime"/>.</summary>
    public TimeSettings Time => GivenTime ?? throw (HasSequence
        ? root[TomlReader.Repeated]!.Error("This command takes one evolution, with a time.end. Only `run` and `ground` take a sequence.")
        : MissingTime!);

    /// <summary>The states that a run holds beside its plan. Adaptive steps count their second plan as two.</summary>
    public int States =>
        GivenTime is not { Steps: null } time ? 1 : time.Method is Analysis.Method.Chebyshev or Analysis.Method.Exact ? 3 : 8;

    public bool HasInitial => Initial is not null;

    public bool Normalize => Initial?.Normalize ?? true;

    public IReadOnlyList<Field> InitialParts => Initial?.Parts ?? [];

    /// <summary>The norm that the initial state had when it was last written, if only the default has scaled it to 1.</summary>
    public double? WrittenNorm => (root.Child("system")["normalize"] ?? root.Child("system")["particles"]) is null
        ? Initial?.WrittenNorm
        : null;

    /// <summary>The full paths of the data files. Planning and <see cref="WriteInitial(Span{Complex})"/> read them.</summary>
    public IReadOnlyList<string> InputPaths => files.Paths;

    /// <summary>The problem as TOML, naming the copies of its data files that <see cref="Save"/> makes.</summary>
    public string Text =>
        TomlText.Document(root, setting => files.CopyOf(setting) is string copy ? TomlText.Quoted(copy) : null, ProblemFile.MaxBytes);

    /// <summary>Everything that decides a run's results, key by key, in a form that spelling and layout do not change.</summary>
    public IReadOnlyDictionary<string, string> Description => field ??= ProblemDescription.Of(this, root, files);

    public InitialState RequiredInitial => Initial ?? throw root.Child("system").Missing("initial", "\"exp(-x^2/2)\"");

    /// <summary>A clause for each way in which this problem is not the one described. Empty if it is the same.</summary>
    public IReadOnlyList<string> Differences(IReadOnlyDictionary<string, string> earlier) =>
        ProblemDescription.Differences(earlier, Description);

    /// <summary>Writes the problem and its data files into a run folder, from where it can be loaded again.</summary>
    public void Save(string folder)
    {
        files.CopyTo(folder);
        AtomicFile.Write(System.IO.Path.Combine(folder, FileName), Text);
    }

    /// <summary>Refuses a problem whose saved copy could not be loaded again, which only a program can make.</summary>
    public void CheckSavable()
    {
        if (Encoding.UTF8.GetByteCount(Text) > ProblemFile.MaxBytes)
        {
            string most = Wording.Bytes(ProblemFile.MaxBytes);
            throw Location.OfOption("folder").Error($"A folder keeps the problem as a file of at most {most}, "
                + "and this one is longer. Give a long sweep as { from, to, count }, or run it in memory.");
        }
    }

    public Complex[] NewInitial()
    {
        _ = RequiredInitial;
        var psi = new Complex[StateLength];
        WriteInitial(psi);
        return psi;
    }

    public void WriteInitial(Span<Complex> psi) => WriteInitial(psi, 0, Grid.Axes[0].Points, norm => [norm]);

    /// <summary>
    /// Writes a range of rows of the first axis, one level after the other. <paramref name="gather"/> is called equally
    /// often by all processes, even after a fault, and returns the argument of every process in a fixed order.
    /// </summary>
    public void WriteInitial(Span<Complex> rows, int first, int count, Func<double, double[]> gather) =>
        RequiredInitial.Write(rows, first, count, gather);

    /// <summary>Adds the start time, the precision, and the observables with any others after them.</summary>
    public PropagatorOptions Configure(PropagatorOptions options, IReadOnlyList<Observable>? others = null)
    {
        var observables = new Observable[Observables.Count];
        for (int i = 0; i < observables.Length; i++)
            observables[i] = Observables[i].Observable;
        return options with { StartTime = StartTime, Precision = Precision, Observables = [.. observables, .. others ?? []] };
    }

    /// <summary>Adds the start time alone, since an analysis measures no observables and needs double precision.</summary>
    public PropagatorOptions ForAnalysis(PropagatorOptions options) => options with { StartTime = StartTime };

    /// <summary>
    /// Refuses what the engine would refuse, and a plan that would not fit in memory beside so many states. It allocates
    /// nothing large.
    /// </summary>
    /// <returns>The options, with a table budget that fits.</returns>
    public PropagatorOptions Check(PropagatorOptions options, int states = 1, Scheme? scheme = null)
    {
        scheme ??= Scheme;
        try
        {
            Propagator.Check(Hamiltonian, scheme, Configure(options));
        }
        catch (ArgumentException refusal)
        {
            throw Explain(refusal);
        }
        double held = (double)MemoryLimit.BytesPerValue * StateLength * states;
        double Bytes(PropagatorOptions tried) => held + Propagator.EstimateBytes(Hamiltonian, scheme, Configure(tried));
        options = MemoryLimit.Fit(options, Bytes);
        MemoryLimit.Check(Bytes(options), "This run", Locate("grid", "points"));
        return options;
    }

    /// <summary>The engine's refusal as an error at the key that caused it.</summary>
    public InputException Explain(ArgumentException refusal)
    {
        string cause = Wording.Cause(refusal);
        Location? term = Blame.SettingOf(refusal, root.Child("system"))?.Where;
        if (refusal is FieldValueException { FieldName: string name })
        {
            if (name.Split(' ') is not ["observable", string number])
                return (term ?? Locate("system", name)).Error(cause, refusal);
            Section.Entry observable = root.Child("observables").Entries[int.Parse(number, CultureInfo.InvariantCulture)];
            return observable.Setting.Error(cause.Replace(name, "observable", StringComparison.Ordinal), refusal);
        }
        Location where = cause.StartsWith($"The scheme {Scheme.Name} ", StringComparison.Ordinal) ? Locate("time", "scheme")
            : cause.Contains("no absorber", StringComparison.Ordinal) ? term ?? Locate("system", "potential")
            : term ?? new Location(Path);
        return where.Error(cause, refusal);
    }

    /// <summary>Does work that the engine may refuse.</summary>
    public T Explained<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (ArgumentException refusal)
        {
            throw Explain(refusal);
        }
    }

    /// <summary>Where a key is given, or where it would be.</summary>
    public Location Locate(string section, string key) => root.Child(section)[key]?.Where ?? new Location(Path, 0, $"{section}.{key}");
}

using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>One call of a verb by its name, as hpcsplit_call in native/hpcsplit.h describes it.</summary>
/// <param name="Simulation">Null for the verbs that take no problem.</param>
/// <param name="Options">A TOML table, or null.</param>
internal sealed record Call(Simulation? Simulation, string? Options)
{
    private static readonly string[] Verbs = ["run", "read", "ground", "check", "stability", "study", "schemes", "initial"];

    public Action<string, double>? OnProgress { get; init; }

    public CancellationToken Cancellation { get; init; }

    private Simulation Described => Simulation ?? throw new InputException("This verb needs a description of a problem.");

    /// <summary>Throws as the methods of <see cref="Runs.Simulation"/> do.</summary>
    public Answer Do(string verb) => verb switch
    {
        "run" => Answer.Of(Run()),
        "read" => Answer.Of(Read()),
        "ground" => Answer.Of(Ground()),
        "check" => Answer.Of(Check()),
        "stability" => Answer.Of(Stability()),
        "study" => Answer.Of(Study()),
        "schemes" => Schemes(),
        "initial" => Answer.Of(Initial()),
        _ => throw new InputException($"There is no verb {Wording.Quote(verb)}. The verbs are {Wording.List(Verbs)}."),
    };

    /// <summary>A propagator, and the parameters that it can change.</summary>
    public Propagator Plan(out string[] adjustable)
    {
        var table = new OptionTable(Options, ["step", "adjustable"]);
        adjustable = table.List("adjustable")?.Select(name => name.AsText("a parameter's name in quotes")).Distinct().ToArray() ?? [];
        double? step = table.Real("step");
        return step == 0
            ? throw table["step"]!.Expected("a number other than 0")
            : Described.CreatePropagator(step, table.Engine(usualThreads: 1), adjustable);
    }

    private T Attach<T>(T options, OptionTable table) where T : WorkOptions =>
        options with { Engine = table.Engine(options.Engine.Threads), OnProgress = OnProgress, Cancellation = Cancellation };

    private RunResult Run()
    {
        var table = new OptionTable(Options, ["folder", "resume", "force"]);
        var options = new SimulationOptions { Folder = table.Text("folder"), Resume = table.Flag("resume"), Force = table.Flag("force") };
        return Described.Run(Attach(options, table));
    }

    private RunResult Read()
    {
        Setting folder = new OptionTable(Options, ["folder"], hasEngine: false).Required("folder", "\"runs/quartic\"");
        return folder.Value is string { Length: > 0 } path ? RunResult.Read(path) : throw folder.Expected("a folder's name in quotes");
    }

    private GroundResult Ground()
    {
        var table = new OptionTable(Options, ["states", "residual", "max_steps", "scheme", "folder", "force"]);
        var options = new GroundOptions
        {
            States = (int)(table.Count("states", 1, int.MaxValue) ?? 1),
            Residual = table.Positive("residual"),
            MaxSteps = table.Count("max_steps", 1, TimeSettings.MaxSteps),
            Scheme = OneScheme(table, "scheme", checkSums: true),
            Folder = table.Text("folder"),
            Force = table.Flag("force"),
        };
        return Described.Ground(Attach(options, table));
    }

    private CheckResult Check()
    {
        var table = new OptionTable(Options, ["accuracy"]);
        var options = new CheckOptions();
        if (table.Real("accuracy") is double accuracy)
            options = table.At("accuracy", () => options with { Accuracy = accuracy });
        return Described.Check(Attach(options, table));
    }

    private StabilityResult Stability()
    {
        var table = new OptionTable(Options, ["scan", "range", "count"]);
        var options = new StabilityOptions { Scan = table.Flag("scan"), Count = (int?)table.Count("count", 2, StabilityOptions.MaxCount) };
        if (!options.Scan && (table["range"] ?? table["count"]) is Setting idle)
            throw idle.Error("This describes a scan. Add scan = true.");
        if (table.Real("range") is double range)
            options = table.At("range", () => options with { Range = range });
        return Described.Stability(Attach(options, table));
    }

    private ConvergenceResult Study()
    {
        var table = new OptionTable(Options, ["schemes", "steps", "fft_pairs"]);
        bool isAll = table["schemes"]?.Value is string word && Section.SameName(word, "all");
        var options = new StudyOptions
        {
            AllSchemes = isAll,
            Schemes = isAll ? null : table.Schemes("schemes"),
            Steps = table.Counts("steps"),
            FftPairs = table.Counts("fft_pairs"),
        };
        return Described.Study(Attach(options, table));
    }

    /// <summary>A grid alone is enough, since a program needs its points before it can give a potential on them.</summary>
    private InitialResult Initial() => (Described.HasPotential ? Described : Described.With("system.potential", 0))
        .Do(Attach(new SimulationOptions(), new OptionTable(Options, [])), InitialResult.Of);

    private Answer Schemes() =>
        Answer.Of(OneScheme(new OptionTable(Options, ["name"], hasEngine: false), "name", checkSums: false) is Scheme one
            ? SchemeReport.Json(one, new SchemeAnalysis(one))
            : SchemeReport.List(Scheme.All.Select(scheme => (scheme, new SchemeAnalysis(scheme)))));

    private static Scheme? OneScheme(OptionTable table, string name, bool checkSums) => table.Schemes(name, checkSums) switch
    {
        null => null,
        [Scheme scheme] => scheme,
        _ => throw table[name]!.Expected("one scheme"),
    };
}

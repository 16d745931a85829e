namespace HpcSplit.Runs;

/// <summary>The options of a call from C, which are a TOML table. A fault names its option, as one in a problem names its key.</summary>
internal sealed class OptionTable
{
    private static readonly string[] OfEngine = ["threads", "backend", "table_budget", "wisdom", "planning_limit"];

    private readonly Section _table;
    private readonly Scope _scope;

    /// <param name="text">An inline table, with or without its braces.</param>
    /// <param name="names">The options that the verb takes.</param>
    /// <param name="hasEngine">Whether it takes those of the engine too.</param>
    public OptionTable(string? text, string[] names, bool hasEngine = true)
    {
        var where = new Location(Location.Memory, 0, "options");
        var none = new Section(where);
        text = text?.Trim() ?? "";
        string braced = text.StartsWith('{') ? text : $"{{ {text} }}";
        _table = text == "" ? none : TomlReader.ReadValue(braced, where).AsSection("a table");
        _table.Allow([.. names, .. hasEngine ? OfEngine : []]);
        _scope = new Scope(none, none, 1);
    }

    public Setting? this[string name] => _table[name];

    public Setting Required(string name, string example) => _table.Required(name, example);

    public bool Flag(string name) => _table[name]?.AsFlag() ?? false;

    public string? Text(string name) => _table[name]?.AsText("a text in quotes");

    public double? Real(string name) => _table[name] is Setting setting ? _scope.Real(setting) : null;

    public double? Positive(string name) => _table[name] is Setting setting ? _scope.Positive(setting) : null;

    public long? Count(string name, long least, long most) => _table[name] is Setting setting ? _scope.Count(setting, least, most) : null;

    /// <summary>One value stands for a list of it.</summary>
    public Setting[]? List(string name) => _table[name] is Setting setting ? setting.Value as Setting[] ?? [setting] : null;

    public long[]? Counts(string name) => List(name)?.Select(item => _scope.Count(item, 1, TimeSettings.MaxSteps)).ToArray();

    /// <summary>Names or tables of coefficients, each as the command takes one.</summary>
    public Scheme[]? Schemes(string name, bool checkSums = true) => List(name)?.SelectMany(item => At(name, () => checkSums
        ? SchemeArgument.ReadList(Spelling(item))
        : [SchemeArgument.Read(Spelling(item), checkSums: false)])).ToArray();

    /// <summary>Uses an option's value, and places a refusal of it there.</summary>
    public T At<T>(string name, Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception refusal) when (refusal is ArgumentException or InputException { Where: not { File: Location.Memory } })
        {
            throw _table[name]!.Error(refusal is ArgumentException argument ? Wording.Cause(argument) : refusal.Message, refusal);
        }
    }

    public PropagatorOptions Engine(int usualThreads)
    {
        var engine = new PropagatorOptions
        {
            Threads = (int)(Count("threads", 1, WorkOptions.MaxThreads) ?? usualThreads),
            Backend = _table["backend"]?.AsChoice("auto", "fused", "fftw") switch
            {
                "fused" => Backend.Fused,
                "fftw" => Backend.Fftw,
                _ => Backend.Auto,
            },
            GivenTableBudget = Count("table_budget", 0, 1L << 60),
            FftwWisdomFile = Text("wisdom"),
        };
        return Real("planning_limit") switch
        {
            null => engine,
            >= 0 and <= WorkOptions.MaxPlanningSeconds and double seconds =>
                engine with { FftwPlanningLimit = TimeSpan.FromSeconds(seconds) },
            _ => throw _table["planning_limit"]!.Expected($"seconds from 0 to {WorkOptions.MaxPlanningSeconds}"),
        };
    }

    private static string Spelling(Setting scheme) => scheme.Value switch
    {
        string text => text,
        Section => TomlText.Inline(scheme),
        _ => throw scheme.Expected("a scheme's name, or a table of its coefficients"),
    };
}

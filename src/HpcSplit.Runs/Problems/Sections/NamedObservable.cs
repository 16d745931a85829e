namespace HpcSplit.Runs;

/// <summary>An observable and its column's name, which is a plain identifier and so is safe in CSV, JSON and HDF5.</summary>
internal sealed record NamedObservable(string Name, Observable Observable)
{
    public const int MaxNameLength = 64;

    /// <summary>The columns that a series can have besides the observables.</summary>
    private static readonly string[] BuiltIn =
    [
        "t", "norm", "energy", "kinetic", "potential", "norm_error", "energy_error",
        "absorbed", "population_1", "population_2", "autocorrelation_re", "autocorrelation_im",
    ];

    public static NamedObservable[] Read(Section observables, int levels, SourceReader sources, PointChecks checks)
    {
        var all = new NamedObservable[observables.Entries.Count];
        for (int i = 0; i < all.Length; i++)
        {
            (string name, Setting setting) = observables.Entries[i];
            CheckName(name, setting, levels);
            Source source = sources.One(setting, momenta: true);
            if (source is FormulaSource { Formula.Mixed: Observable mixed })
            {
                all[i] = new NamedObservable(name, mixed);
                continue;
            }
            Field values = checks.Real(source, "An observable", "Measure its real and imaginary parts as two observables.");
            all[i] = new NamedObservable(name, source.UsesMomenta ? Observable.OfMomentum(values) : Observable.OfPosition(values));
        }
        return all;
    }

    /// <summary>Notices for what was probably meant as one of the newer keys, but is a valid observable too.</summary>
    public static IEnumerable<string> Strays(Section observables)
    {
        foreach ((string name, Setting setting) in observables.Entries)
        {
            if (setting.Value is Numeral && Schema.SectionOf(name) is string home)
                yield return $"{setting.Where}: This is measured as an observable. Does the key belong under [{home}]?";
        }
    }

    /// <summary>The columns with the population of each level. One level has none.</summary>
    public static string[] Populations(int levels)
    {
        string[] columns = new string[levels == 1 ? 0 : levels];
        for (int level = 0; level < columns.Length; level++)
            columns[level] = $"population_{level + 1}";
        return columns;
    }

    public static bool IsName(string name) =>
        name.Length is > 0 and <= MaxNameLength && char.IsLetter(name[0]) && name.All(c => char.IsLetterOrDigit(c) || c == '_');

    private static void CheckName(string name, Setting setting, int levels)
    {
        if (!IsName(name))
            throw setting.Error("An observable's name heads a column, so it must be a letter followed by letters, "
                + $"digits and _, at most {MaxNameLength} in all.");

        // T is the physicist's name for the kinetic energy, and nobody takes it for t.
        if (name != "T" && Array.Find([.. BuiltIn, .. Populations(levels)], column => Section.SameName(column, name)) is string taken)
            throw setting.Error($"The series has a column '{taken}' of its own. Choose another name.");

        // A key that is added at the end of a file lands in this section.
        if (setting.Value is not string && Schema.IsFirstKey(name))
            throw setting.Error($"This is no formula. Does the key belong under [{Schema.SectionOf(name)}]?");
    }
}

using System.Globalization;
using HpcSplit.Analysis;
using HpcSplit.Schemes;

namespace HpcSplit.Runs;

/// <summary>
/// A problem as keys and canonical values, with data files by their SHA-256. Checkpoints store it, so the spelling
/// of a value must never change, and a new key must be absent where it has its default.
/// </summary>
internal static class ProblemDescription
{
    private const string Hash = "sha256:";

    /// <summary>The keys of [system] that are described by their text.</summary>
    private static readonly string[] Functions =
        ["potential", "initial", "absorber", "gradient", "gain", "kinetic", "nonlinear", "nonlocal"];

    public static Dictionary<string, string> Of(Problem problem, Section root, InputFiles files)
    {
        Hamiltonian h = problem.Hamiltonian;
        Dictionary<string, string> keys = new()
        {
            ["grid.points"] = PerAxis(problem.Grid, axis => problem.Grid.Axes[axis].Points),
            ["grid.min"] = PerAxis(problem.Grid, axis => problem.Grid.Axes[axis].Min),
            ["grid.max"] = PerAxis(problem.Grid, axis => problem.Grid.Axes[axis].Max),
            ["system.mass"] = PerAxis(problem.Grid, axis => h.Masses[axis]),
            ["system.normalize"] = Flag(problem.Normalize),
            ["system.interaction"] = Number(h.Interaction),
            ["time.start"] = Number(problem.StartTime),
            ["time.scheme"] = Coefficients(problem.Scheme),
            ["output.samples"] = Number(problem.Output.Samples),
            ["output.snapshots"] = Number(problem.Output.Snapshots),
            ["output.autocorrelation"] = Flag(problem.Output.Autocorrelation),
            ["output.spectrum"] = Flag(problem.Output.Spectrum),
        };
        AddOptional(problem, keys);
        if (problem.HasTime)
        {
            keys["time.end"] = Number(problem.Time.End);
            keys[problem.Time.Steps is null ? "time.tolerance" : "time.steps"] = Number(problem.Time.Tolerance ?? problem.Time.Steps ?? 0);
            if (problem.Time.Method != Analysis.Method.Splitting)
                keys["time.scheme"] = MethodReader.Word(problem.Time.Method);
        }
        foreach ((string name, double value) in problem.Parameters)
            keys[$"parameters.{name}"] = Number(value);
        foreach (string name in h.InteractionMatrix is null ? Functions : [.. Functions, "interaction"])
        {
            if (root.Child("system")[name] is Setting setting)
                keys[$"system.{name}"] = Canonical(setting, files);
        }
        AddExperiment(problem, root, files, keys);

        List<string> columns = [];
        foreach ((string name, Setting setting) in root.Child("observables").Entries)
        {
            keys[$"observables.{name}"] = Canonical(setting, files);
            columns.Add(name);
        }
        keys["observables"] = $"[{string.Join(", ", columns)}]";
        return keys;
    }

    public static List<string> Differences(IReadOnlyDictionary<string, string> earlier, IReadOnlyDictionary<string, string> now)
    {
        List<string> differences = [];
        foreach (string key in earlier.Keys.Union(now.Keys).Order(StringComparer.Ordinal))
        {
            string? was = earlier.GetValueOrDefault(key), @is = now.GetValueOrDefault(key);
            if (was == @is)
                continue;

            // Two long values are shown from just before they part.
            int from = was is null || @is is null || Math.Max(was.Length, @is.Length) < 60
                ? 0
                : Math.Max(0, was.AsSpan().CommonPrefixLength(@is) - 20);
            string Show(string? value) =>
                value is null ? "not given" : (from > 0 ? "…" : "") + Wording.Printable(Wording.Short(value[from..]));
            differences.Add(was is not null && @is is not null && WithoutHashes(was) == WithoutHashes(@is)
                ? $"the file of {Wording.Printable(key)} has other contents"
                : $"{Wording.Printable(key)} was {Show(was)} and is now {Show(@is)}");
        }
        return differences;
    }

    private static void AddOptional(Problem problem, Dictionary<string, string> keys)
    {
        Hamiltonian h = problem.Hamiltonian;
        if (problem.Grid.Axes.Any(axis => !axis.IsPeriodic))
            keys["grid.boundary"] = OneOrList([.. problem.Grid.Axes.Select(axis => GridReader.NameOf(axis.Boundary))]);
        if (problem.Units is UnitSystem units)
            keys["system.units"] = units.Name;
        if (problem.Particles is { } particles)
            keys["system.particles"] = OneOrList([.. particles.Select(Number)]);
        if (problem.Exchange != Exchange.None)
            keys["system.exchange"] = problem.Exchange.ToString().ToLowerInvariant();
        if (problem.Precision == Precision.Single)
            keys["time.precision"] = "single";
        AddUnless("system.hbar", h.Hbar, usual: 1);
        AddUnless("system.rotation", h.Rotation, usual: 0);
        AddUnless("system.magnetic_field", h.MagneticField, usual: 0);
        AddUnless("system.cutoff", h.Cutoff, usual: double.PositiveInfinity);
        AddUnless("system.damping", h.Damping, usual: 0);
        AddUnless("system.chemical_potential", h.ChemicalPotential, usual: 0);
        AddUnless("system.seed", problem.Scope.Seed, usual: 0);

        void AddUnless(string key, double value, double usual)
        {
            if (value != usual)
                keys[key] = Number(value);
        }
    }

    private static string OneOrList(string[] values) => values.Length == 1 ? values[0] : $"[{string.Join(", ", values)}]";

    private static void AddExperiment(Problem problem, Section root, InputFiles files, Dictionary<string, string> keys)
    {
        if (problem.Sweep is { } sweep)
        {
            keys[SweepReader.Name] = $"[{string.Join(", ", sweep.Keys)}]";
            foreach ((string name, Setting values) in root.Child(SweepReader.Name).Entries)
                keys[$"{SweepReader.Name}.{name}"] = Canonical(values, files);
        }
        if (root[TomlReader.Repeated]?.Value is not Setting[] entries)
            return;
        keys["time"] = Canonical(new Setting(root.Where, root.Child("time")), files);
        for (int k = 0; k < entries.Length; k++)
            keys[$"{TomlReader.Repeated}.{k + 1}"] = Canonical(entries[k], files);
    }

    private static string WithoutHashes(string value) =>
        string.Concat(value.Split(Hash).Select((piece, i) => i == 0 ? piece : piece[Math.Min(64, piece.Length)..]));

    private static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);

    private static string Flag(bool value) => value ? "true" : "false";

    private static string PerAxis(Grid grid, Func<int, double> value)
    {
        var values = new string[grid.Rank];
        for (int axis = 0; axis < values.Length; axis++)
            values[axis] = Number(value(axis));
        return OneOrList(values);
    }

    private static string Coefficients(Scheme scheme)
    {
        static string List(IReadOnlyList<Complex> list) => $"[{string.Join(", ", list.Select(Scheme.Format))}]";
        static string Lists(Scheme flows) => $"{{ a = {List(flows.A)}, b = {List(flows.B)}, c = {List(flows.C)} }}";
        if (!scheme.Name.Contains("custom", StringComparison.Ordinal))
            return scheme.Name;
        string processor = scheme.GivenProcessor is { } given ? $" with {Lists(Scheme.OfFlows(given))}" : "";
        return scheme.IsProcessed ? $"processed({Lists(scheme)}){processor}" : Lists(scheme);
    }

    private static string Canonical(Setting setting, InputFiles files) => setting.Value switch
    {
        _ when files.HashOf(setting) is string hash => Hash + hash,
        Numeral number => Number(number.Value),
        bool flag => Flag(flag),
        Setting[] items => $"[{string.Join(", ", Array.ConvertAll(items, item => Canonical(item, files)))}]",
        Section file => $"{{ {string.Join(", ", Assignments(file, files).Order(StringComparer.Ordinal))} }}",
        _ => string.Concat(((string)setting.Value).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
    };

    private static IEnumerable<string> Assignments(Section table, InputFiles files) =>
        table.Entries.Select(entry => $"{entry.Name.ToLowerInvariant()} = {Canonical(entry.Setting, files)}");
}

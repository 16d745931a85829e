using System.Globalization;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Reads [sweep].</summary>
internal static class SweepReader
{
    public const string Name = "sweep", Seed = "seed";

    private const string Values = "a list such as [1, 2, 3], or { from = 0, to = 1, count = 11 }";

    private static readonly string[] OwnColumns = ["member", "diverged", "warnings"];

    /// <summary>
    /// Prepares the settings for reading. A key that --set gives one value is not swept, and a swept parameter that
    /// [parameters] lacks gets its first value there.
    /// </summary>
    public static void Complete(Section root)
    {
        Section sweep = root.Child(Name);
        foreach ((string key, Setting values) in sweep.Entries.ToArray())
        {
            bool isSeed = Section.SameName(key, Seed);
            Setting? single = isSeed ? root.Child("system")[Seed] : root.Child("parameters").Exactly(key);
            if (single is not null && Overrides.Gave(single) && !Overrides.Gave(values))
                sweep.Replace(values, null);
            else if (single is null && !isSeed)
                root.Detach("parameters").Add(key, new Setting(values.Where, First(values).Value));
        }
    }

    /// <summary>Null if nothing is swept.</summary>
    public static Sweep? Read(Problem problem, List<string> notices)
    {
        Section section = problem.Root.Child(Name);
        if (section.Entries.Count == 0)
            return null;
        HashSet<string> used = [.. problem.Scope.Used];
        var sweep = new Sweep();
        foreach ((string key, Setting setting) in section.Entries)
        {
            bool isSeed = Section.SameName(key, Seed);
            if (isSeed && problem.Parts.All(part => part.Scope.NoiseMentions == 0) && !used.Contains(Seed))
                throw setting.Error("No formula uses noise(), so all seeds would give the same run.");
            if (!isSeed && !used.Contains(key))
                throw Unused(key, setting, problem);
            try
            {
                sweep = Add(sweep, isSeed ? Seed : key, setting, problem.Scope);
            }
            catch (ArgumentException refusal)
            {
                throw setting.Error(Wording.Cause(refusal), refusal);
            }
            if (isSeed)
                CheckSeeds(sweep.ValuesOf(sweep.Keys.Count - 1), setting);
        }
        if (OwnColumns.Select(problem.Root.Child("observables").Exactly).FirstOrDefault(taken => taken is not null) is Setting observable)
            throw observable.Error("A sweep has a column of this name. Choose another.");
        if (problem.Output.Snapshots > 0 || problem.Output.Spectrum)
            notices.Add($"{section.Where}: A sweep keeps no snapshots and no spectrum. For those, run one member with --set.");
        return sweep;
    }

    public static Setting Number(double value, Location where) =>
        new(where, new Numeral(value, value.ToString(CultureInfo.InvariantCulture)));

    private static Setting First(Setting values) => values.Value switch
    {
        Setting[] and [Setting first, ..] => first,
        Section range => range.Required("from", "0"),
        _ => throw values.Expected(Values),
    };

    private static InputException Unused(string key, Setting setting, Problem problem)
    {
        string advice = Schema.SectionOf(key) is string home ? $" To sweep {home}.{key}, write it there as {key} = \"{key}\"."
            : Hints.Spelling.Nearest(key, problem.Parameters.Keys.Where(name => name != key)) is string nearest
                ? $" Did you mean '{nearest}'?"
            : "";
        return setting.Error($"No formula uses this parameter, so all its values would give the same run.{advice}");
    }

    private static Sweep Add(Sweep sweep, string key, Setting setting, Scope scope)
    {
        if (setting.Value is Setting[] items)
            return sweep.Over(key, Array.ConvertAll(items, scope.Real));
        Section range = setting.AsSection(Values);
        range.Allow(["from", "to", "count"]);
        double from = scope.Real(range.Required("from", "0"));
        double to = scope.Real(range.Required("to", "1"));

        // Seeds are whole numbers, so their count can go without saying.
        Setting count = range["count"] ?? (key == Seed ? Number(Math.Abs(to - from) + 1, range.Where) : range.Required("count", "11"));
        return sweep.Over(key, from, to, (int)scope.Count(count, from == to ? 1 : 2, Sweep.MaxMembers));
    }

    private static void CheckSeeds(IReadOnlyList<double> seeds, Setting setting)
    {
        double[] sorted = [.. seeds];
        Array.Sort(sorted);
        for (int k = 0; k < sorted.Length; k++)
        {
            if (sorted[k] is < 0 or > Scope.MaxSeed || !double.IsInteger(sorted[k]))
                throw setting.Error($"A seed is a whole number from 0 to {Scope.MaxSeed}, not {sorted[k]}.");
            if (k > 0 && sorted[k] == sorted[k - 1])
                throw setting.Error($"The seed {sorted[k]} is given twice, which would make the standard errors too small.");
        }
    }
}

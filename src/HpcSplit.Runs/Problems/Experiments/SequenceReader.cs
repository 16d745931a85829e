using HpcSplit.Analysis;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>Reads [[sequence]]. Each entry is read as the whole problem with the entry's keys in the place of its own.</summary>
internal sealed class SequenceReader(Problem whole, Reading reading)
{
    private const string Duration = "duration", Relax = "relax", Apply = "apply";

    private static readonly string[] Kinds = [Duration, Relax, Apply];
    private static readonly string[] Sections = ["parameters", "system", "time"];

    /// <summary>Keys that describe the start or the units, and so hold for all entries.</summary>
    private static readonly string[] OfTheWhole = ["initial", "normalize", "particles", "seed", "units", "hbar"];

    private readonly List<Episode> _episodes = [];
    private readonly HashSet<Episode> _withOwnTolerance = [];
    private List<Operation> _operations = [];
    private double _clock = whole.StartTime;

    /// <summary>The problems of the entries.</summary>
    public List<Problem> Parts { get; } = [];

    public Episode[] Read(Setting sequence)
    {
        Setting[] entries = sequence.AsList($"entries that each start with [[{TomlReader.Repeated}]]");
        if (entries.Length is 0 or > Sequence.MaxEntries)
            throw sequence.Error($"A sequence has 1 to {Sequence.MaxEntries} entries, not {entries.Length}.");
        if (whole.Root.Child("time")["end"] is Setting end)
            throw end.Error("A sequence ends with its last entry. Leave this key out, and give the entries a duration.");
        for (int k = 0; k < entries.Length; k++)
            Add(entries[k].AsSection("an entry"), k + 1);
        if (_operations.Count > 0 || _episodes.Count == 0)
            Close(new Episode(_operations.LastOrDefault()?.Problem ?? whole, _clock) { Entry = entries.Length, IsStill = true });
        if (whole.Output.Spectrum && _episodes is not [{ IsStill: false }])
            throw whole.Locate("output", "spectrum").Error("A spectrum needs one Hamiltonian, so only the last entry can have a duration.");
        return _episodes.Count == 1 ? [.. _episodes] : Divide();
    }

    private static string KindOf(Section entry)
    {
        entry.Allow([.. Kinds, .. Sections], key => Section.SameName(key, "end") ? $"Did you mean '{Duration}'?"
            : Schema.SectionOf(key) is string home && Sections.Contains(home) ? $"Did you mean {home}.{key}?"
            : null);
        string[] given = Array.FindAll(Kinds, kind => entry[kind] is not null);
        if (given is not [string kind])
            throw entry.Where.Error($"An entry has exactly one of {Wording.List(Kinds)}, such as duration = 5.");
        if (kind != Duration && (entry["time"] ?? (kind == Apply ? entry["system"] : null)) is Setting idle)
            throw idle.Error($"This has no effect beside {kind}. Each entry's keys hold for that entry alone.");
        Schema.CheckKeys(entry, Sections);
        if ((entry.Child("time")["start"] ?? entry.Child("time")["end"]) is Setting limit)
            throw limit.Error("An entry starts where the one before it has ended, and lasts for its duration.");
        if (entry.Child("time")[PrecisionReader.Key] is Setting precision)
            throw precision.Error("This key holds for the whole run, so it belongs under [time].");
        if (OfTheWhole.Select(key => entry.Child("system")[key]).FirstOrDefault(setting => setting is not null) is Setting fixedKey)
            throw fixedKey.Error("This key holds for the whole run, so it belongs under [system].");
        return kind;
    }

    private static void Put(Section time, string key, double value, Location where) =>
        time.Set(key, SweepReader.Number(value, where));

    private void Add(Section entry, int number)
    {
        string kind = KindOf(entry);
        Setting setting = entry[kind]!;
        double duration = 0;
        Problem part = ReadPart(entry, number, (scope, time) =>
        {
            duration = kind == Duration ? scope.Real(setting) : 0;
            Put(time, "start", _clock, setting.Where);
            if (duration != 0)
                Put(time, "end", _clock + duration, setting.Where);
        });
        if (kind == Apply)
        {
            _operations.Add(new ApplyOperation(part, setting.Where, _clock, ReadMap(setting, part)));
        }
        else if (kind == Relax)
        {
            AddRelaxation(setting, part);
        }
        else if (duration != 0)
        {
            Close(new Episode(part, _clock) { Entry = number });
            if (entry.Child("time")["tolerance"] is not null)
                _withOwnTolerance.Add(_episodes[^1]);
            _clock = part.Time.End;
        }
        RefuseUnused(entry.Child("parameters"), part);
    }

    private void AddRelaxation(Setting setting, Problem part)
    {
        double? span = setting.Value is bool converge ? (converge ? null : 0) : part.Scope.Real(setting);
        if (span < 0)
            throw setting.Expected("true, or an imaginary time that is not negative");
        if (span != 0)
            _operations.Add(new RelaxOperation(part, setting.Where, _clock, span));
    }

    private void Close(Episode episode)
    {
        _episodes.Add(episode with { Operations = _operations, RepeatsStart = _episodes.Count > 0 && _operations.Count == 0 });
        _operations = [];
    }

    private Problem ReadPart(Section entry, int number, Action<Scope, Section> setInterval)
    {
        Section root = whole.Root.Copy();
        foreach (string name in Sections)
        {
            Section section = root.Detach(name);
            foreach ((string key, Setting setting) in entry.Child(name).Entries)
            {
                section.Set(key, setting, exactly: name == "parameters");
                if (name == "time")
                    Overrides.DropOtherStepKeys(section, key, keep: other => entry.Child(name).Entries.Any(own => own.Setting == other));
            }
        }
        Problem part = ProblemFile.Read(root, reading with
        {
            Whole = whole,
            IsFirst = number == 1,
            Swept = [.. reading.Swept.Where(name => entry.Child("parameters").Exactly(name) is null)],
            SetInterval = scope => setInterval(scope, root.Child("time")),
        });
        if (part.Levels != whole.Levels)
            throw part.Locate("system", "potential").Error($"This has {part.Levels} level(s), but the state has {whole.Levels}.");
        Parts.Add(part);
        return part;
    }

    private StateMap ReadMap(Setting apply, Problem part)
    {
        Setting[] formulas = apply.Value as Setting[] ?? [.. Enumerable.Repeat(apply, whole.Levels)];
        if (formulas.Length != whole.Levels)
            throw apply.Error($"The list has {formulas.Length} formulas, but the state has {whole.Levels} level(s).");
        return new StateMap(whole.Grid, whole.Levels, words => formulas[words.OwnLevel] is { Value: string or Numeral } formula
            ? part.Scope.Parse(formula, FormulaVariables.Positions | FormulaVariables.Time, words)
            : throw formulas[words.OwnLevel].Expected("a formula in quotes, such as \"psi*exp(i*x)\""));
    }

    private void RefuseUnused(Section parameters, Problem part)
    {
        HashSet<string> used = [.. part.Scope.Used];
        foreach ((string name, Setting setting) in parameters.Entries)
        {
            if (used.Contains(name))
                continue;
            string? nearest = Hints.Spelling.Nearest(name, whole.Parameters.Keys.Where(known => known != name));
            throw setting.Error("No formula of this entry uses the parameter." + (nearest is null ? "" : $" Did you mean '{nearest}'?"));
        }

        // A parameter that an entry gives a value is in use, though perhaps never with its own.
        whole.Scope.MarkUsed(used);
    }

    /// <summary>Shares out the samples, the snapshots and the tolerance by duration.</summary>
    private Episode[] Divide()
    {
        static double Length(Episode episode) => Math.Abs(episode.End - episode.Start);
        bool SharesTolerance(Episode episode) =>
            !episode.IsStill && episode.Problem.Time.Steps is null && !_withOwnTolerance.Contains(episode);
        double total = _episodes.Sum(Length);
        double tolerant = _episodes.Where(SharesTolerance).Sum(Length);
        double elapsed = 0;
        return [.. _episodes.Select(episode =>
        {
            double from = elapsed / total;
            elapsed += Length(episode);
            double to = elapsed / total;
            long Count(long all) => all == 0 ? 0 : Math.Max(1, (long)(Math.Round(all * to) - Math.Round(all * from)));
            return episode with
            {
                Outputs = (Count(whole.Output.Samples), Count(whole.Output.Snapshots)),
                ShareOfTolerance = SharesTolerance(episode) ? Length(episode) / tolerant : 1,
                Progress = (from, to - from),
            };
        })];
    }
}

using System.Globalization;
using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Hints;

namespace HpcSplit.Runs;

/// <summary>The parameters of a problem, and the reading of numbers and formulas, all of which may use them.</summary>
internal sealed partial class Scope
{
    private readonly Section _section;
    private readonly int _rank;
    private readonly Dictionary<string, double> _values = [];
    private readonly List<Section.Entry> _pending = [];
    private readonly HashSet<Section.Entry> _used = [];

    /// <param name="parameters">The section of parameters.</param>
    /// <param name="system">The section that may give units or ħ.</param>
    /// <param name="rank">The number of axes.</param>
    /// <param name="swept">The parameters that are to stay adjustable.</param>
    public Scope(Section parameters, Section system, int rank, IReadOnlyCollection<string>? swept = null)
    {
        _section = parameters;
        _givenHbar = system["hbar"];
        Units = ReadUnits(system);
        _rank = rank;
        Swept = swept ?? [];
        _varying = [.. Swept];
        foreach ((string name, Setting setting) in parameters.Entries)
        {
            if (Formula.ParameterNameFault(name, rank) is string fault)
                throw setting.Error($"{Wording.Printable(fault)}.");
        }
        foreach (Section.Entry entry in parameters.Entries)
            Resolve(entry);
    }

    public IReadOnlyDictionary<string, double> Parameters => _values;

    /// <summary>A finite number, or a formula for one.</summary>
    public double Real(Setting setting)
    {
        if (setting.Value is Numeral number)
            return double.IsFinite(number.Value) ? number.Value + 0.0 : throw setting.Expected("a finite number");
        string text = Use(setting.AsText("a number"));
        try
        {
            return Formula.RealConstant(text, Numbers);
        }
        catch (FormulaException e)
        {
            throw NotANumber(setting, text, e);
        }
    }

    public double Positive(Setting setting) => Real(setting) is > 0 and double value ? value : throw setting.Expected("a number above 0");

    /// <summary>A number above 0, or inf for none.</summary>
    public double Limit(Setting setting) => setting.Value is Numeral { Value: double.PositiveInfinity }
        ? double.PositiveInfinity
        : Positive(setting);

    public Complex Coefficient(Setting setting)
    {
        if (setting.Value is not string text)
            return Real(setting);
        try
        {
            return Formula.Constant(Use(text), Numbers);
        }
        catch (FormulaException e)
        {
            throw NotANumber(setting, text, e);
        }
    }

    /// <summary>A whole number, which may be spelt 1e6 or "2^18".</summary>
    public long Count(Setting setting, long least, long most)
    {
        if ((setting.Value as string ?? (setting.Value as Numeral)?.Text)
            is [>= '1' and <= '9', .., '.', '0', '0', '0'] and { Length: <= 7 } text)
            throw setting.Error($"{Wording.Quote(text)} could mean {text[..^4]} or {text[..^4]}000. Write a count without a point.");
        double value = Real(setting), whole = Math.Round(value);

        // A formula such as 0.3/0.1 misses its whole number by rounding.
        if (Math.Abs(value - whole) > (setting.Value is string ? Math.Min(1e-14 * Math.Abs(whole), 0.01) : 0))
            throw setting.Expected("a whole number");
        return whole >= least && whole <= most ? (long)whole : throw setting.Expected($"a whole number from {least} to {most}");
    }

    /// <summary>A list with a value for each axis, or one value that serves them all.</summary>
    public Setting[] PerAxis(Setting setting)
    {
        if (setting.Value is Setting[] items)
        {
            return items.Length == _rank ? items
                : throw setting.Error($"The list has {items.Length} values, but grid.points gives {_rank} "
                    + $"{(_rank == 1 ? "axis" : "axes")}. Give one value without brackets, or one for each axis.");
        }
        var same = new Setting[_rank];
        Array.Fill(same, setting);
        return same;
    }

    public Formula Parse(Setting setting, FormulaVariables allowed, StateWords? words = null, int levels = 1)
    {
        string text = setting.Value is Numeral
            ? Real(setting).ToString(CultureInfo.InvariantCulture)
            : Use((string)setting.Value, inNumber: false);
        try
        {
            StateWords states = WithNoise(words ?? StateWords.None, setting, allowed);
            Vocabulary names = Numbers with { Rank = _rank, Allowed = allowed, Levels = levels, Adjustable = _varying, States = states };
            return Formula.Parse(text, names);
        }
        catch (FormulaException e)
        {
            bool isFileName = text.Trim().Split('.') is [_, .., string extension]
                && extension.ToUpperInvariant() is "NPY" or "CSV" or "TXT" or "DAT" or "TSV";
            throw setting.Error(isFileName
                ? $"This is read as a formula. For a file, write {{ file = {TomlText.Quoted(Wording.Short(text))} }}."
                : e.Message, e);
        }
    }

    /// <summary>
    /// Reports the parameters that nothing has used. One that is named like a key, or that only the command line gives,
    /// is a slip.
    /// </summary>
    public void ReportUnused(IReadOnlyList<Setting> added, List<string> notices)
    {
        foreach (Section.Entry entry in _section.Entries)
        {
            if (_used.Contains(entry))
                continue;
            string belongs = Schema.SectionOf(entry.Name) is string home ? $" Does it belong under [{home}]?" : "";
            if (Schema.IsFirstKey(entry.Name))
                throw entry.Setting.Error($"No formula uses this parameter, and here it sets nothing.{belongs}");
            if (added.Contains(entry.Setting))
            {
                string? nearest = Spelling.Nearest(entry.Name, _values.Keys.Where(name => name != entry.Name));
                throw entry.Setting.Error("The file has no such parameter, and no formula uses it."
                    + (nearest is null ? "" : $" Did you mean '{nearest}'?"));
            }
            notices.Add($"{entry.Setting.Where}: No formula uses this parameter.{belongs}");
        }
    }

    /// <summary>The runs of characters in a formula that could be names.</summary>
    public static List<string> Words(string text)
    {
        List<string> words = [];
        for (int start = 0, end; start < Math.Min(text.Length, Parser.MaxLength); start = end + 1)
        {
            for (end = start; end < text.Length && InName(text[end]);)
                end++;
            if (end > start)
                words.Add(text[start..end]);
        }
        return words;
    }

    private static InputException NotANumber(Setting setting, string text, FormulaException e) => setting.Error(
        text.Contains(',') && !text.Contains('(')
            ? $"The comma in {Wording.Quote(text)} is ambiguous. "
                + "Write a decimal point as 1.5, thousands as 1000 or 1e3, and a list as [1, 5]."
            : $"Expected a number, or a formula for one. {e.Message}", e);

    private void Resolve(Section.Entry entry)
    {
        if (_values.ContainsKey(entry.Name))
            return;
        if (_pending.Contains(entry))
            throw entry.Setting.Error("This parameter depends on itself: "
                + $"{Wording.Short(string.Join(" → ", _pending.SkipWhile(e => e != entry).Append(entry).Select(e => e.Name)))}.");
        _pending.Add(entry);
        _values[entry.Name] = Real(entry.Setting);
        _pending.Remove(entry);
    }

    /// <summary>Resolves the parameters that a formula mentions, so that they can be defined in any order.</summary>
    private string Use(string text, bool inNumber = true)
    {
        foreach (string word in Words(text))
        {
            if (!UseConstant(word) && Mentioned(word) is Section.Entry entry)
            {
                _used.Add(entry);
                Resolve(entry);
                NoteMention(entry, inNumber);
            }
        }
        return text;
    }

    private static bool InName(char c) => (char.IsLetterOrDigit(c) && c != 'π') || c is '_' or (>= '₀' and <= '₉');

    private Section.Entry? Mentioned(string word)
    {
        Section.Entry? similar = null;
        foreach (Section.Entry entry in _section.Entries)
        {
            if (entry.Name == word)
                return entry;
            if (entry.Name.Equals(word, StringComparison.OrdinalIgnoreCase) && Formula.ParameterNameFault(word, _rank) is null)
                similar = entry;
        }
        return similar;
    }
}

using HpcSplit.Hints;

namespace HpcSplit.Runs;

/// <summary>A TOML table. It keeps the order and spelling of its keys, and finds them in any letter case.</summary>
internal sealed class Section(Location where)
{
    public const int MaxKeys = 256;

    private readonly List<Entry> _entries = [];

    public Location Where => where;

    public IReadOnlyList<Entry> Entries => _entries;

    /// <summary>Those of the whole file, if this is its root.</summary>
    public IReadOnlyList<Comment> Comments { get; init; } = [];

    public Setting? this[string name]
    {
        get
        {
            Entry? found = null;
            foreach (Entry entry in _entries)
            {
                if (SameName(entry.Name, name))
                    found = found is null ? entry : throw Twice(found.Setting, entry.Setting.Where);
            }
            return found?.Setting;
        }
    }

    /// <summary>Whether two names differ only in letter case, or by a hyphen or a space for an underscore.</summary>
    public static bool SameName(string a, string b) => Fold(a).Equals(Fold(b), StringComparison.OrdinalIgnoreCase);

    public static InputException Twice(Setting first, Location second) =>
        second.Error(first.Where.Line > 0 ? $"This is given twice, first on line {first.Where.Line}." : "This is given twice.");

    public string KeyOf(string name) => where.Key is null ? name : $"{where.Key}.{name}";

    public Setting? Exactly(string name) => _entries.Find(entry => entry.Name == name)?.Setting;

    public Setting Required(string name, string example) => this[name] ?? throw Missing(name, example);

    public InputException Missing(string name, string example) =>
        (where with { Key = KeyOf(name) }).Error($"This key is missing. Add a line such as {name} = {example}");

    /// <summary>The section of this name, or an empty one.</summary>
    public Section Child(string name) =>
        this[name]?.AsSection($"a section [{name}]") ?? new Section(new Location(where.File, 0, KeyOf(name)));

    public void Add(string name, Setting setting)
    {
        if (Exactly(name) is Setting first)
            throw Twice(first, setting.Where);
        if (_entries.Count == MaxKeys)
            throw setting.Error($"A section has at most {MaxKeys} keys.");
        _entries.Add(new Entry(name, setting));
    }

    /// <summary>Adds a value, or replaces the one of that name.</summary>
    public void Set(string name, Setting setting, bool exactly = false)
    {
        if ((exactly ? Exactly(name) : this[name]) is Setting old)
            Replace(old, setting);
        else
            Add(name, setting);
    }

    /// <summary>A section with the same settings, whose keys can change without changing this one's.</summary>
    public Section Copy()
    {
        var copy = new Section(where) { Comments = Comments };
        copy._entries.AddRange(_entries);
        return copy;
    }

    /// <summary>Replaces a child section with a copy of it, and returns that.</summary>
    public Section Detach(string name)
    {
        Section copy = Child(name).Copy();
        Set(name, new Setting(copy.Where, copy));
        return copy;
    }

    /// <summary>Puts a new value in the old one's place, or removes it.</summary>
    public void Replace(Setting old, Setting? setting)
    {
        int index = _entries.FindIndex(entry => entry.Setting == old);
        if (setting is null)
            _entries.RemoveAt(index);
        else
            _entries[index] = _entries[index] with { Setting = setting };
    }

    /// <summary>Refuses every other key, with the hint for it if there is one, or else with the nearest name.</summary>
    public void Allow(string[] names, Func<string, string?>? hint = null)
    {
        foreach ((string name, Setting setting) in _entries)
        {
            if (Array.Exists(names, known => SameName(known, name)))
                continue;
            string kind = where.Key is null && setting.Value is Section ? "section" : "key";
            throw setting.Error($"Unknown {kind}. " + (hint?.Invoke(name)
                ?? (Spelling.Nearest(name, names) is string nearest ? $"Did you mean '{nearest}'?"
                : $"The {(where.Key is null ? "sections" : "keys here")} are {Wording.List(names)}.")));
        }
    }

    private static string Fold(string name) => name.Trim().Replace('-', '_').Replace(' ', '_');

    internal sealed record Entry(string Name, Setting Setting);
}

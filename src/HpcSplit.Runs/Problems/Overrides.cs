namespace HpcSplit.Runs;

/// <summary>Applies the command line's section.key=value to the file's settings.</summary>
internal static class Overrides
{
    /// <summary>What stands for the file in the location of an overriding setting.</summary>
    public const string Origin = "--set";

    /// <summary>Whether a setting comes from the command line or from a program, and not from a line of TOML.</summary>
    public static bool Gave(Setting setting) => setting.Where is { File: Origin } or { File: Location.Memory, Line: 0 };

    /// <summary>Changes the root in place, and returns the settings that replaced none of the file's.</summary>
    public static List<Setting> Apply(Section root, IReadOnlyList<string> overrides)
    {
        List<Setting> added = [];
        foreach (string assignment in overrides)
        {
            string[] sides = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
            string[] path = sides[0].Split('.', StringSplitOptions.TrimEntries);
            int outer = Section.SameName(path[0], TomlReader.Repeated) ? 2 : 0;
            if (sides.Length < 2 || path.Length < 2 || path.Length > outer + 3 || path.Contains(""))
            {
                string advice = path.Length == 1 && sides.Length == 2 && SectionOf(root, path[0]) is string home
                    ? $" Did you mean {home}.{Wording.Printable(Wording.Short(assignment))}?"
                    : "";
                throw new Location(Origin)
                    .Error($"Expected section.key=value, such as time.end=100, but found {Wording.Quote(assignment)}.{advice}");
            }

            var where = new Location(Origin, 0, string.Join('.', path));
            Section section = outer == 0 ? root : EntryOf(root, path, where);
            foreach (string name in path[outer..^1])
                section = Enter(section, name);

            // Names that the user chose may differ in letter case alone, so an exact match comes first.
            Setting? old = section.Exactly(path[^1]) ?? section[path[^1]], setting = sides[1].Length == 0 ? null : Value(sides[1], where);
            if (old is not null)
            {
                section.Replace(old, setting);
                if (added.Remove(old) && setting is not null)
                    added.Add(setting);
            }
            else
            {
                section.Add(path[^1], setting ?? throw where.Error("An empty value removes a key, but the file has no such key."));
                added.Add(setting);
            }
            if (setting is not null && path.Length == outer + 2 && Section.SameName(path[outer], "time"))
                DropOtherStepKeys(section, path[^1], keep: other => other.Where.File == Origin);
        }
        return added;
    }

    /// <summary>A TOML value, or a formula or a name whose quotes the shell has eaten.</summary>
    public static Setting Value(string text, Location where) =>
        TomlReader.ReadValue(text != "" && TextFile.Plain(text[0]) is '[' or '{' or '"' or '\'' ? text : TomlText.Bare(text), where);

    /// <summary>The four ways to fix the step exclude each other, so a later one replaces the others.</summary>
    public static void DropOtherStepKeys(Section time, string name, Func<Setting, bool> keep)
    {
        if (!Array.Exists(Schema.StepKeys, key => Section.SameName(key, name)))
            return;
        foreach (string key in Schema.StepKeys)
        {
            if (!Section.SameName(key, name) && time[key] is Setting other && !keep(other))
                time.Replace(other, null);
        }
    }

    private static string? SectionOf(Section root, string name) =>
        Schema.SectionOf(name) ?? (root.Child("parameters").Exactly(name) is null ? null : "parameters");

    /// <summary>The entry that a path such as sequence.2.duration names.</summary>
    private static Section EntryOf(Section root, string[] path, Location where)
    {
        Setting[] entries = root[TomlReader.Repeated]?.Value as Setting[] ?? throw where.Error("The file has no sequence.");
        return path.Length > 2 && int.TryParse(path[1], out int number) && number >= 1 && number <= entries.Length
            ? entries[number - 1].AsSection("an entry")
            : throw where.Error($"Name an entry from 1 to {entries.Length} and its key, such as sequence.1.duration=5.");
    }

    private static Section Enter(Section parent, string name)
    {
        Setting? old = parent[name];
        if (old?.Value is Section existing)
            return existing;
        var section = new Section(new Location(Origin, 0, parent.KeyOf(name)));
        if (old is null)
            parent.Add(name, new Setting(section.Where, section));
        else
            parent.Replace(old, new Setting(section.Where, section));
        return section;
    }
}

using System.Globalization;

namespace HpcSplit.Runs;

/// <summary>The settings of a problem that is still being put together, from a file, a text or values. Immutable.</summary>
/// <param name="Root">Each change copies the sections on its way, and leaves the old ones alone.</param>
/// <param name="Path">The problem file, or <see cref="Location.Memory"/>.</param>
internal sealed record Draft(Section Root, string Path)
{
    /// <summary>The sections whose keys the user chooses, so that they may differ in letter case alone.</summary>
    private static readonly string[] Named = ["parameters", "observables", SweepReader.Name];

    public static Draft Empty { get; } = new(new Section(new Location(Location.Memory)), Location.Memory);

    /// <summary>The parameters that a file or a text has gained. One that no formula uses is probably misspelt.</summary>
    private IReadOnlyList<Setting> Added { get; init; } = [];

    private bool HasText { get; init; }

    public static Draft Parse(string text, string path) => new(TomlReader.Read(text, path), path) { HasText = true };

    /// <summary>Sets a dotted key to the setting that is made for its place, or without one removes the key.</summary>
    public Draft With(string key, Func<Location, Setting>? make)
    {
        string[] path = key.Split('.', StringSplitOptions.TrimEntries);
        if (path.Contains("") || path.Length > TomlReader.MaxDepth)
            throw new InputException($"Expected a key such as time.end, but found {Wording.Quote(key)}.");
        var root = (Section)Put(new Setting(Root.Where, Root), path, new Location(Location.Memory), make)!.Value;
        Setting? gained = HasText && make is not null && path is [string section, string name] && Section.SameName(section, "parameters")
            && (Root.Child(section).Exactly(name) is not Setting old || Added.Contains(old))
            ? root.Child(section).Exactly(name)
            : null;
        return this with { Root = root, Added = gained is null ? Added : [.. Added, gained] };
    }

    /// <summary>The grid alone, for which the other sections need not be there yet.</summary>
    public Grid ReadGrid()
    {
        Schema.CheckKeys(Root, ["grid"]);
        return GridReader.Read(Root);
    }

    public Problem Read()
    {
        Section root = Root.Copy();
        if (root[SweepReader.Name]?.Value is Section)
            root.Detach(SweepReader.Name);
        if (root["system"]?.Value is Section)
            Values.ListNumbersByLevel(root.Detach("system"), () => GridReader.Read(root));
        return ProblemFile.Read(root, Added, new Reading(Path, default));
    }

    /// <summary>What takes the place of a setting, once the key that the path names within it has been set.</summary>
    private static Setting? Put(Setting? old, ReadOnlySpan<string> path, Location where, Func<Location, Setting>? make)
    {
        if (path.IsEmpty)
            return make?.Invoke(where) ?? (old is null ? throw where.Error("There is no such key to remove.") : null);
        if (int.TryParse(path[0], NumberStyles.None, CultureInfo.InvariantCulture, out int place) && old?.Value is Setting[] items)
        {
            if (place < 1 || place > items.Length)
                throw where.Error($"The list has the places 1 to {items.Length}, and not {place}.");
            Setting? item = Put(items[place - 1], path[1..], where.OfItem(place - 1), make);
            Setting[] changed = [.. items[..(place - 1)], .. item is null ? [] : new[] { item }, .. items[place..]];
            return new Setting(old.Where, changed);
        }

        // An array is replaced whole, as a formula is.
        Section section = old?.Value is Section table && table.Exactly("file")?.Value is not NumberArray
            ? table.Copy()
            : new Section(where);
        string name = path[0];
        string own = where.Key?.Split('.')[^1] ?? "";
        Setting? child = Array.Exists(Named, named => Section.SameName(named, own)) ? section.Exactly(name) : section[name];
        Setting? setting = Put(child, path[1..], where with { Key = section.KeyOf(name) }, make);
        if (child is null)
            section.Add(name, setting!);
        else
            section.Replace(child, setting);
        if (setting is not null && Section.SameName(own, "time"))
            Overrides.DropOtherStepKeys(section, name, keep: _ => false);
        return new Setting(section.Where, section);
    }
}

using HpcSplit.Hints;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>A file of examples/, embedded in the command. Its first line is a comment of one sentence that describes it.</summary>
internal sealed record Example(string Name, string Text)
{
    private const string Folder = "examples/";
    private const string Extension = ".toml";

    public static IEnumerable<Example> All => Names.Select(Read);

    public string FileName => Name + Extension;

    public string Description => Text[..Text.IndexOf('\n', StringComparison.Ordinal)].TrimStart('#').Trim();

    /// <summary>The command that the file is written for.</summary>
    public string Command => Text.Contains("\n[time]", StringComparison.Ordinal) ? "run" : "ground";

    private static IEnumerable<string> Names => typeof(Example).Assembly.GetManifestResourceNames()
        .Where(resource => resource.StartsWith(Folder, StringComparison.Ordinal))
        .Select(resource => resource[Folder.Length..^Extension.Length])
        .Order(StringComparer.Ordinal);

    /// <summary>Takes the name in any letter case, and also as the path that the manual gives.</summary>
    public static Example Named(string given)
    {
        string name = Path.GetFileName(given.Trim()).ToLowerInvariant().Replace('_', '-').Replace(' ', '-');
        if (name.EndsWith(Extension, StringComparison.Ordinal))
            name = name[..^Extension.Length];
        if (Names.Contains(name))
            return Read(name);

        string? nearest = Spelling.Nearest(name, Names)
            ?? Names.FirstOrDefault(known => name.Length >= 2 && known.Contains(name, StringComparison.Ordinal));
        string hint = nearest is null ? "" : $" Did you mean '{nearest}'?";
        throw new InputException($"There is no example {Wording.Quote(given)}.{hint} See 'hpcsplit init --list'.");
    }

    private static Example Read(string name)
    {
        using var reader = new StreamReader(typeof(Example).Assembly.GetManifestResourceStream(Folder + name + Extension)!);
        return new Example(name, reader.ReadToEnd());
    }
}

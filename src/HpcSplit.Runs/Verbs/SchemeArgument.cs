namespace HpcSplit.Runs;

/// <summary>A scheme in an option: a name, coefficient lists as a problem file writes them, or a file that holds either.</summary>
internal static class SchemeArgument
{
    public const string Forms = "a name, '{ a = […], b = […] }', or a problem file";

    /// <summary>Only an analysis of the coefficients may turn <paramref name="checkSums"/> off.</summary>
    public static Scheme Read(string text, IReadOnlyList<string>? overrides = null, bool checkSums = true)
    {
        text = text.Trim();
        static Section Given(string value) => TomlReader.Read($"time.scheme = {value}", "command line");
        bool isFile = !Scheme.Names.Contains(text, StringComparer.OrdinalIgnoreCase)
            && (File.Exists(text) || text.AsSpan().ContainsAny("./\\"));
        Section root = text.StartsWith('{') ? Given(text)
            : isFile ? TomlReader.Read(TextFile.Read(text, ProblemFile.MaxBytes), text)
            : Given(TomlText.Quoted(Scheme.Named(text.Replace('_', '-')).Name));
        Overrides.Apply(root, overrides ?? []);
        Schema.Check(root);
        Section time = root.Child("time");
        return time["scheme"] is null ? throw time.Missing("scheme", "{ a = [1], b = [0.5, 0.5] }")
            : SchemeReader.Read(time, new Scope(root.Child("parameters"), root.Child("system"), 1), checkSums);
    }

    /// <summary>Schemes separated by commas, each once, and with a name of its own.</summary>
    public static Scheme[] ReadList(string text)
    {
        List<Scheme> schemes = [];
        for (int end = 0, start = 0, depth = 0; end <= text.Length; end++)
        {
            if (end < text.Length && (text[end] != ',' || depth > 0))
            {
                depth += text[end] == '{' ? 1 : text[end] == '}' ? -1 : 0;
                continue;
            }
            schemes.Add(Read(text[start..end]));
            start = end + 1;
        }
        return NamedApart(schemes);
    }

    /// <summary>Each scheme once, and with a name of its own.</summary>
    public static Scheme[] NamedApart(IEnumerable<Scheme> given)
    {
        List<Scheme> schemes = [];
        foreach (Scheme scheme in given.Distinct())
            schemes.Add(schemes.Any(other => other.Name == scheme.Name) ? scheme.WithName($"{scheme.Name}-{schemes.Count + 1}") : scheme);
        return [.. schemes];
    }
}

using System.Globalization;
using System.Text;

namespace HpcSplit.Runs;

/// <summary>Writes settings as TOML.</summary>
internal static class TomlText
{
    /// <summary>
    /// A root of sections and lists of sections. Settings for which <paramref name="instead"/> gives text are written as
    /// that.
    /// </summary>
    public static string Document(Section root, Func<Setting, string?> instead, int mostBytes)
    {
        // The text must load again, so the comments go if it would be too long with them.
        string text = Document(root, instead, new Comments(root.Comments));
        return Encoding.UTF8.GetByteCount(text) <= mostBytes ? text : Document(root, instead, new Comments([]));
    }

    private static string Document(Section root, Func<Setting, string?> instead, Comments comments)
    {
        var text = new StringBuilder();
        foreach ((string title, Setting part) in root.Entries)
        {
            string heading = part.Value is Section ? $"[{Key(title)}]" : $"[[{Key(title)}]]";
            foreach (Setting section in part.Value as Setting[] ?? [part])
            {
                text.Append(text.Length > 0 ? "\n" : "");
                comments.Write(text, heading, section.Where);
                foreach ((string name, Setting setting) in ((Section)section.Value).Entries)
                    comments.Write(text, $"{Key(name)} = {Inline(setting, instead)}", setting.Where);
            }
        }
        comments.WriteAbove(text, int.MaxValue);
        return text.ToString();
    }

    public static string Inline(Setting setting, Func<Setting, string?>? instead = null) => instead?.Invoke(setting) ?? setting.Value switch
    {
        Numeral number => number.Text,
        bool flag => flag ? "true" : "false",
        Setting[] items => $"[{string.Join(", ", Array.ConvertAll(items, item => Inline(item, instead)))}]",
        Section { Entries: [{ Setting: { Value: NumberArray } array }] } when instead is null => Inline(array),
        Section section =>
            $"{{ {string.Join(", ", section.Entries.Select(entry => $"{Key(entry.Name)} = {Inline(entry.Setting, instead)}"))} }}",
        NumberArray array => $"an array of the shape {Wording.Shape(array.Shape)}",
        _ => Quoted((string)setting.Value),
    };

    /// <summary>A value that was typed without quotes: a number or truth value if it is one, and otherwise a string.</summary>
    public static string Bare(string text)
    {
        string plain = string.Concat(text.Select(TextFile.Plain)).Trim();
        return TomlReader.IsLiteral(plain) ? plain : Quoted(text.Trim());
    }

    public static bool IsBareKey(string name)
    {
        foreach (char c in name)
        {
            if (!char.IsAsciiLetterOrDigit(c) && c is not ('_' or '-'))
                return false;
        }
        return name.Length > 0;
    }

    public static string Key(string name) => IsBareKey(name) ? name : Quoted(name);

    public static string Quoted(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            if (char.IsControl(c))
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)c:X4}");
            else
                quoted.Append(c is '"' or '\\' ? "\\" : "").Append(c);
        }
        return quoted.Append('"').ToString();
    }
}

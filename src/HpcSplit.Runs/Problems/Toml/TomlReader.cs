using HpcSplit.Formulas;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace HpcSplit.Runs;

/// <summary>Turns TOML into sections and settings that remember their lines.</summary>
internal sealed class TomlReader
{
    /// <summary>The deepest nesting of lists and tables, and the most parts in a dotted key.</summary>
    public const int MaxDepth = 8;

    /// <summary>The one name that takes double brackets.</summary>
    public const string Repeated = "sequence";

    private readonly string _file;
    private readonly bool _hasLines;

    private TomlReader(string file, bool hasLines)
    {
        _file = file;
        _hasLines = hasLines;
    }

    public static Section Read(string text, string file) => new TomlReader(file, hasLines: true).Document(text);

    /// <summary>One value on its own, as the command line gives it.</summary>
    public static Setting ReadValue(string text, Location where)
    {
        var reader = new TomlReader(where.File, hasLines: false);
        DocumentSyntax document;
        try
        {
            document = reader.Parse($"v = {text}");
        }
        catch (InputException fault) when (where.File == Location.Memory)
        {
            throw where.Error(fault.Cause, fault);
        }
        return document.KeyValues.ChildrenCount == 1 && document.Tables.ChildrenCount == 0
            ? reader.Value(document.KeyValues.GetChild(0)!.Value!, where.Key!, depth: 1)
            : throw where.Error("Expected one value.");
    }

    /// <summary>Whether the text is a number or a truth value as TOML spells them.</summary>
    public static bool IsLiteral(string text) =>
        text is "true" or "false"
        || (text.Length < 64 && text.All(c => char.IsAsciiLetterOrDigit(c) || c is '+' or '-' or '.' or '_')
            && Syntax($"v = {text}", out _) is DocumentSyntax document
            && document.KeyValues.GetChild(0)!.Value is IntegerValueSyntax or FloatValueSyntax);

    /// <summary>Messages count entries from 1.</summary>
    public static string KeyOfEntry(int index) => $"{Repeated}.{index + 1}";

    private DocumentSyntax Parse(string text) =>
        Syntax(text, out _) ?? Syntax(TomlRepair.Apply(text), out (int Line, string Message) fault)
        ?? throw TomlFault.Explain(text, fault.Line, fault.Message, _file, _hasLines);

    /// <summary>The syntax tree, or null and the first fault.</summary>
    private static DocumentSyntax? Syntax(string text, out (int Line, string Message) fault)
    {
        try
        {
            DocumentSyntax document = SyntaxParser.Parse(text, validate: false);
            fault = document.HasErrors ? First(document.Diagnostics) : default;
            return document.HasErrors ? null : document;
        }
        catch (TomlException e)
        {
            fault = e.Diagnostics.HasErrors ? First(e.Diagnostics) : (0, e.Message);
        }
        catch (ArgumentException)
        {
            // The parser throws on an escape that is no character, instead of reporting it.
            fault = (text.AsSpan(0, text.LastIndexOf('\\') + 1).Count('\n'), "a backslash starts no valid escape");
        }
        return null;
    }

    private static (int Line, string Message) First(DiagnosticsBag diagnostics) =>
        diagnostics.Where(d => d.Kind == DiagnosticMessageKind.Error).Select(d => (d.Span.Start.Line, d.Message))
            .MinBy(fault => fault.Line);

    private Section Document(string text)
    {
        DocumentSyntax document = Parse(text);
        var root = new Section(new Location(_file)) { Comments = Comments.In(document) };
        foreach (KeyValueSyntax pair in document.KeyValues)
            Add(root, pair, depth: 0);

        HashSet<Section> opened = [];
        List<Setting> entries = [];
        foreach (TableSyntaxBase table in document.Tables)
        {
            List<string> path = Path(table.Name!);
            Location where = At(table.Name!, string.Join('.', path));
            bool isRepeated = Section.SameName(path[0], Repeated);
            bool isEntry = isRepeated && path.Count == 1;
            if (table is TableArraySyntax != isEntry)
                throw where.Error(isEntry
                    ? $"Each entry of a sequence starts with [[{Repeated}]], in double brackets."
                    : "A section's name takes single brackets.");
            if (isEntry)
            {
                Location start = where with { Key = KeyOfEntry(entries.Count) };
                entries.Add(new Setting(start, new Section(start)));
            }
            if (isRepeated && entries.Count == 0)
                throw where.Error($"This belongs to an entry, so put [[{Repeated}]] above it.");
            Section section = isRepeated
                ? Descend((Section)entries[^1].Value, path[1..], path.Count - 1, table.Name!)
                : Descend(root, path, path.Count, table.Name!);
            if (!opened.Add(section))
                throw where.Error($"This section is given twice, first on line {section.Where.Line}.");
            foreach (KeyValueSyntax pair in table.Items)
                Add(section, pair, path.Count);
        }
        if (entries.Count > 0)
            root.Add(Repeated, new Setting(entries[0].Where with { Key = Repeated }, entries.ToArray()));
        return root;
    }

    private void Add(Section section, KeyValueSyntax pair, int depth)
    {
        List<string> path = Path(pair.Key!);
        section = Descend(section, path, path.Count - 1, pair.Key!);
        section.Add(path[^1], Value(pair.Value!, section.KeyOf(path[^1]), depth + path.Count));
    }

    private Section Descend(Section section, List<string> path, int count, SyntaxNode at)
    {
        for (int i = 0; i < count; i++)
        {
            Location where = At(at, section.KeyOf(path[i]));
            if (section.Exactly(path[i]) is not Setting child)
                section.Add(path[i], child = new Setting(where, new Section(where)));
            section = child.Value as Section ?? throw Section.Twice(child, where);
        }
        return section;
    }

    private Setting Value(ValueSyntax value, string key, int depth)
    {
        Location where = At(value, key);
        if (depth > MaxDepth)
            throw where.Error($"Lists and tables are nested more than {MaxDepth} deep.");
        switch (value)
        {
            case StringValueSyntax text: return new Setting(where, text.Value ?? "");
            case BooleanValueSyntax flag: return new Setting(where, flag.Value);
            case IntegerValueSyntax { Value: < 0, Token.Text: ['0', ..] }: throw where.Error("The number is too large for an integer.");
            case IntegerValueSyntax whole: return new Setting(where, new Numeral(whole.Value, whole.Token!.Text!));
            case FloatValueSyntax real: return new Setting(where, new Numeral(real.Value, real.Token!.Text!));
            case ArraySyntax array:
                var items = new Setting[array.Items.ChildrenCount];
                for (int i = 0; i < items.Length; i++)
                    items[i] = Value(array.Items.GetChild(i)!.Value!, Section.SameName(key, Repeated) ? KeyOfEntry(i) : key, depth + 1);
                return new Setting(where, items);
            case InlineTableSyntax table:
                var section = new Section(where);
                foreach (InlineTableItemSyntax item in table.Items)
                    Add(section, item.KeyValue!, depth);
                return new Setting(where, section);
            default: throw where.Error("This is a date or a time of day, which no key takes.");
        }
    }

    private List<string> Path(KeySyntax key)
    {
        List<string> path = [Name(key.Key!)];
        foreach (DottedKeyItemSyntax item in key.DotKeys)
            path.Add(Name(item.Key!));
        return path.Count <= MaxDepth ? path : throw At(key, path[0]).Error($"A dotted key has at most {MaxDepth} parts.");
    }

    private static string Name(BareKeyOrStringValueSyntax key) =>
        (key is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)key).Value) ?? "";

    private Location At(SyntaxNode node, string key) => new(_file, _hasLines ? node.Span.Start.Line + 1 : 0, key);
}

using HpcSplit.Hints;

namespace HpcSplit.Runs;

/// <summary>Chooses the columns of a table that hold x and the values.</summary>
internal sealed class TableColumns(TextTable table, Section options, Location where)
{
    private IReadOnlyList<TableColumn> All => table.Columns;

    /// <summary>x is null if the table has only values. With <paramref name="complex"/>, two columns can be Re and Im unasked.</summary>
    public (double[]? X, Complex[] Values) Choose(bool complex)
    {
        TableColumn[]? asked = options["column"] switch
        {
            null => null,
            { Value: Setting[] and [Setting re, Setting im] } => [Find(re), Find(im)],
            Setting one => [Find(one)],
        };
        TableColumn? x = options["x_column"] switch
        {
            null => LikelyX(asked ?? []),
            { Value: false } => null,
            Setting named => Find(named),
        };
        TableColumn[] values = asked ?? Rest([.. All.Where(column => !ReferenceEquals(column, x))], complex);
        return (x is null ? null : Reals(x),
            values is [TableColumn only] ? only.Values : [.. Reals(values[0]).Zip(Reals(values[1]), (re, im) => new Complex(re, im))]);
    }

    /// <summary>A header without its unit.</summary>
    private static string Bare(TableColumn column) => (column.Name ?? "").Split('(', '[', '/')[0].Trim();

    private static bool IsPart(TableColumn column, params string[] names) =>
        Bare(column).Split('_', ' ', '.').Any(word => names.Contains(word, StringComparer.OrdinalIgnoreCase));

    private static bool IsRe(TableColumn column) => IsPart(column, "re", "real");

    private static bool IsIm(TableColumn column) => IsPart(column, "im", "imag", "imaginary");

    private TableColumn? LikelyX(TableColumn[] asked)
    {
        TableColumn x = All.FirstOrDefault(column => Bare(column) is "x" or "X") ?? All[0];
        return All.Count == 1 || asked.Contains(x) || IsRe(x) || IsIm(x) ? null : x;
    }

    private TableColumn[] Rest(TableColumn[] rest, bool complex)
    {
        if (complex && rest is [TableColumn part] && (IsRe(part) || IsIm(part)))
        {
            throw where.Error(
                $"The column {Wording.Quote(part.Name!)} is one part of a complex state, and no column has numbers for the other. "
                + "If it is the whole state, name it with column beside the file's name.");
        }
        if (rest.Length == 1)
            return rest;
        if (complex && rest is [{ Name: null }, { Name: null }])
            return rest;
        if (Array.FindAll(rest, IsRe) is [TableColumn re] && Array.FindAll(rest, IsIm) is [TableColumn im] && (complex || rest.Length == 2))
            return [re, im];
        throw where.Error($"The table has {Columns()}. Say which holds the values: "
            + $"add column = {Math.Min(2, All.Count)} or a header's name beside the file's name"
            + (complex ? ", or column = [2, 3] for real and imaginary parts." : "."));
    }

    private TableColumn Find(Setting setting)
    {
        if (setting.Value is Numeral { Value: double number })
        {
            return double.IsInteger(number) && number >= 1 && number <= All.Count ? All[(int)number - 1]
                : throw setting.Error($"There is no column {number}: {where} has {Columns()}, counted from 1.");
        }
        string name = setting.AsText("a column's number or name, or two of them for real and imaginary parts");
        TableColumn[] found = [.. All.Where(column => column.Name == name)];
        if (found.Length == 0)
            found = [.. All.Where(column => Section.SameName(column.Name ?? "", name) || Section.SameName(Bare(column), name))];
        if (found.Length == 1)
            return found[0];
        string? nearest = Spelling.Nearest(Wording.Short(name),
            All.Select(column => Wording.Short(column.Name ?? "")).Where(known => known.Length > 0));
        throw setting.Error(found.Length > 1
            ? $"{found.Length} columns of {where} are named {Wording.Quote(name)}. Give the column's number."
            : $"There is no column {Wording.Quote(name)}: "
                + $"{where} has {Columns()}.{(nearest is null ? "" : $" Did you mean {Wording.Quote(nearest)}?")}");
    }

    private string Columns() => $"{All.Count} numeric {(All.Count == 1 ? "column" : "columns")}"
        + (All[0].Name is null || All.Count > 12 ? "" : $" ({string.Join(", ", All.Select(column => Wording.Quote(column.Name ?? "")))})");

    private double[] Reals(TableColumn column) => Array.FindIndex(column.Values, z => z.Imaginary != 0) is >= 0 and int row
        ? throw (where with { Line = table.Lines[row] })
            .Error($"{Wording.Number(column.Values[row])} stands in a column that must be real.")
        : Array.ConvertAll(column.Values, z => z.Real);
}

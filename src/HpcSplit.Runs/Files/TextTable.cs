namespace HpcSplit.Runs;

/// <summary>A column of numbers, and its header if it has one.</summary>
internal sealed record TableColumn(string? Name, Complex[] Values);

/// <summary>The numeric columns of a text table, without its titles, comments, labels and blank rows.</summary>
/// <param name="Columns">At least one, all of the same length.</param>
/// <param name="Lines">The line of the file that each row stands on.</param>
/// <param name="Notice">A choice that the user should hear of.</param>
internal sealed record TextTable(IReadOnlyList<TableColumn> Columns, int[] Lines, string? Notice)
{
    public const int MaxBytes = 64 << 20;

    /// <summary>A table of at most this many rows, and more columns, is taken to be lying on its side.</summary>
    private const int MostRowsOnItsSide = 3;

    public static TextTable Read(string path, char? mark = null) => Parse(TextFile.Read(path, MaxBytes), new Location(path), mark);

    /// <summary>Reads a table whose header is known to be above its columns, however few its rows.</summary>
    public static TextTable ReadUpright(string path) => Parse(TextFile.Read(path, MaxBytes), new Location(path), upright: true);

    /// <summary>Reads a table. <paramref name="mark"/> is the decimal mark, if the user has named it.</summary>
    public static TextTable Parse(string text, Location where, char? mark = null, bool upright = false)
    {
        List<TableRow> rows = TableCells.Split(text, mark, where, out char separator);
        (List<TableRow> data, int[] numeric) = Data(rows, where);
        char decimalMark = mark ?? DecimalMark(data, numeric, separator, where);
        Complex Number(TableRow row, int cell) => TableNumber.TryParse(row.Cells[cell], decimalMark, out Complex value) ? value
            : throw (where with { Line = row.Line })
                .Error($"{Wording.Quote(row.Cells[cell])} is not a number with the decimal mark '{decimalMark}'.");
        string? notice = separator == TableCells.None && mark is null ? $"{where} is read as one column with decimal commas." : null;

        bool looksOnItsSide = data.Count == 1 || (data.Count <= MostRowsOnItsSide && numeric.Length > MostRowsOnItsSide);
        if (looksOnItsSide && !upright)
        {
            return new TextTable(
                [.. data.Select(row =>
                    new TableColumn(numeric[0] > 0 ? row.Cells[0] : null, [.. numeric.Select(cell => Number(row, cell))]))],
                [.. numeric.Select(_ => data[0].Line)], notice);
        }

        string?[] names = Header(rows, data[0], numeric);
        List<TableColumn> columns = [.. numeric.Select((cell, i) => new TableColumn(names[i], [.. data.Select(row => Number(row, cell))]))];
        if (columns.Count > 1 && IsRowNumbers(columns[0]))
            columns.RemoveAt(0);
        return new TextTable(columns, [.. data.Select(row => row.Line)], notice);
    }

    /// <summary>The rows of numbers, and which of their cells are numeric: those that are so in most rows.</summary>
    private static (List<TableRow> Data, int[] Numeric) Data(List<TableRow> rows, Location where)
    {
        List<TableRow> content = rows.FindAll(row => !row.IsComment);
        string[] patterns = [.. content.Select(row =>
            string.Concat(row.Cells.Select(cell => TableNumber.IsNumber(cell) ? 'n' : '-')).TrimEnd('-'))];
        string usual = patterns.Where(pattern => pattern.Length > 0).CountBy(pattern => pattern)
            .OrderByDescending(count => count.Value).ThenByDescending(count => count.Key.Count('n')).FirstOrDefault().Key
            ?? throw where.Error(rows.Count == 0 ? "The file is empty." : "The file has no row of numbers.");
        int[] numeric = [.. Enumerable.Range(0, usual.Length).Where(cell => usual[cell] == 'n')];

        // A row that starts or ends like the data is data, so that a fault in the first row is not taken for a title.
        int first = Array.FindIndex(patterns, pattern => pattern.Length > numeric[0] && pattern[numeric[0]] == 'n');
        if (first > 0 && content[first - 1].Line + 1 == content[first].Line && patterns[first - 1].Length == usual.Length
            && !IsCaption(content[first - 1].Cells))
            first--;
        int last = Array.FindLastIndex(patterns, pattern => pattern.Length > 0);
        for (int i = first; i <= last; i++)
        {
            if (patterns[i] != usual)
                throw (where with { Line = content[i].Line }).Error(Fault(content[i].Cells, patterns[i], numeric));
            if (Array.Find(content[i].Cells, TableNumber.IsAccountants) is string negative)
                throw (where with { Line = content[i].Line })
                    .Error($"{Wording.Quote(negative)} is not a number. If it is negative, save it with a minus sign in front.");
        }
        return (content[first..(last + 1)], numeric);
    }

    /// <summary>
    /// Whether a row with numbers in it is a note such as "points: 8", or a header that numbers its columns, as pandas
    /// does.
    /// </summary>
    private static bool IsCaption(string[] cells) =>
        cells.Any(cell => cell is [.., ':' or '='] or [_, .., ']' or ')'])
            || cells.Skip(1).Select((cell, i) => cell == $"{i}").All(numbered => numbered)
        || (cells.Length > 2 && cells.Count(cell => !TableNumber.IsNumber(cell)) > 1);

    private static string Fault(string[] cells, string pattern, int[] numeric)
    {
        foreach (int cell in numeric)
        {
            if (cell >= cells.Length || cells[cell].Length == 0)
                return $"Column {cell + 1} has no value in this row.";
            if (cell >= pattern.Length || pattern[cell] != 'n')
                return $"{Wording.Quote(cells[cell])} in column {cell + 1} is not a number.";
        }
        return $"This row has {pattern.Count('n')} numbers, but most have {numeric.Length}. "
            + "Is a comma both the separator and the decimal mark?";
    }

    private static char DecimalMark(List<TableRow> data, int[] numeric, char separator, Location where)
    {
        (int Line, string Cell)? point = null, comma = null, either = null;
        foreach (TableRow row in data)
        {
            foreach (string cell in numeric.Select(index => row.Cells[index]).Where(cell => cell.AsSpan().ContainsAny('.', ',')))
            {
                if (!TableNumber.TryParse(cell, ',', out _))
                    point ??= (row.Line, cell);
                else if (!TableNumber.TryParse(cell, '.', out _))
                    comma ??= (row.Line, cell);
                else if (cell.Contains(',') || separator == ';')
                    either ??= (row.Line, cell);
            }
        }
        if (point is { } p && comma is { } c)
            throw (where with { Line = c.Line })
                .Error($"{Wording.Quote(c.Cell)} has a decimal comma, but {Wording.Quote(p.Cell)} on line {p.Line} has a decimal point.");
        if (point is null && comma is null && either is { } e)
        {
            throw (where with { Line = e.Line })
                .Error($"The mark in {Wording.Quote(e.Cell)} could be a decimal mark or separate thousands. "
                + "Add decimal = \",\" or decimal = \".\" beside the file's name.");
        }
        return comma is null ? '.' : ',';
    }

    /// <summary>The names in the nearest row above the data that has one for each column. NumPy writes it as a comment.</summary>
    private static string?[] Header(List<TableRow> rows, TableRow first, int[] numeric)
    {
        string[][] above = [.. rows.TakeWhile(row => row.Line < first.Line).Reverse().OrderBy(row => row.IsComment)
            .Where(row => !row.IsComment || row.Cells.Length == first.Cells.Length).Select(row => WithoutUnits(row.Cells))
            .Where(cells => cells.Length > 0)];

        // A row of units may stand between the numbers and the row that names x.
        string[][] wide = Array.FindAll(above, cells => cells.Length >= first.Cells.Length);
        string[]? header = wide is [string[] units, string[] names, ..] && !NamesX(units) && NamesX(names)
            && names.Length == units.Length ? names : wide.FirstOrDefault();

        // R and pandas leave out the name of their column of row numbers.
        if (header is null && above is [{ Length: > 1 } shorter, ..] && shorter.Length == first.Cells.Length - 1)
            header = ["", .. shorter];
        return [.. numeric.Select(cell => header?[cell])];
    }

    private static bool NamesX(string[] cells) => cells.Contains("x", StringComparer.OrdinalIgnoreCase);

    /// <summary>Drops units in brackets that stand as cells: in a row of their own, or split from their names by a space.</summary>
    private static string[] WithoutUnits(string[] cells) => Array.FindAll(cells, cell => cell is not (['(', .., ')'] or ['[', .., ']']));

    private static bool IsRowNumbers(TableColumn column) =>
        column.Name is "" && column.Values[0].Real is 0 or 1 && column.Values.Index().All(row => row.Item == column.Values[0] + row.Index);
}

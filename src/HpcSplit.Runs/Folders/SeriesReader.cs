using System.Buffers;
using System.Globalization;

namespace HpcSplit.Runs;

/// <summary>
/// Streams a table that a run wrote or is still writing. Its length is fixed when it is opened. A table that another
/// program has saved again in its own way is read whole instead.
/// </summary>
internal sealed class SeriesReader : IDisposable
{
    private static readonly SearchValues<char> InARow = SearchValues.Create("0123456789.,+-ENaInfity");

    private readonly string _path;
    private readonly FileStream _file;
    private readonly TextTable? _resaved;

    /// <summary>A last line without its end is left out if the table is <paramref name="growing"/>.</summary>
    public SeriesReader(string path, bool growing = false)
    {
        _path = path;
        _file = InputFile.Open(path);
        try
        {
            (long lines, bool ended, bool hasReturns) = CountLines();
            bool mayStream = hasReturns ? ended && lines > 0 : ended || growing;
            string[]? columns = mayStream ? OwnColumns(lines) : null;
            _resaved = columns is null ? TextTable.ReadUpright(path) : null;
            Columns = columns ?? NamesIn(_resaved!);
            Count = _resaved?.Lines.Length ?? Math.Max(lines - 1, 0);
            if (_resaved is not null || hasReturns)
            {
                Doubt = $"Another program has saved {path} again, and may have rounded its numbers."
                    + (ended ? "" : " Its last line has no end, so it may be cut short, too.");
            }
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public string[] Columns { get; }

    /// <summary>The rows below the header.</summary>
    public long Count { get; }

    /// <summary>A warning if the file is not as the run wrote it; otherwise null.</summary>
    public string? Doubt { get; }

    public int IndexOf(string column) => Array.IndexOf(Columns, column) is >= 0 and int index
        ? index
        : throw new InputException($"{_path}: There is no column {Wording.Quote(column)}.");

    /// <summary>The rows in turn, all in the same array.</summary>
    public IEnumerable<double[]> Rows() => _resaved is null ? StreamedRows() : RowsOf(_resaved);

    public void Dispose() => _file.Dispose();

    private static bool AreNames(string[] names) =>
        names.Length > 1 && Array.TrueForAll(names, NamedObservable.IsName) && names.Distinct().Count() == names.Length;

    private static bool TryParse(ReadOnlySpan<char> line, double[] row)
    {
        int column = 0;
        foreach (Range cell in line.Split(','))
        {
            if (column == row.Length || !double.TryParse(line[cell], NumberStyles.Float, CultureInfo.InvariantCulture, out row[column]))
                return false;
            column++;
        }
        return column == row.Length;
    }

    /// <summary>The header, if every line looks as a run writes it; otherwise null.</summary>
    private string[]? OwnColumns(long lines)
    {
        if (lines == 0)
            return [];
        using StreamReader text = FromStart();
        string[] names = text.ReadLine()!.Split(',');
        if (!AreNames(names))
            return null;
        for (long line = 1; line < lines; line++)
        {
            ReadOnlySpan<char> row = text.ReadLine();
            bool hasGap = row is [',', ..] or [.., ','] || row.Contains(",,", StringComparison.Ordinal);
            if (hasGap || row.Count(',') != names.Length - 1 || row.ContainsAnyExcept(InARow) || !row.ContainsAnyInRange('0', '9'))
                return null;
        }
        return names;
    }

    private string[] NamesIn(TextTable table)
    {
        string[] names = [.. table.Columns.Select(column => column.Name ?? "")];
        return AreNames(names) ? names : throw new Location(_path, table.Lines[0]).Error(
            "The numbers need a row of different names above them, as the run wrote it, "
                + $"but have {Wording.Quote(string.Join(',', names))}.");
    }

    private IEnumerable<double[]> StreamedRows()
    {
        using StreamReader text = FromStart();
        text.ReadLine();
        double[] row = new double[Columns.Length];
        for (long index = 0; index < Count; index++)
        {
            if (!TryParse(text.ReadLine(), row))
                throw new InputException(
                    $"{_path}:{index + 2}: This line is not {row.Length} numbers between commas, as a run writes them.");
            yield return row;
        }
    }

    private IEnumerable<double[]> RowsOf(TextTable table)
    {
        double[] row = new double[Columns.Length];
        for (int index = 0; index < Count; index++)
        {
            for (int column = 0; column < row.Length; column++)
            {
                Complex value = table.Columns[column].Values[index];
                if (value.Imaginary != 0)
                    throw new Location(_path, table.Lines[index])
                        .Error($"The column {Wording.Quote(Columns[column])} has a complex number.");
                row[column] = value.Real;
            }
            yield return row;
        }
    }

    private (long Lines, bool Ended, bool HasReturns) CountLines()
    {
        using StreamReader text = FromStart();
        Span<char> buffer = new char[1 << 14];
        long lines = 0;
        bool ended = false;
        bool hasReturns = false;
        for (int count = text.Read(buffer); count > 0; count = text.Read(buffer))
        {
            Span<char> block = buffer[..count];
            lines += block.Count('\n');
            hasReturns |= block.Contains('\r');
            ended = block[^1] is '\n' or '\r';
        }
        return (lines, ended, hasReturns);
    }

    private StreamReader FromStart()
    {
        _file.Position = 0;
        return new StreamReader(_file, bufferSize: 1 << 16, leaveOpen: true);
    }
}

using System.Buffers;
using System.Globalization;
using System.Text;

namespace HpcSplit.Runs;

/// <summary>How much of series.csv a checkpoint relies on.</summary>
internal readonly record struct SeriesMark(long Bytes, uint Checksum)
{
    public bool Fits(string path)
    {
        if (!File.Exists(path))
            return false;
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        return Crc32C.Of(file, Bytes) == Checksum;
    }
}

/// <summary>Appends rows of numbers with round-trip digits. Rows wait in memory until a flush, so adding one cannot fail.</summary>
internal sealed class SeriesWriter : IDisposable
{
    private const int LongestNumber = 32, FullBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> _waiting = new(2 * FullBytes);
    private readonly Stream _file;

    /// <summary>
    /// Continues after the mark, and drops whatever follows it. From an empty mark it starts with the header, if
    /// there are columns.
    /// </summary>
    public SeriesWriter(Stream file, SeriesMark mark, IReadOnlyList<string> columns)
    {
        _file = file;
        Mark = mark;
        file.SetLength(mark.Bytes);
        file.Position = mark.Bytes;
        if (mark.Bytes == 0 && columns.Count > 0)
            _waiting.Write(Encoding.UTF8.GetBytes(string.Join(',', columns) + "\n"));
    }

    /// <summary>The end of what has been flushed.</summary>
    public SeriesMark Mark { get; private set; }

    public bool IsFull => _waiting.WrittenCount >= FullBytes;

    public static SeriesWriter Open(string path, SeriesMark mark, IReadOnlyList<string> columns) =>
        new(new OutputFile(path, FileMode.OpenOrCreate), mark, columns);

    /// <summary>Writes a table that is known in advance, whole or not at all.</summary>
    public static void WriteTable(string path, string[] columns, long rows, Func<long, double[]> row) => AtomicFile.Write(path, partial =>
    {
        using SeriesWriter table = Open(partial, default, columns);
        table.AddAll(rows, row);
    });

    public static void Format(ReadOnlySpan<double> row, ArrayBufferWriter<byte> target, byte end = (byte)'\n')
    {
        for (int column = 0; column < row.Length; column++)
        {
            Span<byte> text = target.GetSpan(LongestNumber);
            row[column].TryFormat(text, out int length, default, CultureInfo.InvariantCulture);
            text[length] = column == row.Length - 1 ? end : (byte)',';
            target.Advance(length + 1);
        }
    }

    public void Add(ReadOnlySpan<double> row) => Format(row, _waiting);

    /// <summary>Adds so many rows, and flushes them.</summary>
    public void AddAll(long rows, Func<long, double[]> row)
    {
        for (long index = 0; index < rows; index++)
        {
            Add(row(index));
            if (IsFull || index == rows - 1)
                Flush();
        }
    }

    /// <summary>Adds rows that have been formatted, or anything else that a file grows by.</summary>
    public void AddBytes(ReadOnlySpan<byte> bytes) => _waiting.Write(bytes);

    public void Flush()
    {
        try
        {
            _file.Write(_waiting.WrittenSpan);
        }
        catch (IOException)
        {
            // Half a row would read as a wrong number.
            _file.SetLength(Mark.Bytes);
            _file.Position = Mark.Bytes;
            throw;
        }
        Mark = new SeriesMark(Mark.Bytes + _waiting.WrittenCount, Crc32C.Append(Mark.Checksum, _waiting.WrittenSpan));
        _waiting.ResetWrittenCount();
    }

    /// <summary>Waits until the flushed rows are on the disk itself.</summary>
    public void Sync() => (_file as OutputFile)?.Sync();

    public void Dispose() => _file.Dispose();
}

using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace HpcSplit.Runs;

/// <summary>
/// The start of a .npy file: a Python dictionary that describes the array, which begins at <paramref name="DataOffset"/>.
/// </summary>
internal sealed record NpyHeader(NpyType Type, bool FortranOrder, long[] Shape, long DataOffset)
{
    /// <summary>The elements start within so many bytes.</summary>
    public const int MaxOffset = 12 + MaxLength;

    private const int MaxLength = 1 << 16, MaxRank = 64, Alignment = 64;

    public static ReadOnlySpan<byte> Magic => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>The version 1.0 header of a complex128 or float64 array in C order and this machine's byte order.</summary>
    public static byte[] Format(ReadOnlySpan<long> shape, bool complex, Precision precision = Precision.Double)
    {
        const int Prefix = 10;
        string descr = (BitConverter.IsLittleEndian ? "<" : ">") + (!complex ? "f8" : precision == Precision.Single ? "c8" : "c16");
        string text = $"{{'descr': '{descr}', 'fortran_order': False, 'shape': {Wording.Shape(shape)}, }}";
        int length = (Prefix + text.Length + Alignment) / Alignment * Alignment - Prefix;
        return [.. Magic, 1, 0, (byte)length, (byte)(length >> 8), .. Encoding.ASCII.GetBytes(text.PadRight(length - 1) + "\n")];
    }

    /// <summary>Reads the header, and checks that the file is as long as it promises.</summary>
    /// <param name="file">The file, or its start.</param>
    /// <param name="where">What errors name.</param>
    /// <param name="wholeLength">The file's length, if the stream has only its start.</param>
    public static NpyHeader Read(Stream file, Location where, long? wholeLength = null)
    {
        Span<byte> start = stackalloc byte[32];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        if (!start.StartsWith(Magic))
            throw where.Error(start.IsEmpty
                ? "The file is empty."
                : InputFile.ForeignFormat(start) ?? "This is not a .npy file, as numpy.save writes them.");
        if (start.Length < 12)
            throw where.Error("The file is cut short inside its header.");
        if (start[6] is < 1 or > 3 || start[7] != 0)
            throw where.Error($"The .npy version is {start[6]}.{start[7]}, but only 1.0, 2.0 and 3.0 are known.");

        long length = start[6] == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(start[8..])
            : BinaryPrimitives.ReadUInt32LittleEndian(start[8..]);
        file.Position = start[6] == 1 ? 10 : 12;
        if (length > file.Length - file.Position)
            throw where.Error("The file is cut short inside its header.");
        if (length > MaxLength)
            throw where.Error($"The header has {length} bytes, more than the limit of {MaxLength}.");
        var text = new byte[length];
        file.ReadExactly(text);

        NpyHeader header = Parse(Encoding.Latin1.GetString(text), file.Position, where);
        double promised = header.Shape.Aggregate((double)header.Type.Size, (bytes, n) => bytes * n);
        double found = (wholeLength ?? file.Length) - header.DataOffset;
        if (promised > found || (promised < found && !IsCheckpoint(file)))
        {
            string cause = found > promised ? "The file has something after its array" : "The file is cut short";
            throw where.Error($"{cause}: the shape {Wording.Shape(header.Shape)} takes {promised} bytes, and there are {found}.");
        }
        return header;
    }

    /// <summary>A checkpoint is an array followed by the run's record. Anything else after an array suggests a damaged shape.</summary>
    private static bool IsCheckpoint(Stream file)
    {
        Span<byte> end = stackalloc byte[8];
        file.Seek(-end.Length, SeekOrigin.End);
        file.ReadExactly(end);
        return end.SequenceEqual("HPCSPLIT"u8);
    }

    private static NpyHeader Parse(string dictionary, long dataOffset, Location where)
    {
        string text = string.Concat(dictionary.Where(c => c is not (' ' or '\t' or '\n' or '\r'))).Replace('"', '\'');
        InputException Damaged() => where.Error($"The .npy header is damaged: {Wording.Quote(dictionary.Trim())}.");
        string After(string key) => text.Split($"'{key}':") is [_, string rest] ? rest : throw Damaged();
        string Between(string rest, char open, char close) =>
            rest.StartsWith(open) && rest.IndexOf(close, 1) is > 0 and int end ? rest[1..end] : throw Damaged();

        if (After("descr").StartsWith('['))
            throw where.Error("The array has named fields. Save one of them, as numpy.save(path, array['name']).");
        string descr = Between(After("descr"), '\'', '\'');
        NpyType type = NpyType.Parse(descr) ?? throw where.Error(
            $"Elements of type {Wording.Quote(descr)} cannot be read. Convert the array with astype(float) or astype(complex).");

        string order = After("fortran_order").Split(',', '}')[0];
        string[] sizes = Between(After("shape"), '(', ')').Split(',', StringSplitOptions.RemoveEmptyEntries);
        if (order is not ("True" or "False") || sizes.Length > MaxRank)
            throw Damaged();

        // Python 2 wrote long integers with an L.
        long[] shape = Array.ConvertAll(sizes, size =>
            long.TryParse(size.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long n) ? n : throw Damaged());
        return shape.Contains(0)
            ? throw where.Error($"The array is empty: its shape is {Wording.Shape(shape)}.")
            : new NpyHeader(type, order == "True", shape, dataOffset);
    }
}

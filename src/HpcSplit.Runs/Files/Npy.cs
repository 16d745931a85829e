using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>NumPy's .npy format. Any numeric array can be read; what is written is complex or float64, in C order.</summary>
internal static class Npy
{
    /// <summary>The most elements in one read or write: a span of bytes cannot cover a whole state of 2 GiB.</summary>
    internal const int PieceLength = 1 << 20;

    public static NpyFile Open(string path) => new(path);

    /// <summary>Whether the file is an array by its name or its first bytes.</summary>
    public static bool Is(string path)
    {
        using FileStream file = InputFile.Open(path);
        Span<byte> start = stackalloc byte[NpyHeader.Magic.Length];
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start.SequenceEqual(NpyHeader.Magic) || path.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);
    }

    /// <summary>The grid's shape, after a leading axis if there are several levels.</summary>
    public static long[] StateShape(Grid grid, int levels)
    {
        var shape = new List<long>();
        if (levels > 1)
            shape.Add(levels);
        foreach (Axis axis in grid.Axes)
            shape.Add(axis.Points);
        return [.. shape];
    }

    public static long Length(ReadOnlySpan<long> shape)
    {
        long length = 1;
        foreach (long n in shape)
            length *= n;
        return length;
    }

    /// <summary>The whole array, in C order.</summary>
    public static Complex[] Read(string path, out long[] shape)
    {
        using NpyFile file = Open(path);
        shape = file.Shape;
        if (Length(shape) > Array.MaxLength)
            throw new Location(path).Error($"An array of shape {Wording.Shape(shape)} is too large for one process.");
        var values = new Complex[Length(shape)];
        file.Read([], 0, shape.Length == 0 ? 1 : shape[0], values);
        return values;
    }

    /// <summary>Reads a state's rows first to first + count of the grid's first axis, one level after the other.</summary>
    public static void ReadRows(string path, Grid grid, int levels, int first, int count, Span<Complex> rows)
    {
        int length = LevelLength(grid, levels, first, count, rows.Length);
        using NpyFile file = Open(path);
        long[] shape = StateShape(grid, levels);
        if (!file.Shape.AsSpan().SequenceEqual(shape))
            throw new Location(path)
                .Error($"The array has the shape {Wording.Shape(file.Shape)}, but the state has {Wording.Shape(shape)}.");
        for (int level = 0; level < levels; level++)
            file.Read(levels == 1 ? [] : [level], first, count, rows.Slice(level * length, length));
    }

    /// <summary>What precedes the elements, for a caller that streams them itself.</summary>
    public static byte[] Header(ReadOnlySpan<long> shape, bool complex, Precision precision = Precision.Double) =>
        NpyHeader.Format(shape, complex, precision);

    /// <summary>The bytes of at most <see cref="PieceLength"/> elements.</summary>
    public static ReadOnlySpan<byte> Bytes(ReadOnlySpan<Complex> values, Precision precision)
    {
        if (precision == Precision.Double)
            return MemoryMarshal.AsBytes(values);
        var rounded = new ComplexSingle[values.Length];
        for (int j = 0; j < rounded.Length; j++)
            rounded[j] = (ComplexSingle)values[j];
        return MemoryMarshal.AsBytes(rounded.AsSpan());
    }

    public static void Write(string path, ReadOnlySpan<Complex> values, ReadOnlySpan<long> shape, Precision precision = Precision.Double)
    {
        using var file = new OutputFile(path);
        WriteArray(file, values, shape, precision);
    }

    public static void Write(string path, ReadOnlySpan<double> values, ReadOnlySpan<long> shape)
    {
        using var file = new OutputFile(path);
        Write(file, values, shape);
    }

    public static void Write(Stream stream, ReadOnlySpan<Complex> values, ReadOnlySpan<long> shape) => WriteArray(stream, values, shape);

    public static void Write(Stream stream, ReadOnlySpan<double> values, ReadOnlySpan<long> shape) => WriteArray(stream, values, shape);

    /// <summary>Creates a complex array of zeros, for <see cref="WriteRows"/> to fill.</summary>
    public static void Create(string path, ReadOnlySpan<long> shape, Precision precision = Precision.Double)
    {
        using var file = new OutputFile(path);
        file.Write(Header(shape, complex: true, precision));
        file.SetLength(file.Position + ComplexBytes(precision) * Length(shape));
    }

    /// <summary>
    /// Writes rows of a state into a file from <see cref="Create"/>, while other processes write theirs, and flushes them
    /// to disk.
    /// </summary>
    public static void WriteRows(
        string path, Grid grid, int levels, int first, int count, ReadOnlySpan<Complex> rows, Precision precision = Precision.Double)
    {
        int length = LevelLength(grid, levels, first, count, rows.Length);
        long header = Header(StateShape(grid, levels), complex: true, precision).Length;
        long start = first * (grid.Points / grid.Axes[0].Points);
        using var file = new OutputFile(path, FileMode.Open, FileShare.ReadWrite);
        if (file.Length != header + ComplexBytes(precision) * levels * grid.Points)
            throw new IOException($"{path} was not created for this state.");
        for (int level = 0; level < levels; level++)
        {
            file.Position = header + ComplexBytes(precision) * (level * grid.Points + start);
            WriteElements(file, rows.Slice(level * length, length), precision);
        }
        file.Sync();
    }

    /// <summary>The values that each level has in a range of rows, after checking the range against the caller's span.</summary>
    internal static int LevelLength(Grid grid, int levels, int first, int count, int spanLength)
    {
        int rows = grid.Axes[0].Points;
        if (first < 0 || count < 0 || count > rows - first || spanLength != levels * (grid.Points / rows) * count)
            throw new ArgumentException(
                $"{spanLength} values are not {count} rows from row {first} of the shape {Wording.Shape(StateShape(grid, levels))}.");
        return spanLength / levels;
    }

    private static int ComplexBytes(Precision precision) => precision == Precision.Single ? 8 : 16;

    private static void WriteArray<T>(
        Stream stream, ReadOnlySpan<T> values, ReadOnlySpan<long> shape, Precision precision = Precision.Double) where T : struct
    {
        if (values.Length != Length(shape))
            throw new ArgumentException($"{values.Length} values do not fill the shape {Wording.Shape(shape)}.", nameof(values));
        stream.Write(Header(shape, complex: typeof(T) == typeof(Complex), precision));
        WriteElements(stream, values, precision);
    }

    private static void WriteElements<T>(Stream stream, ReadOnlySpan<T> values, Precision precision) where T : struct
    {
        for (int count; !values.IsEmpty; values = values[count..])
        {
            // Rounding makes a copy, which is kept small.
            count = Math.Min(precision == Precision.Double ? PieceLength : 1 << 13, values.Length);
            ReadOnlySpan<T> piece = values[..count];
            stream.Write(precision == Precision.Double ? MemoryMarshal.AsBytes(piece)
                : Bytes(MemoryMarshal.Cast<T, Complex>(piece), precision));
        }
    }
}

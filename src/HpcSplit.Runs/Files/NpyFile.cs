using System.Buffers;
using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>
/// An open .npy file, or an array of an archive. Any part of it streams into the caller's memory through a small window. One caller
/// at a time.
/// </summary>
internal sealed class NpyFile : IDisposable
{
    private const int WindowBytes = 1 << 16;

    private readonly FileStream? _file;
    private readonly PackedArray? _packed;
    private readonly Location _where;
    private NpyHeader _header;
    private byte[]? _window;
    private long _windowStart, _windowEnd;

    public NpyFile(string path)
    {
        _where = new Location(path);
        _file = InputFile.Open(path);
        try
        {
            _header = _file.CanSeek ? NpyHeader.Read(_file, _where) : throw _where.Error("A .npy array must be a regular file, not a pipe.");
        }
        catch
        {
            _file.Dispose();
            throw;
        }
    }

    public NpyFile(PackedArray packed)
    {
        _where = packed.Where;
        _header = packed.Header;
        _packed = packed;
    }

    public Location Where => _where;

    public long[] Shape => _header.Shape;

    public bool IsComplex => _header.Type.IsComplex;

    public NpyHeader Header => _header;

    /// <summary>Forgets the axes of length 1, which MATLAB's row and column vectors have. No element moves.</summary>
    public NpyFile Squeeze()
    {
        _header = _header with { Shape = Array.FindAll(Shape, n => n != 1) };
        return this;
    }

    /// <summary>Joins the axes after the leading ones. In Fortran order there must be only one.</summary>
    public NpyFile Flatten(int leading)
    {
        _header = _header with { Shape = [.. Shape.AsSpan(0, leading), Npy.Length(Shape.AsSpan(leading))] };
        return this;
    }

    /// <summary>Reads NumPy's array[*leading, first : first + count] in C order.</summary>
    public void Read(ReadOnlySpan<int> leading, long first, long count, Span<Complex> values)
    {
        long[] shape = Shape.Length == 0 ? [1] : Shape, strides = Strides(shape, _header.FortranOrder);
        long[] part = [count, .. shape.AsSpan(leading.Length + 1)];
        long start = first * strides[leading.Length];
        for (int axis = 0; axis < leading.Length; axis++)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)leading[axis], shape[axis], nameof(leading));
            start += leading[axis] * strides[axis];
        }
        if (first < 0 || first + count > shape[leading.Length] || values.Length != Npy.Length(part))
            throw new ArgumentException($"{values.Length} values are not {count} rows from row {first} of the shape {Wording.Shape(shape)}.");

        if (_header.FortranOrder)
            Transpose(start, part, strides[leading.Length..], values);
        else if (_header.Type.IsNativeComplex)
            Copy(start, values);
        else
            Decode(start, 1, values.Length, values, 1);
    }

    public void Dispose()
    {
        _file?.Dispose();
        if (Interlocked.Exchange(ref _window, null) is byte[] window)
            ArrayPool<byte>.Shared.Return(window);
    }

    private static long[] Strides(long[] shape, bool fortranOrder)
    {
        var strides = new long[shape.Length];
        long stride = 1;
        for (int k = 0; k < shape.Length; k++)
        {
            int axis = fortranOrder ? k : shape.Length - 1 - k;
            strides[axis] = stride;
            stride *= shape[axis];
        }
        return strides;
    }

    /// <summary>Visits the file in its own order, a line along the first axis at a time, and scatters the values.</summary>
    private void Transpose(long start, long[] part, long[] fileStrides, Span<Complex> values)
    {
        long[] strides = Strides(part, fortranOrder: false);
        for (long line = 0; line < strides[0] && !values.IsEmpty; line++)
        {
            long from = start, to = 0, rest = line;
            for (int axis = 1; axis < part.Length; axis++)
            {
                (rest, long index) = Math.DivRem(rest, part[axis]);
                from += index * fileStrides[axis];
                to += index * strides[axis];
            }
            Decode(from, fileStrides[0], (int)part[0], values[(int)to..], (int)strides[0]);
        }
    }

    private void Decode(long element, long fileStride, int count, Span<Complex> values, int stride)
    {
        NpyType type = _header.Type;
        _window ??= ArrayPool<byte>.Shared.Rent(WindowBytes);
        for (int j = 0; j < count; j++, element += fileStride)
        {
            if (element < _windowStart || element >= _windowEnd)
            {
                (_windowStart, _windowEnd) = (element, Math.Min(element + _window.Length / type.Size, Npy.Length(Shape)));
                Fill(element, _window.AsSpan(0, (int)(_windowEnd - element) * type.Size));
            }
            values[j * stride] = type.Decode(_window.AsSpan((int)(element - _windowStart) * type.Size));
        }
    }

    private void Copy(long element, Span<Complex> values)
    {
        for (int done = 0, count; done < values.Length; done += count)
        {
            count = Math.Min(Npy.PieceLength, values.Length - done);
            Fill(element + done, MemoryMarshal.AsBytes(values.Slice(done, count)));
        }
    }

    private void Fill(long element, Span<byte> bytes)
    {
        if (_file is null)
        {
            _packed!.Read(element * _header.Type.Size, bytes);
            return;
        }
        _file.Position = _header.DataOffset + element * _header.Type.Size;
        if (_file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw _where.Error("The file became shorter while it was read.");
    }
}

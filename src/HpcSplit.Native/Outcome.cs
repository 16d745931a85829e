using System.Runtime.InteropServices;
using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Native;

/// <summary>hpcsplit_array.</summary>
internal readonly record struct ArrayView(nint Name, nint Values, nint Shape, long Length, int Rank, Element Element);

/// <summary>hpcsplit_element.</summary>
internal enum Element { Real, Complex }

/// <summary>hpcsplit_result. What C can point to is in native memory, so destroying it frees that at once.</summary>
internal sealed unsafe class Outcome : IDisposable
{
    private readonly List<nint> _blocks = [];
    private readonly Dictionary<string, nint> _texts = [];
    private readonly string[] _names;
    private readonly Answer _values;

    public Outcome(Answer answer)
    {
        _values = answer with { Arrays = [] };
        _names = [.. answer.Arrays.Select(array => array.Name)];
        try
        {
            Json = Text(JsonText.Of(answer.Json));
            Arrays = Allocate<ArrayView>(Count);
            for (int k = 0; k < Count; k++)
                Arrays[k] = Copy(answer.Arrays[k]);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public byte* Json { get; }

    public ArrayView* Arrays { get; }

    public int Count => _names.Length;

    public long Bytes { get; private set; }

    public ArrayView Array(string name) => System.Array.IndexOf(_names, name) is >= 0 and int index
        ? Arrays[index]
        : throw new ArgumentException(
            $"The result has no array {Wording.Quote(name)}. It has {(Count == 0 ? "none" : Wording.List(_names))}.");

    public double Number(string key)
    {
        lock (_texts)
            return _values.Number(key);
    }

    /// <summary>C may hold on to every text that it has been given.</summary>
    public nint TextOf(string key)
    {
        lock (_texts)
            return _texts.TryGetValue(key, out nint text) ? text : _texts[key] = (nint)Text(_values.Text(key));
    }

    public void Dispose()
    {
        foreach (nint block in _blocks)
            NativeMemory.Free((void*)block);
        _blocks.Clear();
    }

    private T* Allocate<T>(long count) where T : unmanaged
    {
        _blocks.Add((nint)NativeMemory.Alloc((nuint)count, (nuint)sizeof(T)));
        Bytes += count * sizeof(T);
        return (T*)_blocks[^1];
    }

    private byte* Text(string text) => Join<byte>([Encoding.UTF8.GetBytes(text), new byte[1]], Encoding.UTF8.GetByteCount(text) + 1);

    private ArrayView Copy(NamedArray array)
    {
        long length = Npy.Length(array.Shape);
        nint values = array.IsComplex ? (nint)Join<Complex>(array.Pieces, length) : (nint)Join<double>(array.Pieces, length);
        nint shape = (nint)Join<long>([array.Shape], array.Shape.Length);
        return new((nint)Text(array.Name), values, shape, length, array.Shape.Length, array.IsComplex ? Element.Complex : Element.Real);
    }

    private T* Join<T>(IEnumerable<Array> pieces, long length) where T : unmanaged
    {
        T* block = Allocate<T>(length);
        long filled = 0;
        foreach (T[] piece in pieces.Cast<T[]>())
        {
            piece.CopyTo(new Span<T>(block + filled, (int)Math.Min(length - filled, piece.Length)));
            filled += piece.Length;
        }
        return block;
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Grids;

/// <summary>A rectangle of rows and vectors within a slab, taken through all slabs.</summary>
internal readonly record struct Patch(int Row, int Rows, int Vector, int Vectors);

/// <summary>
/// The columns of a distributed grid, cut into panels: a few rows, or a piece of one long row, through all the slabs.
/// Every process has the same number of panels of the same shape, though its columns may not fill them.
/// </summary>
internal sealed class Panels
{
    // A row is cut only into this many pieces or more, so that a nearly empty last piece wastes little.
    private const int FewestPieces = 4;

    private readonly Patch[] _columns;
    private readonly int _slabs, _pieces;

    public Panels(Box whole, int width, Decomposition decomposition)
    {
        _columns = [.. Enumerable.Range(0, decomposition.Size).Select(process => PatchOf(decomposition.Columns(whole, process)))];
        SlabsPerProcess = decomposition.Range(whole.Count[0], 0).Count;
        _slabs = checked(SlabsPerProcess * decomposition.Size);
        int rows = _columns[0].Rows;
        int vectors = _columns[0].Vectors;
        int fit = (int)Math.Clamp(decomposition.PanelBytes / (2L * width * sizeof(double) * _slabs), 1, 1 << 24);

        // Pieces hold whole stretches, so that a stretch is contiguous in a table too.
        int piece = Math.Max(1 << BitOperations.Log2((uint)fit), Block.MaxPoints / width);
        Vectors = vectors < FewestPieces * piece ? vectors : piece;
        _pieces = Cover(vectors, Vectors);
        int groups = Cover(rows, Math.Max(1, fit / vectors));
        Rows = Cover(rows, groups);
        Count = checked(groups * _pieces);
    }

    public int Count { get; }

    /// <summary>The rows of one slab in a full panel.</summary>
    public int Rows { get; }

    /// <summary>The vectors of one row in a full panel.</summary>
    public int Vectors { get; }

    /// <summary>The most slabs that a process holds.</summary>
    public int SlabsPerProcess { get; }

    /// <summary>Where a process's columns begin in a slab.</summary>
    [MethodImpl(Hot.Inline)]
    public Patch Columns(int process) => _columns[process];

    /// <summary>What a panel holds of a process's columns, counted from their beginning. It may be empty.</summary>
    [MethodImpl(Hot.Inline)]
    public Patch Panel(int panel, int process)
    {
        (int group, int piece) = Math.DivRem(panel, _pieces);
        int row = group * Rows;
        int vector = piece * Vectors;
        int rows = Math.Min(Rows, _columns[process].Rows - row), vectors = Math.Min(Vectors, _columns[process].Vectors - vector);
        return rows > 0 && vectors > 0 ? new Patch(row, rows, vector, vectors) : default;
    }

    /// <summary>One panel, with the axes slab, row and vector, and room for equally many slabs from each process.</summary>
    public Layout One(int pitch) => Layout.Padded([_slabs, Rows, Vectors], pitch, _ => true);

    /// <summary>
    /// A table on a process's columns, stored panel after panel: each part has the strides of <see cref="One"/>, and is
    /// read in one piece.
    /// </summary>
    public Layout Table(Box columns, int pitch)
    {
        Patch own = PatchOf(columns);
        Layout one = One(pitch);
        nint group = Cover(own.Vectors, Vectors) * one.Size;
        nint[] rowOffsets = [.. Enumerable.Range(0, own.Rows).Select(row => row / Rows * group + row % Rows * one.Strides[1])];
        nint[] strides = [one.Strides[0], .. Enumerable.Repeat(one.Strides[1], columns.Count.Length - 2), pitch];
        return new Layout(rowOffsets, strides, Cover(own.Rows, Rows) * group, _pieces == 1
            ? default
            : (BitOperations.Log2((uint)Vectors), one.Size - Vectors * pitch));
    }

    private static int Cover(int length, int part) => (length + part - 1) / part;

    private static Patch PatchOf(Box columns)
    {
        if (columns.Count.Length == 2)
            return new Patch(0, 1, columns.First[1], columns.Count[1]);
        int inner = columns.Count[2..^1].Aggregate(1, (rows, count) => checked(rows * count));
        return new Patch(checked(columns.First[1] * inner), checked(columns.Count[1] * inner), 0, columns.Count[^1]);
    }
}

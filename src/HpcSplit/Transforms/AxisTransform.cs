using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Where the lines of an axis lie, and how they are worked on.</summary>
/// <param name="Step">Doubles from one vector of a line to the next.</param>
/// <param name="Stride">Doubles from one line of a tile to the next.</param>
/// <param name="Prefetches">Whether the codelets drive the tile's prefetcher.</param>
/// <param name="Shared">Whether the workers share each single line, as on a 1D grid.</param>
internal readonly record struct Placement(nint Step, nint Stride, bool Prefetches = false, bool Shared = false);

/// <summary>How the points of an axis lie in the vectors.</summary>
internal enum AxisKind
{
    /// <summary>One point in each vector: the lanes are independent lines.</summary>
    Strided,

    /// <summary>Consecutive points fill the lanes.</summary>
    Row,

    /// <summary>The same, and rows that do not fill whole groups of vectors follow each other without a gap.</summary>
    AdjacentRows,
}

/// <summary>
/// Circular convolution along one axis, as <see cref="Open"/>, <see cref="Inner"/> and <see cref="Close"/>. Between two
/// convolutions, a turn does the close, a pointwise product and the next open in one pass.
/// </summary>
/// <remarks>
/// An axis may hold the tile in its own scratch from Open to Close. So a worker finishes one tile before it opens the
/// next, and the tile's own memory means nothing meanwhile. Only <see cref="AxisChoice.ForLine"/> promises more.
/// </remarks>
internal abstract unsafe class AxisTransform(int points, Placement placement)
{
    public int Points { get; } = points;

    public Placement Placement { get; } = placement;

    /// <summary>Lines are best given in multiples of this.</summary>
    public virtual int LinesPerGroup => 1;

    /// <summary>The mode that <see cref="Spectrum"/> leaves at an index.</summary>
    public abstract int Mode(int index);

    /// <summary>Room for the factors of one convolution. It must be filled before it is used.</summary>
    public abstract ModeTable NewTable();

    /// <summary>
    /// Makes the table multiply each mode by its factor, and allocates nothing. The form may change, so copies of the
    /// table go stale. Not to be called from a worker, nor between <see cref="Open"/> and <see cref="Close"/>.
    /// </summary>
    public abstract void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode);

    public ModeTable Tabulate(Func<int, Complex> factor)
    {
        ModeTable table = NewTable();
        Fill(ref table, [.. Enumerable.Range(0, Points).Select(factor)]);
        return table;
    }

    public abstract void Open(in Tile tile);

    public abstract void Inner(in Tile tile, in ModeTable table);

    public abstract void Close(in Tile tile);

    /// <summary><see cref="Inner"/>, and then the turn with the factors that lie <paramref name="potential"/> doubles beyond the tile.</summary>
    public abstract void Stage(in Tile tile, in ModeTable table, nint potential, bool reflected);

    /// <summary>The unnormalised forward transform, in the order of <see cref="Mode"/>.</summary>
    public abstract void Spectrum(in Tile tile);

    [MethodImpl(Hot.Inline)]
    public void Convolve(in Tile tile, in ModeTable table)
    {
        Open(tile);
        Inner(tile, table);
        Close(tile);
    }

    public static void Put(double* vector, int lane, int width, Complex z) => (vector[lane], vector[lane + width]) = (z.Real, z.Imaginary);
}

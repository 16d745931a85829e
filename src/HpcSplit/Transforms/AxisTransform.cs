using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// Multiplies the modes of one axis by factors. This convolution is <see cref="Open"/>, <see cref="Inner(in Tile, in ModeTable)"/>
/// and <see cref="Close"/>. Between two of them, a turn does the close, the product with a kick and the next open in one pass.
/// </summary>
/// <remarks>
/// An axis may hold the tile in its own scratch from Open to Close. So a worker finishes one tile before it opens the
/// next, and the tile's own memory means nothing meanwhile. Only
/// <see cref="AxisChoice.ForLine(Axis, int, Memory.Workspace)"/> promises more.
/// </remarks>
internal abstract unsafe class AxisTransform(int points, Placement placement)
{
    public int Points { get; } = points;

    public Placement Placement { get; } = placement;

    /// <summary>Lines are best given in multiples of this.</summary>
    public virtual int LinesPerGroup => 1;

    /// <summary>The mode that <see cref="Spectrum"/> leaves at an index, numbered as in <see cref="Axis.Momentum"/>.</summary>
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

    /// <summary>The inner part, and then the turn with the kick that lies <paramref name="kickGap"/> doubles beyond the tile.</summary>
    public abstract void Stage(in Tile tile, in ModeTable table, nint kickGap, bool reflected);

    /// <summary>The forward transform, in the order of <see cref="Mode"/>. It multiplies Σ|ψ|² by the number of points.</summary>
    public abstract void Spectrum(in Tile tile);

    /// <summary>Undoes <see cref="Spectrum"/>, and multiplies ψ by the number of points.</summary>
    public abstract void InverseSpectrum(in Tile tile);

    /// <summary><see cref="InverseSpectrum"/>, the product with a kick, and <see cref="Spectrum"/>.</summary>
    public abstract void KickSpectrum(in Tile tile, nint kickGap, bool reflected);

    [MethodImpl(Hot.Inline)]
    public void Convolve(in Tile tile, in ModeTable table)
    {
        Open(tile);
        Inner(tile, table);
        Close(tile);
    }

    /// <summary><see cref="Spectrum"/>, the product with each line's own factors, and <see cref="InverseSpectrum"/>.</summary>
    public abstract void Convolve(in Tile tile, LineFactors factors);

    /// <summary>Two convolutions with each line's own factors, and the product with a kick between them.</summary>
    public abstract void Sandwich(in Tile tile, LineFactors first, nint kickGap, bool reflected, LineFactors second);
}

using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>An axis that holds a tile in scratch from Open to Close, in an arrangement that another axis can transform.</summary>
/// <param name="held">The axis that works on the scratch.</param>
/// <param name="placement">Where the lines lie at other times.</param>
/// <param name="vectors">Vectors in each of those lines.</param>
/// <param name="kernels">The vector code.</param>
internal abstract unsafe class RearrangedAxis(InPlaceAxis held, Placement placement, int vectors, Kernels kernels)
    : AxisTransform(held.Points, placement)
{
    protected InPlaceAxis Held { get; } = held;

    protected Kernels Kernels { get; } = kernels;

    public sealed override int Mode(int index) => Held.Mode(Held is CosineAxis ? CosineAxis.Place(index, Points) : index);

    public sealed override ModeTable NewTable() => Held.NewTable();

    public sealed override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode) => Held.Fill(ref table, factorsByMode);

    [MethodImpl(Hot.Path)]
    public sealed override void Open(in Tile tile)
    {
        Take(tile);
        Held.Open(Scratch(tile));
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Inner(in Tile tile, in ModeTable table) => Held.Inner(Scratch(tile), table);

    [MethodImpl(Hot.Path)]
    public sealed override void Close(in Tile tile)
    {
        Held.Close(Scratch(tile));
        Return(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Stage(in Tile tile, in ModeTable table, nint kickGap, bool reflected) =>
        Held.Stage(Scratch(tile), table, TakeKick(tile, kickGap), reflected);

    [MethodImpl(Hot.Path)]
    public sealed override void Spectrum(in Tile tile)
    {
        Take(tile);
        Held.Spectrum(Scratch(tile));
        Return(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void InverseSpectrum(in Tile tile)
    {
        Take(tile);
        Held.InverseSpectrum(Scratch(tile));
        Return(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void KickSpectrum(in Tile tile, nint kickGap, bool reflected)
    {
        Take(tile);
        Held.KickSpectrum(Scratch(tile), TakeKick(tile, kickGap), reflected);
        Return(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Convolve(in Tile tile, LineFactors factors)
    {
        Spectrum(tile);
        Kernels.Multiply(tile, Placement, vectors, factors);
        InverseSpectrum(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Sandwich(in Tile tile, LineFactors first, nint kickGap, bool reflected, LineFactors second)
    {
        Spectrum(tile);
        Kernels.Multiply(tile, Placement, vectors, first);
        KickSpectrum(tile, kickGap, reflected);
        Kernels.Multiply(tile, Placement, vectors, second);
        InverseSpectrum(tile);
    }

    /// <summary>Where the tile is held.</summary>
    protected abstract Tile Scratch(in Tile tile);

    protected abstract void Take(in Tile tile);

    protected abstract void Return(in Tile tile);

    /// <summary>Provides the tile's part of a kick in the same arrangement, and says how far beyond the scratch it lies.</summary>
    protected abstract nint TakeKick(in Tile tile, nint kickGap);
}

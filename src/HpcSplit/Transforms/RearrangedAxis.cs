using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// The last axis at a smooth length that the vector width does not divide. From <see cref="Open"/> to <see cref="Close"/>
/// a tile is held in scratch, in an arrangement that a <see cref="SmoothAxis"/> can transform.
/// </summary>
internal abstract unsafe class RearrangedAxis(SmoothAxis smooth, Placement placement) : AxisTransform(smooth.Points, placement)
{
    protected SmoothAxis Smooth { get; } = smooth;

    public override int Mode(int index) => Smooth.Mode(index);

    public override ModeTable NewTable() => Smooth.NewTable();

    public override void Fill(ref ModeTable table, ReadOnlySpan<Complex> factorsByMode) => Smooth.Fill(ref table, factorsByMode);

    [MethodImpl(Hot.Path)]
    public sealed override void Open(in Tile tile)
    {
        Take(tile);
        Smooth.Open(Held(tile));
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Inner(in Tile tile, in ModeTable table) => Smooth.Inner(Held(tile), table);

    [MethodImpl(Hot.Path)]
    public sealed override void Close(in Tile tile)
    {
        Smooth.Close(Held(tile));
        Return(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Spectrum(in Tile tile)
    {
        Take(tile);
        Smooth.Spectrum(Held(tile));
        Return(tile);
    }

    protected abstract Tile Held(in Tile tile);

    protected abstract void Take(in Tile tile);

    protected abstract void Return(in Tile tile);
}

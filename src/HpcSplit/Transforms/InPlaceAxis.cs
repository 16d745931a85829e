using System.Runtime.CompilerServices;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// An axis that leaves a tile in its own memory after every call. Its spectrum is Open and <see cref="Forward"/>, and the
/// inverse is <see cref="Backward"/> and Close, so that everything else follows from these and <see cref="Turn"/>.
/// </summary>
internal abstract unsafe class InPlaceAxis(int points, int lanes, Placement placement, Workspace workspace)
    : AxisTransform(points, placement)
{
    /// <summary>Points in each vector.</summary>
    public int Lanes { get; } = lanes;

    /// <summary>Vectors in a line.</summary>
    public int Vectors { get; } = (points + lanes - 1) / lanes;

    protected Workspace Workspace { get; } = workspace;

    protected Kernels Kernels { get; } = workspace.Kernels;

    public abstract void Forward(in Tile tile);

    public abstract void Backward(in Tile tile);

    /// <summary>Close, the product with a kick, and Open.</summary>
    public abstract void Turn(in Tile tile, nint kickGap, bool reflected);

    [MethodImpl(Hot.Path)]
    public override void Stage(in Tile tile, in ModeTable table, nint kickGap, bool reflected)
    {
        Inner(tile, table);
        Turn(tile, kickGap, reflected);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Spectrum(in Tile tile)
    {
        Open(tile);
        Forward(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void InverseSpectrum(in Tile tile)
    {
        Backward(tile);
        Close(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void KickSpectrum(in Tile tile, nint kickGap, bool reflected)
    {
        Backward(tile);
        Turn(tile, kickGap, reflected);
        Forward(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Convolve(in Tile tile, LineFactors factors)
    {
        Open(tile);
        Inner(tile, factors);
        Close(tile);
    }

    [MethodImpl(Hot.Path)]
    public sealed override void Sandwich(in Tile tile, LineFactors first, nint kickGap, bool reflected, LineFactors second)
    {
        Open(tile);
        Inner(tile, first);
        Turn(tile, kickGap, reflected);
        Inner(tile, second);
        Close(tile);
    }

    [MethodImpl(Hot.Path)]
    protected virtual void Inner(in Tile tile, LineFactors factors)
    {
        Forward(tile);
        Kernels.Multiply(tile, Placement, Vectors, factors);
        Backward(tile);
    }
}

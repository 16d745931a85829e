using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>Pointwise products on the lines of a tile, for axes that cannot fuse them with a pass.</summary>
internal static unsafe class Products
{
    [MethodImpl(Hot.Path)]
    public static void Multiply(this Kernels kernels, in Tile tile, Placement placement, int vectors, LineFactors factors)
    {
        for (nint line = 0; line < tile.Lines; line++)
        {
            double* x = tile.Start + line * placement.Stride;
            kernels.Transfer(x, placement.Step, x, placement.Step, vectors, factors[line]);
        }
    }
}

/// <summary>The product with a kick's table, or with its reflection.</summary>
internal readonly unsafe struct KickProduct(Kernels kernels, Placement placement, int vectors)
{
    private readonly Loop _plain = Over(kernels.Find(Codelet.InversePotential, 1, option: false), placement, vectors);
    private readonly Loop _reflected = Over(kernels.Find(Codelet.InversePotential, 1, option: true), placement, vectors);

    [MethodImpl(Hot.Inline)]
    public void Run(in Tile tile, nint kickGap, bool reflected)
    {
        Loop loop = reflected ? _reflected : _plain;
        Loop.Run(&loop, tile.Start, tile.Lines, 0, kickGap, tile.Ahead);
    }

    private static Loop Over(Loop loop, Placement placement, int vectors) =>
        loop with { Count = vectors, Step = placement.Step, Stride = placement.Stride };
}

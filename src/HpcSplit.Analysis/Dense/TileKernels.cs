using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Simd;
using V = System.Numerics.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>
/// The inner loops of real matrix products. Each keeps a tile of 4 × 3 sums in registers, which with its operands
/// fills the 16 of AVX2. A tile that overhangs the matrix repeats the last row, and stores only what is inside.
/// </summary>
internal static unsafe class TileKernels
{
    public const int TileRows = 4, TileVectors = 3;

    /// <summary>Doubles in a row of a panel.</summary>
    public static int PanelWidth => TileVectors * V.Count;

    /// <summary>result += sign · weights · panel, for up to four rows. The panel's rows follow each other without gaps.</summary>
    [MethodImpl(Hot.Path)]
    public static void AddProduct(in MatrixView weights, double* panel, double sign, in MatrixView result)
    {
        Debug.Assert(weights.Rows == result.Rows && result.Rows <= TileRows && result.Width <= PanelWidth);
        Unsafe.SkipInit(out Tile tile);
        MultiplyTile(weights, panel, ref tile);
        V signs = new(sign);
        int width = result.Width;
        for (int row = 0; row < result.Rows; row++)
        {
            double* sums = (double*)&tile + row * PanelWidth, to = result.Start(row);
            int j = 0;
            for (; j <= width - V.Count; j += V.Count)
                Vector.MultiplyAddEstimate(signs, Vector.Load(sums + j), Vector.Load(to + j)).Store(to + j);
            for (; j < width; j++)
                to[j] += sign * sums[j];
        }
    }

    /// <summary>result[i, j] += aᵢ·bⱼ, for up to four rows of a and three of b, all taken as real.</summary>
    [MethodImpl(Hot.Path)]
    public static void AddDots(in MatrixView a, in MatrixView b, double* result, nint resultPitch)
    {
        Debug.Assert(a.Rows <= TileRows && b.Rows <= TileVectors && a.Width == b.Width);
        int lastA = a.Rows - 1, lastB = b.Rows - 1;
        double* a0 = a.Start(0), a1 = a.Start(Math.Min(1, lastA)), a2 = a.Start(Math.Min(2, lastA)), a3 = a.Start(lastA);
        double* row0 = b.Start(0), row1 = b.Start(Math.Min(1, lastB)), row2 = b.Start(lastB);
        V s00 = V.Zero, s01 = V.Zero, s02 = V.Zero, s10 = V.Zero, s11 = V.Zero, s12 = V.Zero;
        V s20 = V.Zero, s21 = V.Zero, s22 = V.Zero, s30 = V.Zero, s31 = V.Zero, s32 = V.Zero;
        nint whole = a.Width - a.Width % V.Count;
        for (nint k = 0; k < whole; k += V.Count)
        {
            V b0 = Vector.Load(row0 + k), b1 = Vector.Load(row1 + k), b2 = Vector.Load(row2 + k);
            Accumulate(Vector.Load(a0 + k), b0, b1, b2, ref s00, ref s01, ref s02);
            Accumulate(Vector.Load(a1 + k), b0, b1, b2, ref s10, ref s11, ref s12);
            Accumulate(Vector.Load(a2 + k), b0, b1, b2, ref s20, ref s21, ref s22);
            Accumulate(Vector.Load(a3 + k), b0, b1, b2, ref s30, ref s31, ref s32);
        }
        Unsafe.SkipInit(out Tile tile);
        Keep(ref tile, 0, s00, s01, s02);
        Keep(ref tile, 1, s10, s11, s12);
        Keep(ref tile, 2, s20, s21, s22);
        Keep(ref tile, 3, s30, s31, s32);

        int width = a.Width;
        for (int i = 0; i <= lastA; i++)
        {
            for (int j = 0; j <= lastB; j++)
            {
                double sum = Vector.Sum(tile[i * TileVectors + j]);
                for (nint k = whole; k < width; k++)
                    sum += a.Start(i)[k] * b.Start(j)[k];
                result[i * resultPitch + j] += sum;
            }
        }
    }

    /// <summary>On its own, so that nothing else competes for the registers.</summary>
    [MethodImpl(Hot.Path | MethodImplOptions.NoInlining)]
    private static void MultiplyTile(in MatrixView weights, double* panel, ref Tile tile)
    {
        Debug.Assert(weights.Width > 0);
        int last = weights.Rows - 1;
        double* w0 = weights.Start(0), w1 = weights.Start(Math.Min(1, last));
        double* w2 = weights.Start(Math.Min(2, last)), w3 = weights.Start(last);
        V s00 = V.Zero, s01 = V.Zero, s02 = V.Zero, s10 = V.Zero, s11 = V.Zero, s12 = V.Zero;
        V s20 = V.Zero, s21 = V.Zero, s22 = V.Zero, s30 = V.Zero, s31 = V.Zero, s32 = V.Zero;
        nint k = 0, depth = weights.Width;
        do
        {
            V b0 = Vector.Load(panel), b1 = Vector.Load(panel + V.Count), b2 = Vector.Load(panel + 2 * V.Count);
            Accumulate(new V(w0[k]), b0, b1, b2, ref s00, ref s01, ref s02);
            Accumulate(new V(w1[k]), b0, b1, b2, ref s10, ref s11, ref s12);
            Accumulate(new V(w2[k]), b0, b1, b2, ref s20, ref s21, ref s22);
            Accumulate(new V(w3[k]), b0, b1, b2, ref s30, ref s31, ref s32);
            panel += PanelWidth;
            k++;
        }
        while (k < depth);
        Keep(ref tile, 0, s00, s01, s02);
        Keep(ref tile, 1, s10, s11, s12);
        Keep(ref tile, 2, s20, s21, s22);
        Keep(ref tile, 3, s30, s31, s32);
    }

    [MethodImpl(Hot.Inline)]
    private static void Accumulate(V a, V b0, V b1, V b2, ref V sum0, ref V sum1, ref V sum2)
    {
        sum0 = Vector.MultiplyAddEstimate(a, b0, sum0);
        sum1 = Vector.MultiplyAddEstimate(a, b1, sum1);
        sum2 = Vector.MultiplyAddEstimate(a, b2, sum2);
    }

    [MethodImpl(Hot.Inline)]
    private static void Keep(ref Tile tile, int row, V sum0, V sum1, V sum2)
    {
        tile[row * TileVectors] = sum0;
        tile[row * TileVectors + 1] = sum1;
        tile[row * TileVectors + 2] = sum2;
    }

    [InlineArray(TileRows * TileVectors)]
    private struct Tile
    {
        private V _first;
    }
}

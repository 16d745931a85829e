using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HpcSplit.Simd;

namespace HpcSplit.Benchmarks;

/// <summary>The least time for a stage if only vector arithmetic counted: no loads, stores, shuffles or waiting.</summary>
internal static class ArithmeticLimit
{
    private const int Rounds = 100_000;

    /// <summary>
    /// For each vector of points: two transforms at radix 8, where three binary digits take 52 operations for the butterfly
    /// and 28 for twiddles in eight vectors and the last pass of an axis has no twiddles; and a product for each axis and for V.
    /// </summary>
    public static double Operations(Grid grid) =>
        (2 * (10.0 / 3 * Math.Log2(grid.Points) - 3.5 * grid.Rank) + 4 * (grid.Rank + 1)) * grid.Points / Kernels.WidestWidth;

    public static double OperationsPerSecond()
    {
        Func<double> peak = Kernels.WidestWidth switch
        {
            8 => Peak<Lanes512, Vector512<double>>,
            4 => Peak<Lanes256, Vector256<double>>,
            2 => Peak<Lanes128, Vector128<double>>,
            _ => Peak<Lanes64, double>,
        };
        return Rounds * (Kernels.Registers > 16 ? 22 : 14) / Workload.Best(() => peak(), 0.2);
    }

    /// <summary>Independent chains of sums and products, enough to fill every pipe.</summary>
    [MethodImpl(Hot.Path)]
    private static double Peak<L, V>() where L : struct, ILanes<V> where V : unmanaged
    {
        V x = L.Splat(1 + 1e-9), a = L.Splat(1), b = L.Splat(2), c = L.Splat(3), d = L.Splat(4), e = L.Splat(5), f = L.Splat(6), g = L.Splat(7);
        V h = L.Splat(8), i = L.Splat(9), j = L.Splat(10), k = L.Splat(11), l = L.Splat(12), m = L.Splat(13), n = L.Splat(14), o = L.Splat(15);
        V p = L.Splat(16), q = L.Splat(17), r = L.Splat(18), s = L.Splat(19), t = L.Splat(20), u = L.Splat(21), v = L.Splat(22);
        for (int round = 0; round < Rounds; round++)
        {
            Both(ref a, ref b, x);
            Both(ref c, ref d, x);
            Both(ref e, ref f, x);
            Both(ref g, ref h, x);
            Both(ref i, ref j, x);
            Both(ref k, ref l, x);
            Both(ref m, ref n, x);
            if (Kernels.Registers <= 16)
                continue;
            Both(ref o, ref p, x);
            Both(ref q, ref r, x);
            Both(ref s, ref t, x);
            Both(ref u, ref v, x);
        }
        // No call here: vectors that live across one are kept in memory.
        return L.Sum(Sum(Sum(Sum(a, b, c, d), Sum(e, f, g, h), Sum(i, j, k, l), Sum(m, n, o, p)), Sum(q, r, s, t), u, v));

        [MethodImpl(Hot.Inline)]
        static void Both(ref V product, ref V sum, V x)
        {
            product = L.Multiply(product, x);
            sum = L.Add(sum, x);
        }

        [MethodImpl(Hot.Inline)]
        static V Sum(V a, V b, V c, V d) => L.Add(L.Add(a, b), L.Add(c, d));
    }
}

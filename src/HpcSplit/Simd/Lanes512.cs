using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector512<double>;

namespace HpcSplit.Simd;

/// <summary>AVX-512.</summary>
internal readonly unsafe struct Lanes512 : ILanes<V>, IButterflyLanes<V>
{
    public static int Width => 8;
    public static bool IsSingle => false;
    public static int Pitch => 16;
    public static V Load(double* from) => Vector512.Load(from);
    public static void Store(double* to, V a) => a.Store(to);
    public static V LoadPart(double* from) => Vector512.Load(from);
    public static void StorePart(double* to, V a) => a.Store(to);
    public static V Splat(double value) => Vector512.Create(value);
    public static V Spread(double entry) => Vector512.Create(entry);
    public static V Constant(V* table, int index, double value) => Vector512.Create(value);
    [MethodImpl(Hot.Inline)] public static double Sum(V a) => Vector512.Sum(a);
    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    public static V Sqrt(V a) => Vector512.Sqrt(a);
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Avx512F.FusedMultiplyAdd(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Avx512F.FusedMultiplySubtract(a, b, c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Avx512F.FusedMultiplyAddNegated(a, b, c);
    public static V Min(V a, V b) => Vector512.MinNative(a, b);
    public static V Max(V a, V b) => Vector512.MaxNative(a, b);
    [MethodImpl(Hot.Inline)]
    public static V IfLess(V a, V b, V then, V otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(a, b), then, otherwise);
    [MethodImpl(Hot.Inline)] public static bool AllLess(V a, V b) => Vector512.LessThanAll(a, b);
    public static V And(V a, V b) => a & b;
    public static V Xor(V a, V b) => a ^ b;
    [MethodImpl(Hot.Inline)] public static V LowBitsToExponent(V a) => (a.AsInt64() << 52).AsDouble();
    [MethodImpl(Hot.Inline)] public static V LowBitsToSign(V a) => (a.AsInt64() << 62).AsDouble();
    public static V Low1(V a, V b) => Avx512F.UnpackLow(a, b);
    public static V High1(V a, V b) => Avx512F.UnpackHigh(a, b);
    public static V Low2(V a, V b) => Avx512F.Shuffle4x128(a, b, 0x88);
    public static V High2(V a, V b) => Avx512F.Shuffle4x128(a, b, 0xDD);
    public static V Low4(V a, V b) => Avx512F.Shuffle4x128(a, b, 0x88);
    public static V High4(V a, V b) => Avx512F.Shuffle4x128(a, b, 0xDD);
    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => Avx512F.PermuteVar8x64(a, Vector512.Create(7L, 6, 5, 4, 3, 2, 1, 0));
    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) Unzip(V a, V b) =>
        (Avx512F.PermuteVar8x64x2(a, Vector512.Create(0L, 2, 4, 6, 8, 10, 12, 14), b),
         Avx512F.PermuteVar8x64x2(a, Vector512.Create(1L, 3, 5, 7, 9, 11, 13, 15), b));
    [MethodImpl(Hot.Inline)]
    public static (V Low, V High) Zip(V re, V im) =>
        (Avx512F.PermuteVar8x64x2(re, Vector512.Create(0L, 8, 1, 9, 2, 10, 3, 11), im),
         Avx512F.PermuteVar8x64x2(re, Vector512.Create(4L, 12, 5, 13, 6, 14, 7, 15), im));

    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) LoadComplex(double* from) => Unzip(Load(from), Load(from + Width));

    [MethodImpl(Hot.Inline)]
    public static void StoreComplex(double* to, V re, V im)
    {
        (V low, V high) = Zip(re, im);
        Store(to, low);
        Store(to + Width, high);
    }
}

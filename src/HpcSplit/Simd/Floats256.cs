using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector256<float>;

namespace HpcSplit.Simd;

/// <summary>Eight floats, with AVX2 and FMA.</summary>
internal readonly unsafe struct Floats256 : IButterflyLanes<V>
{
    public static V Splat(double value) => Vector256.Create((float)value);
    [MethodImpl(Hot.Inline)] public static V Spread(double entry) => Vector256.Create(entry).AsSingle();

    [MethodImpl(Hot.Inline)]
    public static V Constant(V* table, int index, double value) => Vector256.LoadAligned((float*)(table + index));

    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Fma.MultiplyAdd(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Fma.MultiplySubtract(a, b, c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Fma.MultiplyAddNegated(a, b, c);
    public static V Low2(V a, V b) => Avx.UnpackLow(a, b);
    public static V High2(V a, V b) => Avx.UnpackHigh(a, b);
    [MethodImpl(Hot.Inline)] public static V Low4(V a, V b) => Avx.InsertVector128(a, b.GetLower(), 1);
    public static V High4(V a, V b) => Avx.Permute2x128(a, b, 0x31);
    public static V Low1(V a, V b) => Avx.UnpackLow(a, b);
    public static V High1(V a, V b) => Avx.UnpackHigh(a, b);
}

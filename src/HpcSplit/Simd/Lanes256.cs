using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace HpcSplit.Simd;

/// <summary>AVX2 with FMA.</summary>
internal readonly unsafe struct Lanes256 : ILanes<V>, IButterflyLanes<V>
{
    public static int Width => 4;
    public static bool IsSingle => false;
    public static int Pitch => 8;
    public static V Load(double* from) => Vector256.Load(from);
    public static void Store(double* to, V a) => a.Store(to);
    public static V LoadPart(double* from) => Vector256.Load(from);
    public static void StorePart(double* to, V a) => a.Store(to);
    public static V Splat(double value) => Vector256.Create(value);
    public static V Spread(double entry) => Vector256.Create(entry);

    [MethodImpl(Hot.Inline)]
    public static V Constant(V* table, int index, double value) => Vector256.LoadAligned((double*)(table + index));

    [MethodImpl(Hot.Inline)] public static double Sum(V a) => Vector256.Sum(a);
    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    public static V Sqrt(V a) => Vector256.Sqrt(a);
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Fma.MultiplyAdd(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Fma.MultiplySubtract(a, b, c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Fma.MultiplyAddNegated(a, b, c);
    public static V Min(V a, V b) => Vector256.MinNative(a, b);
    public static V Max(V a, V b) => Vector256.MaxNative(a, b);

    [MethodImpl(Hot.Inline)]
    public static V IfLess(V a, V b, V then, V otherwise) =>
        Vector256.ConditionalSelect(Vector256.LessThan(a, b), then, otherwise);

    [MethodImpl(Hot.Inline)] public static bool AllLess(V a, V b) => Vector256.LessThanAll(a, b);
    public static V And(V a, V b) => a & b;
    public static V Xor(V a, V b) => a ^ b;
    [MethodImpl(Hot.Inline)] public static V LowBitsToExponent(V a) => (a.AsInt64() << 52).AsDouble();
    [MethodImpl(Hot.Inline)] public static V LowBitsToSign(V a) => (a.AsInt64() << 62).AsDouble();
    public static V Low1(V a, V b) => Avx.UnpackLow(a, b);
    public static V High1(V a, V b) => Avx.UnpackHigh(a, b);
    [MethodImpl(Hot.Inline)] public static V Low2(V a, V b) => Avx.InsertVector128(a, b.GetLower(), 1);
    public static V High2(V a, V b) => Avx.Permute2x128(a, b, 0x31);
    public static V Low4(V a, V b) => a;
    public static V High4(V a, V b) => b;
    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => Avx2.Permute4x64(a, 0x1B);

    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) Unzip(V a, V b) =>
        (Avx2.Permute4x64(Low1(a, b), 0xD8), Avx2.Permute4x64(High1(a, b), 0xD8));

    [MethodImpl(Hot.Inline)]
    public static (V Low, V High) Zip(V re, V im) =>
        (Low2(Low1(re, im), High1(re, im)), High2(Low1(re, im), High1(re, im)));

    /// <summary>Moving one number at a time needs no shuffle across the halves, and splits no cache line of a .NET array.</summary>
    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) LoadComplex(double* from)
    {
        V even = Avx.InsertVector128(Vector128.Load(from).ToVector256Unsafe(), Vector128.Load(from + 4), 1);
        V odd = Avx.InsertVector128(Vector128.Load(from + 2).ToVector256Unsafe(), Vector128.Load(from + 6), 1);
        return (Low1(even, odd), High1(even, odd));
    }

    [MethodImpl(Hot.Inline)]
    public static void StoreComplex(double* to, V re, V im)
    {
        V even = Low1(re, im);
        V odd = High1(re, im);
        even.GetLower().Store(to);
        odd.GetLower().Store(to + 2);
        even.GetUpper().Store(to + 4);
        odd.GetUpper().Store(to + 6);
    }
}

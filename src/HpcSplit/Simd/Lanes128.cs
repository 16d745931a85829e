using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector128<double>;

namespace HpcSplit.Simd;

/// <summary>SSE2, or NEON on Arm.</summary>
internal readonly unsafe struct Lanes128 : ILanes<V>, IButterflyLanes<V>
{
    public static int Width => 2;
    public static bool IsSingle => false;
    public static int Pitch => 4;
    public static V Load(double* from) => Vector128.Load(from);
    public static void Store(double* to, V a) => a.Store(to);
    public static V LoadPart(double* from) => Vector128.Load(from);
    public static void StorePart(double* to, V a) => a.Store(to);
    public static V Splat(double value) => Vector128.Create(value);
    public static V Spread(double entry) => Vector128.Create(entry);

    [MethodImpl(Hot.Inline)]
    public static V Constant(V* table, int index, double value) =>
        Sse2.IsSupported ? Vector128.LoadAligned((double*)(table + index)) : Splat(value);

    [MethodImpl(Hot.Inline)] public static double Sum(V a) => Vector128.Sum(a);
    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    public static V Sqrt(V a) => Vector128.Sqrt(a);
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Vector128.MultiplyAddEstimate(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Vector128.MultiplyAddEstimate(a, b, -c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Vector128.MultiplyAddEstimate(-a, b, c);
    public static V Min(V a, V b) => Vector128.MinNative(a, b);
    public static V Max(V a, V b) => Vector128.MaxNative(a, b);

    [MethodImpl(Hot.Inline)]
    public static V IfLess(V a, V b, V then, V otherwise) =>
        Vector128.ConditionalSelect(Vector128.LessThan(a, b), then, otherwise);

    [MethodImpl(Hot.Inline)] public static bool AllLess(V a, V b) => Vector128.LessThanAll(a, b);
    public static V And(V a, V b) => a & b;
    public static V Xor(V a, V b) => a ^ b;
    [MethodImpl(Hot.Inline)] public static V LowBitsToExponent(V a) => (a.AsInt64() << 52).AsDouble();
    [MethodImpl(Hot.Inline)] public static V LowBitsToSign(V a) => (a.AsInt64() << 62).AsDouble();

    [MethodImpl(Hot.Inline)]
    public static V Low1(V a, V b) => Sse2.IsSupported ? Sse2.UnpackLow(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Vector128.Create(a[0], b[0]);

    [MethodImpl(Hot.Inline)]
    public static V High1(V a, V b) => Sse2.IsSupported ? Sse2.UnpackHigh(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Vector128.Create(a[1], b[1]);

    public static V Low2(V a, V b) => a;
    public static V High2(V a, V b) => b;
    public static V Low4(V a, V b) => a;
    public static V High4(V a, V b) => b;
    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => Vector128.Shuffle(a, Vector128.Create(1L, 0));
    [MethodImpl(Hot.Inline)] public static (V Re, V Im) Unzip(V a, V b) => (Low1(a, b), High1(a, b));
    [MethodImpl(Hot.Inline)] public static (V Low, V High) Zip(V re, V im) => Unzip(re, im);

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

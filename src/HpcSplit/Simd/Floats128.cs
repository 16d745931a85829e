using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using V = System.Runtime.Intrinsics.Vector128<float>;

namespace HpcSplit.Simd;

/// <summary>Four floats, with SSE, with NEON, or in software.</summary>
internal readonly unsafe struct Floats128 : IButterflyLanes<V>
{
    public static V Splat(double value) => Vector128.Create((float)value);
    [MethodImpl(Hot.Inline)] public static V Spread(double entry) => Vector128.Create(entry).AsSingle();

    [MethodImpl(Hot.Inline)]
    public static V Constant(V* table, int index, double value) =>
        Sse.IsSupported ? Vector128.LoadAligned((float*)(table + index)) : Splat(value);

    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Vector128.MultiplyAddEstimate(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Vector128.MultiplyAddEstimate(a, b, -c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Vector128.MultiplyAddEstimate(-a, b, c);
    public static V Low2(V a, V b) => Low1(a, b);
    public static V High2(V a, V b) => High1(a, b);
    public static V Low4(V a, V b) => a;
    public static V High4(V a, V b) => b;

    [MethodImpl(Hot.Inline)]
    public static V Low1(V a, V b) => Sse.IsSupported ? Sse.UnpackLow(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b) : Vector128.Create(a[0], b[0], a[1], b[1]);

    [MethodImpl(Hot.Inline)]
    public static V High1(V a, V b) => Sse.IsSupported ? Sse.UnpackHigh(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b) : Vector128.Create(a[2], b[2], a[3], b[3]);
}

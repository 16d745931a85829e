using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Half = HpcSplit.Simd.Lanes128;
using V = System.Runtime.Intrinsics.Vector256<double>;

namespace HpcSplit.Simd;

/// <summary>The four floats of <see cref="Floats128"/>, as doubles. Without AVX the runtime does each operation in two halves.</summary>
internal readonly unsafe struct Widened128 : ILanes<V>
{
    public static int Width => 4;
    public static bool IsSingle => true;
    public static int Pitch => 4;
    public static V Load(double* from) => Vector256.Load(from);
    public static void Store(double* to, V a) => a.Store(to);

    [MethodImpl(Hot.Inline)]
    public static V LoadPart(double* from) =>
        Vector256.WidenLower(Vector128.Load((float*)from).ToVector256Unsafe());

    [MethodImpl(Hot.Inline)]
    public static void StorePart(double* to, V a) =>
        Vector128.Narrow(a.GetLower(), a.GetUpper()).Store((float*)to);

    public static V Splat(double value) => Vector256.Create(value);
    public static double Sum(V a) => Vector256.Sum(a);
    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    public static V Sqrt(V a) => Vector256.Sqrt(a);
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => Vector256.MultiplyAddEstimate(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => Vector256.MultiplyAddEstimate(a, b, -c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => Vector256.MultiplyAddEstimate(-a, b, c);
    public static V Min(V a, V b) => Vector256.MinNative(a, b);
    public static V Max(V a, V b) => Vector256.MaxNative(a, b);
    public static bool AllLess(V a, V b) => Vector256.LessThanAll(a, b);
    public static V And(V a, V b) => a & b;
    public static V Xor(V a, V b) => a ^ b;
    [MethodImpl(Hot.Inline)] public static V LowBitsToExponent(V a) => Vector256.ShiftLeft(a.AsInt64(), 52).AsDouble();
    [MethodImpl(Hot.Inline)] public static V LowBitsToSign(V a) => Vector256.ShiftLeft(a.AsInt64(), 62).AsDouble();
    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => Vector256.Create(Half.Reverse(a.GetUpper()), Half.Reverse(a.GetLower()));
    [MethodImpl(Hot.Inline)] public static (V Re, V Im) LoadComplex(double* from) => Unzip(Load(from), Load(from + Width));

    [MethodImpl(Hot.Inline)]
    public static V IfLess(V a, V b, V then, V otherwise) => Vector256.ConditionalSelect(Vector256.LessThan(a, b), then, otherwise);

    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) Unzip(V a, V b) => (
        Vector256.Create(Half.Low1(a.GetLower(), a.GetUpper()), Half.Low1(b.GetLower(), b.GetUpper())),
        Vector256.Create(Half.High1(a.GetLower(), a.GetUpper()), Half.High1(b.GetLower(), b.GetUpper())));

    [MethodImpl(Hot.Inline)]
    public static (V Low, V High) Zip(V re, V im) => (
        Vector256.Create(Half.Low1(re.GetLower(), im.GetLower()), Half.High1(re.GetLower(), im.GetLower())),
        Vector256.Create(Half.Low1(re.GetUpper(), im.GetUpper()), Half.High1(re.GetUpper(), im.GetUpper())));

    [MethodImpl(Hot.Inline)]
    public static void StoreComplex(double* to, V re, V im)
    {
        Half.StoreComplex(to, re.GetLower(), im.GetLower());
        Half.StoreComplex(to + Width, re.GetUpper(), im.GetUpper());
    }
}

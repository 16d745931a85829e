using System.Runtime.CompilerServices;
using V = double;

namespace HpcSplit.Simd;

/// <summary>One double at a time, for processors without SIMD.</summary>
internal readonly unsafe struct Lanes64 : ILanes<V>, IButterflyLanes<V>
{
    public static int Width => 1;
    public static bool IsSingle => false;
    public static int Pitch => 2;
    public static V Load(double* from) => *from;
    public static void Store(double* to, V a) => *to = a;
    public static V LoadPart(double* from) => *from;
    public static void StorePart(double* to, V a) => *to = a;
    public static V Splat(double value) => value;
    public static V Spread(double entry) => entry;
    public static double Constant(double* table, int index, double value) => value;
    [MethodImpl(Hot.Inline)] public static double Sum(V a) => a;
    public static V Add(V a, V b) => a + b;
    public static V Subtract(V a, V b) => a - b;
    public static V Multiply(V a, V b) => a * b;
    public static V Divide(V a, V b) => a / b;
    public static V Sqrt(V a) => double.Sqrt(a);
    [MethodImpl(Hot.Inline)] public static V MultiplyAdd(V a, V b, V c) => double.MultiplyAddEstimate(a, b, c);
    [MethodImpl(Hot.Inline)] public static V MultiplySubtract(V a, V b, V c) => double.MultiplyAddEstimate(a, b, -c);
    [MethodImpl(Hot.Inline)] public static V SubtractProduct(V a, V b, V c) => double.MultiplyAddEstimate(-a, b, c);
    public static V Min(V a, V b) => double.MinNative(a, b);
    public static V Max(V a, V b) => double.MaxNative(a, b);
    [MethodImpl(Hot.Inline)] public static V IfLess(V a, V b, V then, V otherwise) => a < b ? then : otherwise;
    public static bool AllLess(V a, V b) => a < b;
    [MethodImpl(Hot.Inline)]
    public static V And(V a, V b) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) & BitConverter.DoubleToInt64Bits(b));
    [MethodImpl(Hot.Inline)]
    public static V Xor(V a, V b) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) ^ BitConverter.DoubleToInt64Bits(b));
    [MethodImpl(Hot.Inline)]
    public static V LowBitsToExponent(V a) =>
        BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) << 52);
    [MethodImpl(Hot.Inline)] public static V LowBitsToSign(V a) => BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(a) << 62);
    public static V Low1(V a, V b) => a;
    public static V High1(V a, V b) => b;
    public static V Low2(V a, V b) => a;
    public static V High2(V a, V b) => b;
    public static V Low4(V a, V b) => a;
    public static V High4(V a, V b) => b;
    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => a;
    [MethodImpl(Hot.Inline)] public static (V Re, V Im) Unzip(V a, V b) => (a, b);
    [MethodImpl(Hot.Inline)] public static (V Low, V High) Zip(V re, V im) => (re, im);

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

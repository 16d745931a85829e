using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Half = HpcSplit.Simd.Lanes256;
using V = HpcSplit.Simd.Widened256;

namespace HpcSplit.Simd;

/// <summary>
/// The eight floats of <see cref="Floats256"/>, as two vectors of doubles. A constructor would take two more of the JIT's
/// locals in each operation.
/// </summary>
internal unsafe struct Widened256 : ILanes<V>
{
    public Vector256<double> Low;
    public Vector256<double> High;

    public static int Width => 8;
    public static bool IsSingle => true;
    public static int Pitch => 8;
    [MethodImpl(Hot.Inline)] public static double Sum(V a) => Vector256.Sum(a.Low + a.High);

    [MethodImpl(Hot.Inline)]
    public static V Load(double* from) =>
        new() { Low = Vector256.Load(from), High = Vector256.Load(from + 4) };

    [MethodImpl(Hot.Inline)]
    public static V Splat(double value) =>
        new() { Low = Vector256.Create(value), High = Vector256.Create(value) };

    [MethodImpl(Hot.Inline)] public static V Add(V a, V b) => new() { Low = a.Low + b.Low, High = a.High + b.High };
    [MethodImpl(Hot.Inline)] public static V Subtract(V a, V b) => new() { Low = a.Low - b.Low, High = a.High - b.High };
    [MethodImpl(Hot.Inline)] public static V Multiply(V a, V b) => new() { Low = a.Low * b.Low, High = a.High * b.High };
    [MethodImpl(Hot.Inline)] public static V Divide(V a, V b) => new() { Low = a.Low / b.Low, High = a.High / b.High };
    [MethodImpl(Hot.Inline)] public static V And(V a, V b) => new() { Low = a.Low & b.Low, High = a.High & b.High };
    [MethodImpl(Hot.Inline)] public static V Xor(V a, V b) => new() { Low = a.Low ^ b.Low, High = a.High ^ b.High };
    [MethodImpl(Hot.Inline)] public static V Sqrt(V a) => new() { Low = Avx.Sqrt(a.Low), High = Avx.Sqrt(a.High) };

    [MethodImpl(Hot.Inline)]
    public static V Min(V a, V b) =>
        new() { Low = Avx.Min(a.Low, b.Low), High = Avx.Min(a.High, b.High) };

    [MethodImpl(Hot.Inline)]
    public static V Max(V a, V b) =>
        new() { Low = Avx.Max(a.Low, b.Low), High = Avx.Max(a.High, b.High) };

    [MethodImpl(Hot.Inline)] public static V Reverse(V a) => new() { Low = Half.Reverse(a.High), High = Half.Reverse(a.Low) };

    [MethodImpl(Hot.Inline)]
    public static V MultiplyAdd(V a, V b, V c) =>
        new() { Low = Fma.MultiplyAdd(a.Low, b.Low, c.Low), High = Fma.MultiplyAdd(a.High, b.High, c.High) };

    [MethodImpl(Hot.Inline)]
    public static V MultiplySubtract(V a, V b, V c) =>
        new() { Low = Fma.MultiplySubtract(a.Low, b.Low, c.Low), High = Fma.MultiplySubtract(a.High, b.High, c.High) };

    [MethodImpl(Hot.Inline)]
    public static V SubtractProduct(V a, V b, V c) =>
        new() { Low = Fma.MultiplyAddNegated(a.Low, b.Low, c.Low), High = Fma.MultiplyAddNegated(a.High, b.High, c.High) };

    [MethodImpl(Hot.Inline)]
    public static V IfLess(V a, V b, V then, V otherwise) =>
        new() { Low = Half.IfLess(a.Low, b.Low, then.Low, otherwise.Low), High = Half.IfLess(a.High, b.High, then.High, otherwise.High) };

    [MethodImpl(Hot.Inline)]
    public static V LowBitsToExponent(V a) =>
        new() { Low = Half.LowBitsToExponent(a.Low), High = Half.LowBitsToExponent(a.High) };

    [MethodImpl(Hot.Inline)]
    public static V LowBitsToSign(V a) =>
        new() { Low = Half.LowBitsToSign(a.Low), High = Half.LowBitsToSign(a.High) };

    [MethodImpl(Hot.Inline)]
    public static bool AllLess(V a, V b) => Avx.MoveMask(Vector256.LessThan(a.Low, b.Low) & Vector256.LessThan(a.High, b.High)) == 0xF;

    [MethodImpl(Hot.Inline)]
    public static void Store(double* to, V a)
    {
        a.Low.Store(to);
        a.High.Store(to + 4);
    }

    [MethodImpl(Hot.Inline)]
    public static V LoadPart(double* from) => new()
    {
        Low = Avx.ConvertToVector256Double(Vector128.Load((float*)from)),
        High = Avx.ConvertToVector256Double(Vector128.Load((float*)from + 4)),
    };

    [MethodImpl(Hot.Inline)]
    public static void StorePart(double* to, V a) =>
        Vector256.Create(Avx.ConvertToVector128Single(a.Low), Avx.ConvertToVector128Single(a.High)).Store((float*)to);

    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) Unzip(V a, V b)
    {
        V re;
        V im;
        (re.Low, im.Low) = Half.Unzip(a.Low, a.High);
        (re.High, im.High) = Half.Unzip(b.Low, b.High);
        return (re, im);
    }

    [MethodImpl(Hot.Inline)]
    public static (V Low, V High) Zip(V re, V im)
    {
        V low;
        V high;
        (low.Low, low.High) = Half.Zip(re.Low, im.Low);
        (high.Low, high.High) = Half.Zip(re.High, im.High);
        return (low, high);
    }

    [MethodImpl(Hot.Inline)]
    public static (V Re, V Im) LoadComplex(double* from)
    {
        V re;
        V im;
        (re.Low, im.Low) = Half.LoadComplex(from);
        (re.High, im.High) = Half.LoadComplex(from + 8);
        return (re, im);
    }

    [MethodImpl(Hot.Inline)]
    public static void StoreComplex(double* to, V re, V im)
    {
        Half.StoreComplex(to, re.Low, im.Low);
        Half.StoreComplex(to + 8, re.High, im.High);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcSplit.Simd;

/// <summary>
/// All vector code for one width. States are in split form: a complex vector is <see cref="Width"/> real parts, then as
/// many imaginary parts, so a product needs no shuffle. Steps and strides count doubles.
/// </summary>
/// <remarks>
/// In single precision a double* is only an address, and each double there holds two floats of a complex vector. Real
/// fields and the matrices between levels stay doubles, and so does all arithmetic outside the codelets.
/// </remarks>
internal abstract unsafe partial class Kernels(int width, bool isSingle, Codelets codelets)
{
    /// <summary>The widest vector that this processor runs natively, in doubles.</summary>
    public static int WidestWidth
    {
        get
        {
            if (Avx512F.IsSupported)
                return 8;
            if (Avx2.IsSupported && Fma.IsSupported)
                return 4;
            return Vector128.IsHardwareAccelerated ? 2 : 1;
        }
    }

    /// <summary>Points in a vector.</summary>
    public int Width { get; } = width;

    public bool IsSingle { get; } = isSingle;

    /// <summary>Doubles in a complex vector.</summary>
    public int Pitch { get; } = isSingle ? width : 2 * width;

    public static int Registers => Avx512F.IsSupported || !X86Base.IsSupported ? 32 : 16;

    public string InstructionSet => (Pitch / 2) switch
    {
        8 => "AVX-512",
        4 => "AVX2",
        2 => Sse2.IsSupported ? "SSE2" : "NEON",
        _ => "scalar",
    };

    /// <summary>How many vectors it takes to hold so many points.</summary>
    [MethodImpl(Hot.Inline)]
    public int VectorsFor(int points) => (points + Width - 1) >> BitOperations.Log2((uint)Width);

    // The tests of IsSupported let an ahead-of-time compiler drop the widths that its target lacks.
    public static Kernels For(int width) => (width == 0 ? WidestWidth : width) switch
    {
        8 when Avx512F.IsSupported => InDouble<Lanes512, Vector512<double>>(),
        4 when Avx2.IsSupported && Fma.IsSupported => InDouble<Lanes256, Vector256<double>>(),
        2 when Vector128.IsHardwareAccelerated => InDouble<Lanes128, Vector128<double>>(),
        1 => InDouble<Lanes64, double>(),
        _ => throw new PlatformNotSupportedException($"This processor has no vectors of {width} doubles."),
    };

    /// <summary>Floats take the vectors of as many doubles, but none wider than AVX2's: the cores span at most eight lanes.</summary>
    public static Kernels For(int width, Precision precision)
    {
        if (precision == Precision.Double)
            return For(width);
        if (width is 0 or >= 4 && Avx2.IsSupported && Fma.IsSupported)
            return new Kernels<Widened256, Widened256>(new Codelets<Floats256, Vector256<float>>());
        return new Kernels<Widened128, Vector256<double>>(new Codelets<Floats128, Vector128<float>>());
    }

    /// <summary>A loop of one butterfly, for the caller to shape.</summary>
    public Loop Find(Codelet kind, int radix, bool option = false, bool prefetches = false) =>
        codelets.Find(kind, radix, option, prefetches);

    /// <summary>A factor for all lanes, as a codelet's table holds it. In single precision each double is one float twice.</summary>
    [MethodImpl(Hot.Inline)]
    public Complex Entry(Complex factor) => IsSingle ? new Complex(Twice(factor.Real), Twice(factor.Imaginary)) : factor;

    private static double Twice(double value) =>
        BitConverter.UInt64BitsToDouble(BitConverter.SingleToUInt32Bits((float)value) * 0x100000001UL);

    private static Kernels<L, V> InDouble<L, V>() where L : struct, ILanes<V>, IButterflyLanes<V> where V : unmanaged =>
        new(new Codelets<L, V>());
}

/// <inheritdoc/>
internal sealed unsafe partial class Kernels<L, V>(Codelets codelets) : Kernels(L.Width, L.IsSingle, codelets)
    where L : struct, ILanes<V> where V : unmanaged
{
    /// <summary>The numbers of complex vectors.</summary>
    [MethodImpl(Hot.Inline)]
    private static Numbers Stored(double* start) => new(start, L.IsSingle);

    /// <summary>The vector of a row that begins with a point.</summary>
    [MethodImpl(Hot.Inline)]
    private static double* VectorAt(double* row, nint point) => Stored(row).At(2 * point);

    /// <summary>Where a point lies among the numbers of a row in split form.</summary>
    [MethodImpl(Hot.Inline)]
    private static nint RealPartOf(nint point) => point + (point & -L.Width);

    /// <summary>Fetches a vector that is read once, and so should push nothing out of the outer caches.</summary>
    [MethodImpl(Hot.Inline)]
    private static void PrefetchOnce(double* vector)
    {
        if (!Sse.IsSupported)
            return;
        Sse.PrefetchNonTemporal(vector);
        if (L.Width == 8)
            Sse.PrefetchNonTemporal(vector + 8);
    }
}

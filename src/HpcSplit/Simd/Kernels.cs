using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace HpcSplit.Simd;

/// <summary>
/// All vector code for one width. States are in split form: a complex vector is <see cref="Width"/> real parts, then as
/// many imaginary parts, so a product needs no shuffle. Steps and strides count doubles.
/// </summary>
internal abstract unsafe partial class Kernels(int width)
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

    public int Width { get; } = width;

    /// <summary>Doubles in a complex vector.</summary>
    public int Pitch { get; } = 2 * width;

    public static int Registers => Avx512F.IsSupported || !X86Base.IsSupported ? 32 : 16;

    public string InstructionSet => Width switch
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
        8 when Avx512F.IsSupported => new Kernels<Lanes512, Vector512<double>>(),
        4 when Avx2.IsSupported && Fma.IsSupported => new Kernels<Lanes256, Vector256<double>>(),
        2 when Vector128.IsHardwareAccelerated => new Kernels<Lanes128, Vector128<double>>(),
        1 => new Kernels<Lanes64, double>(),
        _ => throw new PlatformNotSupportedException($"This processor has no vectors of {width} doubles."),
    };

    /// <summary>A loop of one butterfly, for the caller to shape.</summary>
    public abstract Loop Find(Codelet kind, int radix, bool option = false, bool prefetches = false);
}

/// <inheritdoc/>
internal sealed unsafe partial class Kernels<L, V>() : Kernels(L.Width) where L : struct, ILanes<V> where V : unmanaged
{
    public override Loop Find(Codelet kind, int radix, bool option = false, bool prefetches = false) => (option, prefetches) switch
    {
        (false, false) => Find<Off, Off>(kind, radix),
        (false, true) => Find<Off, On>(kind, radix),
        (true, false) => Find<On, Off>(kind, radix),
        (true, true) => Find<On, On>(kind, radix),
    };

    [MethodImpl(Hot.Inline)]
    private static void Prefetch(double* vector)
    {
        if (!Sse.IsSupported)
            return;
        Sse.Prefetch1(vector);
        if (L.Width == 8)
            Sse.Prefetch1(vector + 8);
    }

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

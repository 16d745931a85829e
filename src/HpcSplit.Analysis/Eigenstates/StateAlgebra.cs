using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>States as plain vectors: no sum here has the factor dV.</summary>
internal static class StateAlgebra
{
    /// <summary>Σ conj(a)·b.</summary>
    [MethodImpl(Hot.Path)]
    public static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        double re = 0, im = 0;
        for (int j = 0; j < a.Length; j++)
        {
            re += a[j].Real * b[j].Real + a[j].Imaginary * b[j].Imaginary;
            im += a[j].Real * b[j].Imaginary - a[j].Imaginary * b[j].Real;
        }
        return new(re, im);
    }

    /// <summary>The real part of <see cref="Dot"/>.</summary>
    public static double RealDot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b) => RowKernels.Dot(Parts(a), Parts(b));

    public static double Norm(ReadOnlySpan<Complex> a) => RowKernels.Norm(Parts(a));

    public static double Distance(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b) => TensorPrimitives.Distance(Parts(a), Parts(b));

    public static void Scale(Span<Complex> a, Complex factor)
    {
        if (factor.Imaginary == 0)
        {
            RowKernels.Scale(MemoryMarshal.Cast<Complex, double>(a), factor.Real);
            return;
        }
        foreach (ref Complex z in a)
            z *= factor;
    }

    /// <summary>sum += factor·a.</summary>
    public static void Add(Span<Complex> sum, double factor, ReadOnlySpan<Complex> a) =>
        RowKernels.Add(MemoryMarshal.Cast<Complex, double>(sum), factor, Parts(a));

    [MethodImpl(Hot.Inline)]
    public static double Density(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    /// <summary>The largest density of all levels together at any point.</summary>
    [MethodImpl(Hot.Path)]
    public static double LargestDensity(ReadOnlySpan<Complex> psi, int levels)
    {
        int points = psi.Length / levels;
        double largest = 0;
        for (int point = 0; point < points; point++)
        {
            double density = 0;
            for (int level = 0; level < levels; level++)
                density += Density(psi[level * points + point]);
            largest = Math.Max(largest, density);
        }
        return largest;
    }

    private static ReadOnlySpan<double> Parts(ReadOnlySpan<Complex> a) => MemoryMarshal.Cast<Complex, double>(a);
}

using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using HpcSplit.Simd;
using V = System.Numerics.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>Loops over rows of doubles, optimised from their first call.</summary>
internal static class RowKernels
{
    [MethodImpl(Hot.Path)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Debug.Assert(a.Length == b.Length);
        V even = V.Zero, odd = V.Zero;
        int j = 0;
        for (; j <= a.Length - 2 * V.Count; j += 2 * V.Count)
        {
            even = Vector.MultiplyAddEstimate(Load(a, j), Load(b, j), even);
            odd = Vector.MultiplyAddEstimate(Load(a, j + V.Count), Load(b, j + V.Count), odd);
        }
        double sum = Vector.Sum(even + odd);
        for (; j < a.Length; j++)
            sum += a[j] * b[j];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> a) => Math.Sqrt(Dot(a, a));

    /// <summary>result = αa + βb. The result may be either of the two.</summary>
    [MethodImpl(Hot.Path)]
    public static void Combine(double alpha, ReadOnlySpan<double> a, double beta, ReadOnlySpan<double> b, Span<double> result)
    {
        Debug.Assert(a.Length == result.Length && b.Length == result.Length);
        V alphas = new(alpha), betas = new(beta);
        int j = 0;
        for (; j <= result.Length - V.Count; j += V.Count)
            Store(result, j, Vector.MultiplyAddEstimate(alphas, Load(a, j), betas * Load(b, j)));
        for (; j < result.Length; j++)
            result[j] = alpha * a[j] + beta * b[j];
    }

    public static void Scale(Span<double> row, double factor) => Combine(factor, row, 0, row, row);

    /// <summary>row += αa.</summary>
    public static void Add(Span<double> row, double alpha, ReadOnlySpan<double> a) => Combine(alpha, a, 1, row, row);

    /// <summary>row += αa + βb.</summary>
    [MethodImpl(Hot.Path)]
    public static void AddTwo(Span<double> row, double alpha, ReadOnlySpan<double> a, double beta, ReadOnlySpan<double> b)
    {
        Debug.Assert(a.Length >= row.Length && b.Length >= row.Length);
        V alphas = new(alpha), betas = new(beta);
        int j = 0;
        for (; j <= row.Length - V.Count; j += V.Count)
        {
            V sum = Vector.MultiplyAddEstimate(alphas, Load(a, j), Load(row, j));
            Store(row, j, Vector.MultiplyAddEstimate(betas, Load(b, j), sum));
        }
        for (; j < row.Length; j++)
            row[j] += alpha * a[j] + beta * b[j];
    }

    /// <summary>result = a·b, entry by entry.</summary>
    [MethodImpl(Hot.Path)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> result)
    {
        Debug.Assert(a.Length == result.Length && b.Length == result.Length);
        int j = 0;
        for (; j <= result.Length - V.Count; j += V.Count)
            Store(result, j, Load(a, j) * Load(b, j));
        for (; j < result.Length; j++)
            result[j] = a[j] * b[j];
    }

    /// <summary>row += a·b, entry by entry.</summary>
    [MethodImpl(Hot.Path)]
    public static void AddProduct(Span<double> row, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Debug.Assert(a.Length == row.Length && b.Length == row.Length);
        int j = 0;
        for (; j <= row.Length - V.Count; j += V.Count)
            Store(row, j, Vector.MultiplyAddEstimate(Load(a, j), Load(b, j), Load(row, j)));
        for (; j < row.Length; j++)
            row[j] += a[j] * b[j];
    }

    /// <summary>Returns row·a, and in the same pass adds α·row to the sum.</summary>
    [MethodImpl(Hot.Path)]
    public static double DotAndAdd(ReadOnlySpan<double> row, ReadOnlySpan<double> a, double alpha, Span<double> sum)
    {
        Debug.Assert(a.Length >= row.Length && sum.Length >= row.Length);
        V alphas = new(alpha), even = V.Zero, odd = V.Zero;
        int j = 0;
        for (; j <= row.Length - 2 * V.Count; j += 2 * V.Count)
        {
            int next = j + V.Count;
            V first = Load(row, j), second = Load(row, next);
            even = Vector.MultiplyAddEstimate(first, Load(a, j), even);
            odd = Vector.MultiplyAddEstimate(second, Load(a, next), odd);
            Store(sum, j, Vector.MultiplyAddEstimate(alphas, first, Load(sum, j)));
            Store(sum, next, Vector.MultiplyAddEstimate(alphas, second, Load(sum, next)));
        }
        double dot = Vector.Sum(even + odd);
        for (; j < row.Length; j++)
        {
            dot += row[j] * a[j];
            sum[j] += alpha * row[j];
        }
        return dot;
    }

    /// <summary>result = i·a, for rows that alternate real and imaginary parts.</summary>
    [MethodImpl(Hot.Path)]
    public static void TimesI(ReadOnlySpan<double> a, Span<double> result)
    {
        for (int j = 0; j < a.Length; j += 2)
        {
            double real = a[j];
            result[j] = -a[j + 1];
            result[j + 1] = real;
        }
    }

    [MethodImpl(Hot.Inline)]
    private static V Load(ReadOnlySpan<double> row, int at)
    {
        Debug.Assert(at + V.Count <= row.Length);
        return Vector.LoadUnsafe(ref MemoryMarshal.GetReference(row), (uint)at);
    }

    [MethodImpl(Hot.Inline)]
    private static void Store(Span<double> row, int at, V value)
    {
        Debug.Assert(at + V.Count <= row.Length);
        value.StoreUnsafe(ref MemoryMarshal.GetReference(row), (uint)at);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>Linear combinations of states, each in one pass. A result may take the place of an operand.</summary>
internal static class StateSums
{
    /// <summary>result = a·x + b·y. Returns Σ|result|² over this process's values.</summary>
    [MethodImpl(Hot.Path)]
    public static double Mix(double a, ReadOnlySpan<Complex> x, double b, ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<Complex, Vector<double>>(x);
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<Complex, Vector<double>>(y);
        Span<Vector<double>> results = MemoryMarshal.Cast<Complex, Vector<double>>(result);
        Vector<double> squares = default;
        for (int j = 0; j < results.Length; j++)
        {
            Vector<double> value = a * xs[j] + b * ys[j];
            results[j] = value;
            squares += value * value;
        }
        double sum = Vector.Sum(squares);
        for (int j = results.Length * Vector<double>.Count / 2; j < result.Length; j++)
        {
            result[j] = a * x[j] + b * y[j];
            sum += result[j].Real * result[j].Real + result[j].Imaginary * result[j].Imaginary;
        }
        return sum;
    }

    /// <summary>sum += a·x + b·y.</summary>
    [MethodImpl(Hot.Path)]
    public static void Add(double a, ReadOnlySpan<Complex> x, double b, ReadOnlySpan<Complex> y, Span<Complex> sum)
    {
        Span<Vector<double>> sums = MemoryMarshal.Cast<Complex, Vector<double>>(sum);
        ReadOnlySpan<Vector<double>> xs = MemoryMarshal.Cast<Complex, Vector<double>>(x)[..sums.Length];
        ReadOnlySpan<Vector<double>> ys = MemoryMarshal.Cast<Complex, Vector<double>>(y)[..sums.Length];
        Vector<double> first = Vector.Create(a);
        Vector<double> second = Vector.Create(b);
        for (int j = 0; j < sums.Length; j++)
            sums[j] = Vector.MultiplyAddEstimate(first, xs[j], Vector.MultiplyAddEstimate(second, ys[j], sums[j]));
        for (int j = sums.Length * Vector<double>.Count / 2; j < sum.Length; j++)
            sum[j] += a * x[j] + b * y[j];
    }

    /// <summary>result = factor·x.</summary>
    [MethodImpl(Hot.Path)]
    public static void Multiply(Complex factor, ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        Span<Vector128<double>> results = MemoryMarshal.Cast<Complex, Vector128<double>>(result);
        ReadOnlySpan<Vector128<double>> xs = MemoryMarshal.Cast<Complex, Vector128<double>>(x)[..results.Length];
        Vector128<double> straight = Vector128.Create(factor.Real);
        Vector128<double> crossed = Vector128.Create(-factor.Imaginary, factor.Imaginary);
        for (int j = 0; j < results.Length; j++)
            results[j] = straight * xs[j] + crossed * Vector128.Shuffle(xs[j], Vector128.Create(1L, 0L));
    }

    /// <summary>result = a·x + b·y. Returns its L² norm over all processes, or infinity if it is not finite. Collective.</summary>
    public static double MixedNorm(this Propagator plan, double a, ReadOnlySpan<Complex> x, double b, ReadOnlySpan<Complex> y,
        Span<Complex> result)
    {
        double squares = plan.SumOverProcesses(Mix(a, x, b, y, result));
        return double.IsFinite(squares) ? Math.Sqrt(squares * plan.Hamiltonian.Grid.CellVolume) : double.PositiveInfinity;
    }

    public static double SumOverProcesses(this Propagator plan, double value)
    {
        plan.Options.Decomposition?.Sum(new Span<double>(ref value));
        return value;
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcSplit.Analysis;

/// <summary>‖Uᵏ‖₂ of the step U without its matrix, by the Lanczos iteration on (Uᵏ)† Uᵏ. The result approaches it from below.</summary>
/// <param name="step">The step's propagator, which stays the caller's.</param>
/// <param name="options">Threads and cancellation.</param>
internal sealed class PowerNorm(Propagator step, AnalysisOptions options) : IDisposable
{
    private const double Rounding = 1e-14;
    private const int IterationsBetweenChecks = 32;

    // Uᵀ is the flows of Hᵀ in the opposite order. Unlike U†, it runs forwards, which an absorber needs.
    private readonly Propagator _transpose = new(step.Hamiltonian.Transposed(), step.Scheme.Adjoint(), step.Step, options.Propagator);

    /// <summary>A state of unit length with a share of every mode, the same each time.</summary>
    public static Complex[] Noise(int length)
    {
        var random = new Random(1);
        var psi = new Complex[length];
        for (int j = 0; j < length; j++)
            psi[j] = new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        Combine(psi, 1 / Math.Sqrt(Dot(psi, psi)), psi, 0);
        return psi;
    }

    /// <summary>The real part of the inner product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(Complex[] x, Complex[] y)
    {
        double ofRealParts = 0;
        double ofImaginaryParts = 0;
        for (int j = 0; j < x.Length; j++)
        {
            ofRealParts += x[j].Real * y[j].Real;
            ofImaginaryParts += x[j].Imaginary * y[j].Imaginary;
        }
        return ofRealParts + ofImaginaryParts;
    }

    public void Dispose() => _transpose.Dispose();

    /// <summary>Stops before the last iteration once the value has settled.</summary>
    public double Of(long power, int iterations)
    {
        Complex[] current = Noise(step.StateLength);
        var previous = new Complex[current.Length];
        var next = new Complex[current.Length];
        List<double> diagonal = [];
        List<double> beside = [0];
        double atLastCheck = 0;
        for (int k = 1; k <= iterations; k++)
        {
            current.CopyTo(next, 0);
            AdvanceAndConjugate(step, next, power);
            AdvanceAndConjugate(_transpose, next, power);
            Combine(next, 1, previous, -beside[^1]);
            diagonal.Add(Dot(current, next));
            Combine(next, 1, current, -diagonal[^1]);
            beside.Add(Math.Sqrt(Dot(next, next)));
            if (!double.IsFinite(beside[^1]))
                return double.PositiveInfinity;
            if (beside[^1] <= Rounding * diagonal[^1])
                break;
            if (k % IterationsBetweenChecks == 0)
            {
                double largest = Largest(diagonal, beside);
                if (largest <= atLastCheck * (1 + Rounding))
                    break;
                atLastCheck = largest;
            }
            Combine(next, 1 / beside[^1], next, 0);
            Complex[] spare = previous;
            previous = current;
            current = next;
            next = spare;
        }
        return Math.Sqrt(Largest(diagonal, beside));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Complex[] target, double scale, Complex[] other, double factor)
    {
        Span<double> y = MemoryMarshal.Cast<Complex, double>(target.AsSpan());
        Span<double> x = MemoryMarshal.Cast<Complex, double>(other.AsSpan());
        for (int j = 0; j < y.Length; j++)
            y[j] = scale * y[j] + factor * x[j];
    }

    // The largest eigenvalue of the tridiagonal matrix is the least x for which every pivot of x − M is positive.
    private static double Largest(List<double> diagonal, List<double> beside)
    {
        double low = diagonal.Max();
        double high = low + 2 * beside.Max();
        for (int halving = 0; halving < 60; halving++)
        {
            double x = (low + high) / 2;
            double pivot = 1;
            for (int k = 0; k < diagonal.Count && pivot > 0; k++)
                pivot = x - diagonal[k] - beside[k] * beside[k] / pivot;
            if (pivot > 0)
                high = x;
            else
                low = x;
        }
        return low;
    }

    private void AdvanceAndConjugate(Propagator propagator, Complex[] psi, long steps)
    {
        options.Advance(propagator, psi, steps);
        foreach (ref Complex z in psi.AsSpan())
            z = Complex.Conjugate(z);
    }
}

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace HpcSplit.Analysis;

/// <summary>‖Uᵏ‖₂ of the step U without its matrix, by the Lanczos iteration on (Uᵏ)† Uᵏ. The result approaches it from below.</summary>
internal sealed class PowerNorm : IDisposable
{
    private readonly Propagator _step, _transpose;
    private readonly AnalysisOptions _options;

    /// <summary>The step's propagator stays the caller's.</summary>
    public PowerNorm(Propagator step, AnalysisOptions options)
    {
        // Uᵀ is the flows of Hᵀ in the opposite order. Unlike U†, it runs forwards, which an absorber needs.
        Hamiltonian transposed = step.Hamiltonian.Transposed();
        (_step, _transpose, _options) = (step, new Propagator(transposed, step.Scheme.Adjoint(), step.Step, options.Propagator), options);
    }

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
        double re = 0, im = 0;
        for (int j = 0; j < x.Length; j++)
            (re, im) = (re + x[j].Real * y[j].Real, im + x[j].Imaginary * y[j].Imaginary);
        return re + im;
    }

    public void Dispose() => _transpose.Dispose();

    /// <summary>Stops before the last iteration once the value has settled.</summary>
    public double Of(long power, int iterations)
    {
        Complex[] current = Noise(_step.StateLength), previous = new Complex[current.Length], next = new Complex[current.Length];
        List<double> diagonal = [], beside = [0];
        double settled = 0;
        for (int k = 1; k <= iterations; k++)
        {
            current.CopyTo(next, 0);
            foreach (Propagator propagator in (ReadOnlySpan<Propagator>)[_step, _transpose])
            {
                _options.Advance(propagator, next, power);
                foreach (ref Complex z in next.AsSpan())
                    z = Complex.Conjugate(z);
            }
            Combine(next, 1, previous, -beside[^1]);
            diagonal.Add(Dot(current, next));
            Combine(next, 1, current, -diagonal[^1]);
            beside.Add(Math.Sqrt(Dot(next, next)));
            if (!double.IsFinite(beside[^1]))
                return double.PositiveInfinity;
            if (beside[^1] <= 1e-14 * diagonal[^1])
                break;
            if (k % 32 == 0 && settled * (1 + 1e-14) >= (settled = Largest(diagonal, beside)))
                break;
            Combine(next, 1 / beside[^1], next, 0);
            (previous, current, next) = (current, next, previous);
        }
        return Math.Sqrt(Largest(diagonal, beside));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(Complex[] target, double scale, Complex[] other, double factor)
    {
        Span<double> y = MemoryMarshal.Cast<Complex, double>(target.AsSpan()), x = MemoryMarshal.Cast<Complex, double>(other.AsSpan());
        for (int j = 0; j < y.Length; j++)
            y[j] = scale * y[j] + factor * x[j];
    }

    // The largest eigenvalue of the tridiagonal matrix is the least x for which every pivot of x − M is positive.
    private static double Largest(List<double> diagonal, List<double> beside)
    {
        double low = diagonal.Max(), high = low + 2 * beside.Max();
        for (int halving = 0; halving < 60; halving++)
        {
            double x = (low + high) / 2, pivot = 1;
            for (int k = 0; k < diagonal.Count && pivot > 0; k++)
                pivot = x - diagonal[k] - beside[k] * beside[k] / pivot;
            (low, high) = pivot > 0 ? (low, x) : (x, high);
        }
        return low;
    }
}

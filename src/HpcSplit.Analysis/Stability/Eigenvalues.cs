using System.Runtime.CompilerServices;
using HpcSplit.Backends;

namespace HpcSplit.Analysis;

/// <summary>
/// The eigenvalues of a general complex matrix: balancing, Householder reduction to Hessenberg form, and shifted QR.
/// MathNet's Evd also computes the vectors and is not vectorised, which makes it too slow to search over steps.
/// </summary>
internal static class Eigenvalues
{
    private const double Epsilon = 2.2e-16;

    /// <summary>Overwrites the matrix, whose entries must be finite and far from overflow.</summary>
    public static Complex[] Of(SplitMatrix m, CancellationToken cancellation = default)
    {
        Balance(m);
        ReduceToHessenberg(m, cancellation);

        // Each step of QR on a unitary matrix is exact to rounding of its norm, so nothing smaller is worth waiting for.
        double negligible = Epsilon * Math.Sqrt(Enumerable.Range(0, m.Size).Sum(i => m.DotRows(i, i, 0).Real) / m.Size);
        Complex[] values = new Complex[m.Size], s = new Complex[m.Size];
        double[] c = new double[m.Size];
        for (int last = m.Size - 1, attempts = 0; last >= 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            int first = last;
            while (first > 0 && Size(m[first, first - 1]) > negligible)
                first--;
            if (first > 0)
                m[first, first - 1] = 0;
            if (first == last)
            {
                values[last] = m[last, last];
                attempts = 0;
                last--;
            }
            else if (++attempts > 300)
                throw new InvalidOperationException("The QR iteration for the eigenvalues did not converge.");
            else
                Sweep(m, first, last, Shift(m, last, attempts), c, s);
        }
        return values;
    }

    // Complex a coefficients grade the step operator over many orders of magnitude, which a diagonal similarity undoes.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Balance(SplitMatrix m)
    {
        for (bool changed = true; changed;)
        {
            changed = false;
            for (int i = 0; i < m.Size; i++)
            {
                double row = m.DotRows(i, i, 0).Real, column = 0;
                for (int j = 0; j < m.Size; j++)
                    column += Square(m[j, i]);
                if (row == 0 || column == 0 || (row < 16 * column && column < 16 * row))
                    continue;
                double factor = Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 4);
                for (int j = 0; j < m.Size; j++)
                {
                    m[j, i] *= factor;
                    m[i, j] /= factor;
                }
                changed = true;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReduceToHessenberg(SplitMatrix m, CancellationToken cancellation)
    {
        // The reflection is I − β v v†. One spare row holds v†, and the other v† M.
        int n = m.Size, reflector = n, product = n + 1;
        for (int k = 0; k < n - 2; k++)
        {
            cancellation.ThrowIfCancellationRequested();
            m.ClearRow(reflector);
            m.ClearRow(product);
            for (int i = k + 1; i < n; i++)
                m[reflector, i] = Complex.Conjugate(m[i, k]);
            double length = Math.Sqrt(m.DotRows(reflector, reflector, k).Real);
            if (length > 1e-140)
            {
                Complex head = m[reflector, k + 1];
                m[reflector, k + 1] += length * Phase(head);
                double beta = 1 / (length * (length + head.Magnitude));
                for (int i = k + 1; i < n; i++)
                    m.AddRow(product, m[reflector, i], i, k);
                for (int i = 0; i < n; i++)
                {
                    if (i > k)
                        m.AddRow(i, -beta * Complex.Conjugate(m[reflector, i]), product, k);
                    m.AddRow(i, -beta * m.DotRows(i, reflector, k), reflector, k);
                }
            }
            for (int i = k + 2; i < n; i++)
                m[i, k] = 0;
        }
    }

    // Wilkinson's shift, with an occasional other one because it can stall on a unitary matrix.
    private static Complex Shift(SplitMatrix m, int last, int attempts)
    {
        if (attempts % 10 == 0)
            return m[last, last] + Complex.FromPolarCoordinates(0.75 * Size(m[last, last - 1]), attempts);
        Complex half = (m[last - 1, last - 1] - m[last, last]) / 2, product = m[last, last - 1] * m[last - 1, last];
        Complex root = Complex.Sqrt(half * half + product);
        Complex divisor = Square(half + root) >= Square(half - root) ? half + root : half - root;
        return divisor == 0 ? m[last, last] : m[last, last] - product / divisor;
    }

    // M − shift = QR, and then M = RQ + shift, on the block from first to last.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sweep(SplitMatrix m, int first, int last, Complex shift, double[] c, Complex[] s)
    {
        for (int k = first; k <= last; k++)
            m[k, k] -= shift;
        for (int k = first; k < last; k++)
        {
            Complex x = m[k, k], y = m[k + 1, k];
            double length = Math.Sqrt(Square(x) + Square(y));
            c[k] = Math.Sqrt(Square(x)) / length;
            s[k] = Phase(x) * Complex.Conjugate(y) / length;
            m.RotateRows(k, last, c[k], s[k]);
            m[k + 1, k] = 0;
        }
        m.RotateColumns(first, last, c, s);
        for (int k = first; k <= last; k++)
            m[k, k] += shift;
    }

    private static Complex Phase(Complex z) => Square(z) > 1e-290 ? z / Math.Sqrt(Square(z)) : 1;

    private static double Square(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;

    private static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
}

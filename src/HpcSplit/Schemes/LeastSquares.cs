using System.Runtime.CompilerServices;

namespace HpcSplit.Schemes;

/// <summary>Levenberg and Marquardt's method for small dense problems, since the engine depends on no numerical library.</summary>
internal static class LeastSquares
{
    private const double MostDamping = 1e3;

    public static double Norm(ReadOnlySpan<double> values) => Math.Sqrt(Dot(values, values));

    /// <param name="start">The first guess.</param>
    /// <param name="residual">What should vanish.</param>
    /// <param name="jacobian">Its derivative by each unknown.</param>
    /// <param name="iterations">The most Jacobians to compute.</param>
    /// <param name="goal">A norm of the residual that is small enough.</param>
    public static double[] Minimize(double[] start, Func<double[], double[]> residual, Func<double[], double[][]> jacobian,
        int iterations, double goal)
    {
        double[] x = start;
        double[] misses = residual(x);
        double damping = Math.Min(0.1, Norm(misses));
        for (; iterations > 0 && Norm(misses) > goal; iterations--)
        {
            double[][] columns = jacobian(x);
            for (; ; damping *= 3)
            {
                if (!(damping < MostDamping))
                    return x;

                // A second step with the same factors follows a curved valley, which saves most of the Jacobians.
                var factors = new DampedFactors(columns, damping);
                double[] next = factors.Step(x, misses);
                next = factors.Step(next, residual(next));
                double[] nextMisses = residual(next);
                if (!(Norm(nextMisses) < Norm(misses)))
                    continue;
                x = next;
                misses = nextMisses;
                damping /= 3;
                break;
            }
        }
        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(Span<double> from, double factor, ReadOnlySpan<double> values)
    {
        for (int i = 0; i < values.Length; i++)
            from[i] -= factor * values[i];
    }

    /// <summary>QR factors of the Jacobian above damping · I. The normal equations would square its condition.</summary>
    private sealed class DampedFactors
    {
        private readonly double[][] _q;
        private readonly double[][] _r;

        public DampedFactors(double[][] columns, double damping)
        {
            _q = new double[columns.Length][];
            _r = new double[columns.Length][];
            for (int i = 0; i < columns.Length; i++)
            {
                double[] column = [.. columns[i], .. new double[i], damping];
                _r[i] = Orthogonalize(column, i);
                double norm = Norm(column);
                _r[i][i] = norm;
                _q[i] = Array.ConvertAll(column, value => value / norm);
            }
        }

        public double[] Step(double[] x, double[] residual)
        {
            double[] step = Orthogonalize([.. residual, .. new double[x.Length]], x.Length);
            double[] next = [.. x];
            for (int i = x.Length - 1; i >= 0; i--)
            {
                double change = step[i] / _r[i][i];
                Subtract(step, change, _r[i]);
                next[i] -= change;
            }
            return next;
        }

        private double[] Orthogonalize(double[] column, int earlier)
        {
            double[] overlaps = new double[earlier + 1];
            for (int j = 0; j < earlier; j++)
            {
                overlaps[j] = Dot(_q[j], column);
                Subtract(column, overlaps[j], _q[j]);
            }
            return overlaps;
        }
    }
}

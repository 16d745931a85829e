using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;
using Point = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>MathNet's Levenberg–Marquardt minimiser, for residuals that are null where they have no value.</summary>
internal static class Fitting
{
    /// <summary>By central differences, or by one-sided ones from the value at the point. A column that has no value is 0.</summary>
    public static Matrix<double> Jacobian(Func<Point, double[]?> residual, Point x, double spacing, double[]? atPoint = null)
    {
        double[]? Shifted(int k, double by) => residual(x.MapIndexed((i, value) => i == k ? value + by : value));
        double[][] columns = new double[x.Count][];
        for (int k = 0; k < x.Count; k++)
        {
            double[]? above = Shifted(k, spacing);
            double[]? below = atPoint ?? Shifted(k, -spacing);
            double width = atPoint is null ? 2 * spacing : spacing;
            columns[k] = above is null || below is null ? new double[atPoint!.Length] : [.. above.Zip(below, (a, b) => (a - b) / width)];
        }
        return Matrix<double>.Build.DenseOfColumnArrays(columns);
    }

    /// <summary>The best point that was seen.</summary>
    /// <param name="residual">What should be small. It has a value at the start.</param>
    /// <param name="start">The first guess.</param>
    /// <param name="spacing">The step of the differences.</param>
    /// <param name="iterations">The most Jacobians to compute.</param>
    /// <param name="damping">The first damping, as a share of the largest curvature.</param>
    public static Point Minimize(Func<Point, double[]?> residual, Point start, double spacing, int iterations, double damping)
    {
        Point best = start;
        double[] least = residual(start)!;
        double scale = Point.Build.Dense(least).L2Norm();
        if (!double.IsNormal(scale))
            return start;
        Point zeros = Point.Build.Dense(least.Length);

        // The minimiser's test of a step is relative to the point, so the start is moved away from 0.
        Point offset = start - 1;
        Point Model(Point shifted, Point unused)
        {
            Point x = shifted + offset;

            // Where no derivative has a value the step is not a number, and only such a residual stops the minimiser.
            if (!x.ForAll(double.IsFinite))
                return zeros + double.NaN;
            double[]? values = residual(x);
            if (values is null || !values.All(double.IsFinite))
                return zeros + 2;
            if (values.Sum(value => value * value) <= least.Sum(value => value * value))
            {
                best = x;
                least = values;
            }
            return Point.Build.Dense(values) / scale;
        }

        // It asks for derivatives only at a point that it has accepted, which is the best so far.
        IObjectiveModel model =
            ObjectiveFunction.NonlinearModel(Model, (_, _) => Jacobian(residual, best, spacing, least) / scale, zeros, zeros);
        var minimizer = new LevenbergMarquardtMinimizer(damping, gradientTolerance: 1e-16, stepTolerance: 1e-10,
            functionTolerance: 1e-20, iterations);
        minimizer.FindMinimum(model, start - offset);
        return best;
    }
}

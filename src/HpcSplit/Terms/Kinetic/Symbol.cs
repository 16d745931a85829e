using HpcSplit.Fields;
using HpcSplit.Formulas;
using HpcSplit.Grids;

namespace HpcSplit.Terms;

/// <summary>Questions about a symbol: a field whose coordinates are wavenumbers times a scale, which is ħ for momenta.</summary>
internal static class Symbol
{
    // Symmetry is tried on all rows of a grid, or on about this many of them.
    private const int MostRows = 4099;
    private const double Rounding = 1e-11;

    public static double At(Field symbol, ReadOnlySpan<double> point, ParameterValues? parameters = null)
    {
        Span<double> value = stackalloc double[1];
        symbol.Evaluate(new Row(point[..^1], point[^1..], -1, parameters), value);
        return value[0];
    }

    /// <summary>Whether it stays the same when the wavenumbers of these axes change sign together.</summary>
    public static bool IsEven(Field symbol, AxisSet axes, Grid grid, double scale)
    {
        if (Structure.IsEven(symbol.Expression, axes))
            return true;
        if (symbol.Parameters.Count > 0 || symbol.Split is not null)
            return false;
        double[] last = Coordinates(grid.Axes[^1], scale);
        double[] mirroredLast = axes.Has(grid.Rank - 1) ? [.. last.Select(value => -value)] : last;
        double[] values = new double[last.Length];
        double[] mirrored = new double[last.Length];
        foreach (double[] leading in Rows(grid, scale, MostRows))
        {
            symbol.Evaluate(new Row(leading, last, -1), values);
            symbol.Evaluate(new Row([.. leading.Select((value, axis) => axes.Has(axis) ? -value : value)], mirroredLast, -1), mirrored);
            if (!Agree(values, mirrored))
                return false;
        }
        return true;
    }

    /// <summary>Whether no turn in the plane of x and y changes it. A symbol with adjustable parameters is never trusted to be.</summary>
    public static bool IsIsotropic(Field symbol, Grid grid, double scale)
    {
        const int TriedRows = 67;
        const double Angle = 0.7;
        if (symbol.Parameters.Count > 0)
            return false;
        double[] last = Coordinates(grid.Axes[^1], scale);
        foreach (double[] leading in Rows(grid, scale, TriedRows))
        {
            double[][] points = [.. last.Select(value => (double[])[.. leading, value])];
            double[] values = [.. points.Select(point => At(symbol, point))];
            foreach (double[] point in points)
                Turn(point, Math.Cos(Angle), Math.Sin(Angle));
            if (!Agree(values, [.. points.Select(point => At(symbol, point))]))
                return false;
        }
        return true;
    }

    /// <summary>The least and greatest value at the modes of a grid.</summary>
    public static (double Lowest, double Highest) Range(Field symbol, Grid grid, double scale, ParameterValues? parameters)
    {
        double[] last = Coordinates(grid.Axes[^1], scale);
        double[] values = new double[last.Length];
        double lowest = double.PositiveInfinity;
        double highest = double.NegativeInfinity;
        foreach (double[] leading in Rows(grid, scale, long.MaxValue))
        {
            symbol.Evaluate(new Row(leading, last, -1, parameters), values);
            lowest = Math.Min(lowest, values.Min());
            highest = Math.Max(highest, values.Max());
        }
        return (lowest, highest);
    }

    /// <summary>Turns the first two coordinates anticlockwise.</summary>
    public static void Turn(Span<double> point, double cos, double sin)
    {
        double x = point[0];
        point[0] = x * cos - point[1] * sin;
        point[1] = x * sin + point[1] * cos;
    }

    /// <summary>The coordinate of each mode of an axis.</summary>
    public static double[] Coordinates(Axis axis, double scale)
    {
        // Every run comes here, and LINQ over doubles would have to be compiled first.
        double[] coordinates = new double[axis.Points];
        for (int mode = 0; mode < coordinates.Length; mode++)
            coordinates[mode] = scale * axis.Momentum(mode);
        return coordinates;
    }

    /// <summary>The leading coordinates of evenly spread rows.</summary>
    private static IEnumerable<double[]> Rows(Grid grid, double scale, long most)
    {
        long rows = grid.Points / grid.Axes[^1].Points;
        for (long row = 0; row < rows; row += rows / most | 1)
        {
            double[] leading = new double[grid.Rank - 1];
            long rest = row;
            for (int axis = leading.Length - 1; axis >= 0; axis--)
            {
                leading[axis] = scale * grid.Axes[axis].Momentum((int)(rest % grid.Axes[axis].Points));
                rest /= grid.Axes[axis].Points;
            }
            yield return leading;
        }
    }

    /// <summary>Values that are not finite are left to the samplers, which name the point.</summary>
    private static bool Agree(double[] left, double[] right)
    {
        double size = left.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
        return left.Zip(right).All(pair => !double.IsFinite(pair.First) || Math.Abs(pair.First - pair.Second) <= Rounding * size);
    }
}

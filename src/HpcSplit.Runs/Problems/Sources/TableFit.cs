using MathNet.Numerics.Interpolation;

namespace HpcSplit.Runs;

/// <summary>Brings a table's values to the points of an axis. It interpolates only on request, and never extrapolates.</summary>
internal sealed class TableFit(Axis axis, int[] lines, Location where, List<string> notices)
{
    /// <summary>The fraction of the spacing by which an x may be off whatever its digits, as after single precision.</summary>
    private const double Slack = 1e-4;

    /// <summary>The fraction by which it may be off if it is the grid point rounded to the digits shown.</summary>
    private const double RoundedSlack = 0.1;

    public Complex[] Fit(double[]? x, Complex[] values, Setting? interpolate)
    {
        string? method = interpolate?.Value switch
        {
            null or false => null,
            true => "cubic",
            _ => interpolate.AsChoice("true", "false", "cubic", "linear")
                switch
            { "true" => "cubic", "false" => null, string name => name },
        };
        if (x is null)
        {
            return values.Length == axis.Points ? values : throw where.Error(
                $"The table has {values.Length} values (lines {lines[0]} to {lines[^1]}), but the grid has {axis.Points} points. "
                    + "Interpolating needs a column of x as well.");
        }
        if (Array.FindIndex(x, position => !double.IsFinite(position)) is >= 0 and int bad)
            throw At(bad).Error($"x is {x[bad]}, which is not finite.");

        int[] order = [.. Enumerable.Range(0, x.Length).OrderBy(row => x[row])];
        int miss = 0;
        while (miss < Math.Min(x.Length, axis.IsPeriodic ? axis.Points + 1 : axis.Points) && IsAt(x[order[miss]], miss))
            miss++;
        if (miss == x.Length && miss >= axis.Points)
        {
            if (miss > axis.Points)
                notices.Add($"{At(order[^1])}: The row at x = {axis.Max} is left out, because the periodic grid excludes max.");
            return [.. order.Take(axis.Points).Select(row => values[row])];
        }
        CheckOrder(x, order, sorted: method is not null);
        return method is null
            ? throw OtherGrid(x, order, miss)
            : Interpolate([.. order.Select(row => x[row])], [.. order.Select(row => values[row])], order, method);
    }

    public bool ArePositions(Complex[] values) =>
        values.Length == axis.Points && values.Index().All(row => row.Item.Imaginary == 0 && IsAt(row.Item.Real, row.Index));

    private Location At(int row) => where with { Line = lines[row] };

    private bool IsAt(double x, int point)
    {
        double position = axis.Position(point), distance = Math.Abs(x - position);
        int decimals = 0;
        while (decimals < 15 && Math.Round(x, decimals) != x)
            decimals++;
        return distance <= Slack * axis.Spacing || distance <= Math.Min(RoundedSlack * axis.Spacing, 0.5001 * Math.Pow(10, -decimals));
    }

    private void CheckOrder(double[] x, int[] order, bool sorted)
    {
        const string Parts = "If the columns are real and imaginary parts, add x_column = false beside the file's name.";
        for (int k = 1; k < order.Length; k++)
        {
            if (x[order[k]] == x[order[k - 1]])
                throw At(order[k]).Error($"x = {x[order[k]]} is on line {lines[order[k - 1]]} as well. {Parts}");
        }

        // With nothing to compare x with, a row out of order is the only sign of a slip.
        for (int row = 2; sorted && row < x.Length; row++)
        {
            if (x[row] > x[row - 1] != x[1] > x[0])
                throw At(row)
                    .Error($"x must rise or fall steadily to be interpolated, but {x[row]} follows {x[row - 2]} and {x[row - 1]}.");
        }
    }

    private InputException OtherGrid(double[] x, int[] order, int miss)
    {
        bool withEnd = axis.IsPeriodic && x.Length == axis.Points && IsAt(x[order[0]], 0) && IsAt(x[order[^1]], axis.Points);
        bool compare = miss < Math.Min(x.Length, axis.Points);
        return (compare ? At(order[miss]) : where).Error("The table is on another grid: "
            + (compare ? $"it has x = {x[order[miss]]} where the grid has {axis.Position(miss)}. It" : "it")
            + $" has {x.Length} rows from {x[order[0]]} to {x[order[^1]]}, "
            + $"and the grid {axis.Points} points from {axis.Position(0)} to {axis.Position(axis.Points - 1)}. "
            + (withEnd ? "The grid excludes max, as numpy.linspace does with endpoint=False. " : "")
            + (axis.IsPeriodic ? "" : "Between walls, the points are half a spacing inside min and max. ")
            + "To interpolate, add interpolate = true beside the file's name.");
    }

    private Complex[] Interpolate(double[] x, Complex[] values, int[] order, string method)
    {
        int last = axis.Points - 1;
        if ((x[0] > axis.Position(0) && !IsAt(x[0], 0)) || (x[^1] < axis.Position(last) && !IsAt(x[^1], last)))
            throw where.Error($"The table covers x from {x[0]} to {x[^1]}, "
                + $"but the grid runs from {axis.Position(0)} to {axis.Position(last)}. Tables are not extrapolated.");
        if (Array.FindIndex(values, z => !Complex.IsFinite(z)) is >= 0 and int bad)
            throw At(order[bad]).Error($"{Wording.Number(values[bad])} cannot be interpolated.");

        IInterpolation Through(double[] y) => method == "linear" || x.Length < 4 ? LinearSpline.InterpolateSorted(x, y)
            : CubicSpline.InterpolateBoundariesSorted(x, y, SplineBoundaryCondition.ParabolicallyTerminated,
                0, SplineBoundaryCondition.ParabolicallyTerminated, 0);
        IInterpolation re = Through(Array.ConvertAll(values, z => z.Real)), im = Through(Array.ConvertAll(values, z => z.Imaginary));
        notices.Add($"{where}: {x.Length} rows are interpolated to {axis.Points} points ({(x.Length < 4 ? "linear" : method)}).");
        return [.. Enumerable.Range(0, axis.Points).Select(axis.Position)
            .Select(position => new Complex(re.Interpolate(position), im.Interpolate(position)))];
    }
}

using System.Globalization;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>Evaluates any field at consecutive grid points, outside the stepping loop.</summary>
internal static unsafe class FieldSampler
{
    private const int BlockPoints = Block.MaxPoints;

    public static void Fill(Field field, Grid grid, double t, Span<double> values, long firstPoint = 0, bool inMomentum = false)
    {
        field.Check(grid);
        if (field.UsesDensity)
            throw new ArgumentException("A field of the density has no values without a state. It serves only in a nonlinear term.");
        ArgumentOutOfRangeException.ThrowIfNegative(firstPoint);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(firstPoint + values.Length, grid.Points);
        if (field.Split is not TimeSplit split)
        {
            FillStatic(field, grid, values, firstPoint, inMomentum);
            return;
        }

        int parts = split.Parts.Count;
        fixed (double* result = new double[(parts + 1) * BlockPoints + split.Scratch + split.Scalars + parts])
        {
            double* blocks = result + BlockPoints;
            double* scratch = blocks + parts * BlockPoints;
            double* scalars = scratch + split.Scratch;
            var addresses = (double**)(scalars + split.Scalars);
            split.Prepare(t, scalars);
            for (int count; !values.IsEmpty; values = values[count..], firstPoint += count)
            {
                count = Math.Min(BlockPoints, values.Length);
                for (int k = 0; k < parts; k++)
                {
                    addresses[k] = blocks + k * BlockPoints;
                    FillStatic(split.Parts[k], grid, new Span<double>(addresses[k], count), firstPoint, inMomentum);
                }
                split.Combine(scalars, addresses, count, scratch, result);
                new Span<double>(result, count).CopyTo(values);
            }
        }
    }

    /// <summary>A point as messages name it: "x = 1, y = -0.5".</summary>
    public static string Describe(Grid grid, long point, bool inMomentum = false)
    {
        double[] r = new double[grid.Rank];
        Locate(grid, point, inMomentum, r);
        return string.Join(", ", r.Select((value, axis) => string.Create(CultureInfo.InvariantCulture,
            $"{(inMomentum ? MomentumName(grid, axis) : grid.AxisName(axis))} = {value:G6}")));
    }

    public static string MomentumName(Grid grid, int axis) => grid.Rank <= 3 ? $"p{grid.AxisName(axis)}" : $"p{axis + 1}";

    private static void FillStatic(Field field, Grid grid, Span<double> values, long point, bool inMomentum)
    {
        Axis lastAxis = grid.Axes[^1];
        Span<double> r = stackalloc double[grid.Rank];
        Span<double> last = stackalloc double[BlockPoints];
        for (int count; !values.IsEmpty; values = values[count..], point += count)
        {
            int first = (int)(point % lastAxis.Points);
            count = Math.Min(Math.Min(BlockPoints, values.Length), lastAxis.Points - first);
            Locate(grid, point, inMomentum, r);
            for (int j = 0; j < count; j++)
                last[j] = Coordinate(lastAxis, first + j, inMomentum);
            field.Evaluate(new Row(r[..^1], last[..count], inMomentum ? -1 : point), values[..count]);
        }
    }

    private static void Locate(Grid grid, long point, bool inMomentum, Span<double> r)
    {
        for (int axis = grid.Rank - 1; axis >= 0; point /= grid.Axes[axis--].Points)
            r[axis] = Coordinate(grid.Axes[axis], (int)(point % grid.Axes[axis].Points), inMomentum);
    }

    private static double Coordinate(Axis axis, int index, bool inMomentum) =>
        inMomentum ? axis.Momentum(index) : axis.Position(index);
}

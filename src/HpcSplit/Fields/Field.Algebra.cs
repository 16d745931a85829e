using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit;

// Numbers, variables, tables, functions of time, and the operators that join them.
public abstract partial class Field
{
    /// <summary>A number that a propagator can change by its name, without planning again.</summary>
    /// <param name="name">Parameters of the same name are the same parameter, in all fields of a propagator.</param>
    /// <param name="value">Its initial value.</param>
    public static Field Parameter(string name, double value)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ParameterValues.RequireFinite(name, value);
        return FromExpression(Expression.Of(new AdjustableParameter(name, value)));
    }

    /// <summary>The density Σ|ψ|² of all levels, for a nonlinear term.</summary>
    public static Field Density() => FromExpression(Expression.Density(Expression.AllLevels));

    /// <summary>The density |ψ|² of one level, counted from 0, for a nonlinear term.</summary>
    public static Field Density(int level)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(level);
        return FromExpression(Expression.Density(level));
    }

    /// <summary>The same value everywhere.</summary>
    public static Field Constant(double value) => FromExpression(value);

    /// <summary>The coordinate along an axis, counted from 0.</summary>
    public static Field Coordinate(int axis)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(axis);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(axis, Grid.MaxRank);
        return FromExpression(Expression.Coordinate(axis));
    }

    /// <summary>A copy of one value for each grid point, in C order.</summary>
    public static Field FromValues(Grid grid, ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(grid);
        if (values.Length != grid.Points)
            throw new ArgumentException($"There are {values.Length} values for {grid.Points} grid points.", nameof(values));
        return FromValues(grid, values.ToArray(), 0);
    }

    /// <summary>A function of time alone, which is called once for each stage. Join it to static fields with the operators.</summary>
    public static Field OfTime(Func<double, double> f) => Calling(f, 0, r => f(r[0]));

    /// <summary>
    /// A function of x and t on a 1D grid. It is called at every point and stage, so prefer <see cref="OfTime"/> where
    /// that fits.
    /// </summary>
    public static Field OfPositionAndTime(Func<double, double, double> f) => Calling(f, 1, r => f(r[0], r[1]));

    /// <summary>A function of x, y and t on a 2D grid, called at every point and stage.</summary>
    public static Field OfPositionAndTime(Func<double, double, double, double> f) => Calling(f, 2, r => f(r[0], r[1], r[2]));

    /// <summary>A function of x, y, z and t on a 3D grid, called at every point and stage.</summary>
    public static Field OfPositionAndTime(Func<double, double, double, double, double> f) =>
        Calling(f, 3, r => f(r[0], r[1], r[2], r[3]));

    /// <summary>A function of <paramref name="rank"/> coordinates and t, called at every point and stage.</summary>
    public static Field OfPointAndTime(int rank, Func<ReadOnlySpan<double>, double, double> f)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(rank, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, Grid.MaxRank);
        return Calling(f, rank, r => f(r[..^1], r[^1]));
    }

    /// <summary>A <see cref="Constant"/>, so that numbers mix with fields.</summary>
    public static implicit operator Field(double value) => Constant(value);

    /// <summary>The sum at each point.</summary>
    public static Field operator +(Field left, Field right) => FromExpression(ExpressionOf(left) + ExpressionOf(right));

    /// <summary>The difference at each point.</summary>
    public static Field operator -(Field left, Field right) => FromExpression(ExpressionOf(left) - ExpressionOf(right));

    /// <summary>The product at each point.</summary>
    public static Field operator *(Field left, Field right) => FromExpression(ExpressionOf(left) * ExpressionOf(right));

    /// <summary>The quotient at each point.</summary>
    public static Field operator /(Field left, Field right) => FromExpression(ExpressionOf(left) / ExpressionOf(right));

    /// <summary>The negative at each point.</summary>
    public static Field operator -(Field field) => FromExpression(-ExpressionOf(field));

    /// <summary>A new array of the values at the grid points at time <paramref name="t"/>, in C order.</summary>
    public double[] Sample(Grid grid, double t = 0)
    {
        ArgumentNullException.ThrowIfNull(grid);
        if (grid.Points > Array.MaxLength)
            throw new ArgumentException($"{grid.Points} points do not fit in one array.", nameof(grid));
        double[] values = new double[grid.Points];
        FieldSampler.Fill(this, grid, t, values);
        return values;
    }

    /// <summary>Takes over the values of consecutive points. Only those points may be evaluated.</summary>
    internal static Field FromValues(Grid grid, double[] values, long firstPoint) => new TableField(grid, values, firstPoint);

    internal static Field FromExpression(Expression expression) => expression.Source as Field ?? new ExpressionField(expression);

    private static Expression ExpressionOf(Field field)
    {
        ArgumentNullException.ThrowIfNull(field);
        return field.Expression;
    }

    private static Field Calling(Delegate f, int rank, Func<ReadOnlySpan<double>, double> invoke)
    {
        ArgumentNullException.ThrowIfNull(f);
        Expression[] arguments = [.. Enumerable.Range(0, rank).Select(Expression.Coordinate), Expression.Time];
        return FromExpression(Expression.Of(new Callback(rank, invoke), arguments));
    }
}

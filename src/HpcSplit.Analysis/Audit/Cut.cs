using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit.Analysis;

/// <summary>A field as a function of one coordinate or of time, with all else fixed. It has values between the grid points too.</summary>
internal sealed class Cut
{
    private readonly Field _field;
    private readonly double _cutoff;
    private FieldBounds? _bounds;

    private Cut(Expression expression, double cutoff)
    {
        _field = Field.FromExpression(expression);
        _cutoff = cutoff;
    }

    public bool IsConstant => _field.Expression.IsConstant;

    /// <param name="field">Any field but a table.</param>
    /// <param name="variable">An axis, or <see cref="Expression.TimeVariable"/>.</param>
    /// <param name="point">The other coordinates.</param>
    /// <param name="time">The time, if it is not the variable.</param>
    /// <param name="density">What stands for each density that the field reads.</param>
    /// <param name="cutoff">What the values are clamped to.</param>
    public static Cut Of(
        Field field, int variable, double[] point, double time, double density = 0, double cutoff = double.PositiveInfinity)
    {
        return new Cut(field.Expression.Substitute(Fixed), cutoff);

        Expression Fixed(Expression leaf) => leaf switch
        {
            { Op: Op.Variable } when leaf.Value == variable => Expression.Coordinate(0),
            { Op: Op.Variable } => leaf.UsesTime ? time : point[(int)leaf.Value],
            { Op: Op.Density } => density,
            { Source: AdjustableParameter parameter } => parameter.Initial,
            { Source: Field opaque } => Field.Of(value => ValueOf(opaque, point, variable, value)).Expression,
            _ => leaf,
        };
    }

    public double At(double position) => At([position])[0];

    public double[] At(ReadOnlySpan<double> positions)
    {
        double[] values = new double[positions.Length];
        _field.Evaluate(new Row([], positions, -1), values);
        for (int j = 0; j < values.Length && double.IsFinite(_cutoff); j++)
            values[j] = Math.Clamp(values[j], -_cutoff, _cutoff);
        return values;
    }

    /// <summary>The values at the points of an axis, each moved by a share of the spacing.</summary>
    public double[] On(Axis axis, double shift = 0)
    {
        double[] positions = new double[axis.Points];
        double first = axis.Position(0);
        double spacing = axis.Spacing;
        for (int j = 0; j < positions.Length; j++)
            positions[j] = first + (j + shift) * spacing;
        return At(positions);
    }

    /// <summary>An interval that holds every value between two positions. It may be far too wide.</summary>
    public Bounds Over(double from, double to)
    {
        Bounds bounds = (_bounds ??= new FieldBounds(_field)).Over([new Bounds(from, to)], default);
        return new Bounds(Math.Clamp(bounds.Low, -_cutoff, _cutoff), Math.Clamp(bounds.High, -_cutoff, _cutoff));
    }

    /// <summary>The parts of a sum that are not constant.</summary>
    public List<Cut> Summands()
    {
        List<Cut> summands = [];
        List<Scaled> open = [new(1, _field.Expression)];
        for (int k = 0; k < open.Count; k++)
        {
            const int MostParts = 256;
            (double factor, Expression part) = open[k];
            if (part.Op == Op.Add && open.Count < MostParts)
                open.AddRange(new Scaled(factor, part.Arguments[0]), new Scaled(factor, part.Arguments[1]));
            else if (part is { Op: Op.Multiply, Arguments: [{ IsConstant: true } constant, Expression rest] })
                open.Add(new Scaled(factor * constant.Value, rest));
            else if (!part.IsConstant)
                summands.Add(new Cut(factor * part, _cutoff));
        }
        return summands;
    }

    private static double ValueOf(Field opaque, double[] point, int variable, double coordinate)
    {
        Span<double> moved = stackalloc double[point.Length];
        point.CopyTo(moved);
        if (variable < point.Length)
            moved[variable] = coordinate;
        Span<double> value = [0];
        opaque.Evaluate(new Row(moved[..^1], moved[^1..], -1), value);
        return value[0];
    }

    private sealed record Scaled(double Factor, Expression Part);
}

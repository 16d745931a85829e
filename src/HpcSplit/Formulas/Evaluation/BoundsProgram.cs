namespace HpcSplit.Formulas;

/// <summary>An expression laid out for interval arithmetic. It holds its own scratch, so it serves one thread.</summary>
internal sealed class BoundsProgram
{
    private readonly Expression[] _parts;
    private readonly int[][] _arguments;
    private readonly Bounds[] _bounds;

    public BoundsProgram(Expression expression)
    {
        _parts = [.. expression.Shared().InOrder()];
        Dictionary<Expression, int> places = _parts.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        _arguments = [.. _parts.Select(part => part.Arguments.Select(argument => places[argument]).ToArray())];
        _bounds = new Bounds[_parts.Length];
    }

    /// <summary>How many operations one evaluation takes.</summary>
    public int Length => _parts.Length;

    /// <summary>
    /// Holds all values in a box of positions and an interval of time. Adjustable parameters have their initial values.
    /// </summary>
    public Bounds Over(ReadOnlySpan<Bounds> box, Bounds time)
    {
        for (int i = 0; i < _parts.Length; i++)
        {
            Expression part = _parts[i];
            int[] arguments = _arguments[i];
            _bounds[i] = part switch
            {
                { Op: Op.Variable } => part.UsesTime ? time : box[(int)part.Value],
                { Source: AdjustableParameter parameter } => Bounds.Point(parameter.Initial),
                { Source: Callback callback } => Call(callback, arguments),
                { Arguments: [] } => part.Bounds,
                _ => Bounds.Of(part, _bounds[arguments[0]], _bounds[arguments[^1]]),
            };
        }
        return _bounds[^1];
    }

    /// <summary>A delegate is known only at single points.</summary>
    private Bounds Call(Callback callback, int[] arguments)
    {
        Span<double> values = stackalloc double[arguments.Length];
        for (int k = 0; k < arguments.Length; k++)
        {
            if (!_bounds[arguments[k]].IsPoint)
                return Bounds.Anything;
            values[k] = _bounds[arguments[k]].Low;
        }
        return Bounds.Point(callback.Invoke(values));
    }
}

namespace HpcSplit.Formulas;

/// <summary>A number in a formula that can be changed after planning.</summary>
internal sealed record AdjustableParameter(string Name, double Initial);

/// <summary>
/// The present values of adjustable parameters. Fields are immutable and shared, so each propagator owns one of these.
/// Any thread may read it, but none while it is being set.
/// </summary>
internal sealed class ParameterValues
{
    private readonly Dictionary<string, double> _values = [];

    /// <exception cref="ArgumentException">One name has two initial values.</exception>
    public ParameterValues(IEnumerable<AdjustableParameter> parameters)
    {
        foreach ((string name, double initial) in parameters)
        {
            if (_values.TryGetValue(name, out double other) && other != initial)
                throw new ArgumentException(FormattableString.Invariant($"The parameter '{name}' starts at both {other} and {initial}."));
            _values[name] = initial;
        }
    }

    public IReadOnlyCollection<string> Names => _values.Keys;

    /// <summary>Reading and setting allocate nothing.</summary>
    /// <exception cref="ArgumentException">There is no such parameter, or the value is not finite.</exception>
    public double this[string name]
    {
        get => _values.TryGetValue(name, out double value) ? value : throw Unknown(name);
        set
        {
            if (!_values.ContainsKey(name))
                throw Unknown(name);
            RequireFinite(name, value);
            _values[name] = value;
        }
    }

    public static void RequireFinite(string name, double value)
    {
        if (!double.IsFinite(value))
            throw new ArgumentException(FormattableString.Invariant($"The parameter '{name}' must be finite, not {value}."));
    }

    /// <summary>The present value, or the initial one of a parameter that is not held here.</summary>
    public double Of(AdjustableParameter parameter) =>
        _values.TryGetValue(parameter.Name, out double value) ? value : parameter.Initial;

    private ArgumentException Unknown(string name)
    {
        string advice = _values.Count == 0
            ? "Make one with Field.Parameter, or name it as adjustable in Field.Parse."
            : $"The adjustable parameters are {string.Join(", ", Names)}.";
        return new ArgumentException($"No field has an adjustable parameter '{name}'. {advice}");
    }
}

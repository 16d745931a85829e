using HpcSplit.Hints;

namespace HpcSplit.Formulas;

/// <summary>
/// The variables and constants of one formula. Letter case matters only between names that differ in nothing
/// else, so that Omega and omega, or a period T and the time t, can stand side by side.
/// </summary>
internal sealed class Names
{
    private const FormulaVariables Coordinates = FormulaVariables.Positions | FormulaVariables.Momenta;

    private readonly Dictionary<string, Meaning> _meanings;
    private readonly FormulaVariables _allowed;
    private readonly int _rank;

    public Names(int rank, IReadOnlyDictionary<string, double>? parameters, FormulaVariables allowed)
    {
        (_meanings, _allowed, _rank) = (BuiltIn(rank), allowed, rank);
        foreach ((string name, double value) in parameters ?? new Dictionary<string, double>())
        {
            if (Fault(name, _meanings) is string fault)
                throw new ArgumentException($"{fault}.");
            if (!double.IsFinite(value))
                throw new ArgumentException($"The parameter '{name}' must be finite, not {value}.");
            _meanings[name] = new(value, FormulaVariables.None);
        }
    }

    /// <summary>The kinds of variable that were looked up.</summary>
    public FormulaVariables Used { get; private set; }

    public static string? ParameterFault(string name, int rank) => Fault(name, BuiltIn(rank));

    public bool Contains(string name) => Matches(name).Length > 0;

    /// <summary>The value of a name, or why it has none.</summary>
    public (ComplexExpression Value, string? Fault) Find(string name)
    {
        string[] matches = Matches(name);
        if (matches.Length != 1)
            return (default, matches.Length == 0 ? Unknown(name) : $"'{name}' could mean '{matches[0]}' or '{matches[1]}'; use the letter case of one of them");

        (ComplexExpression value, FormulaVariables kind) = _meanings[matches[0]];
        Used |= kind;
        return (value,
            !_allowed.HasFlag(kind) ? $"This formula cannot depend on {Describe(kind)} '{name}'"
            : Used.HasFlag(Coordinates) ? "A formula can use positions or momenta, but not both"
            : null);
    }

    private static string? Fault(string name, Dictionary<string, Meaning> taken) =>
        !Lexer.IsName(name) ? $"'{name}' cannot name a parameter: use letters, digits and _, beginning with a letter, and no π"
        : taken.TryGetValue(name, out Meaning meaning) ? $"'{name}' cannot name a parameter, because in formulas it is {Describe(meaning.Kind)} {name}"
        : null;

    private static string Describe(FormulaVariables kind) => kind switch
    {
        FormulaVariables.Positions => "the coordinate",
        FormulaVariables.Momenta => "the momentum",
        FormulaVariables.Time => "the time",
        _ => "the constant",
    };

    private static Dictionary<string, Meaning> BuiltIn(int rank)
    {
        Dictionary<string, Meaning> meanings = new()
        {
            ["pi"] = new(Math.PI, FormulaVariables.None),
            ["i"] = new(new ComplexExpression(0, 1), FormulaVariables.None),
            ["t"] = new(Expression.Time, FormulaVariables.Time),
        };
        for (int axis = 0; axis < rank; axis++)
        {
            Meaning position = new(Expression.Coordinate(axis), FormulaVariables.Positions), momentum = position with { Kind = FormulaVariables.Momenta };
            if (axis < 3)
                (meanings[$"{"xyz"[axis]}"], meanings[$"p{"xyz"[axis]}"]) = (position, momentum);
            (meanings[$"x{axis + 1}"], meanings[$"p{axis + 1}"]) = (position, momentum);
        }
        return meanings;
    }

    private string[] Matches(string name) =>
        _meanings.ContainsKey(name) ? [name] : [.. _meanings.Keys.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))];

    private string Unknown(string name)
    {
        if (Function.All.ContainsKey(name))
            return $"'{name}' is a function, so its argument goes in brackets: {name}(…)";
        if (BuiltIn(Grid.MaxRank).TryGetValue(name.ToLowerInvariant(), out Meaning meaning))
        {
            return _allowed.HasFlag(meaning.Kind) ? $"There is no '{name}' on a grid of {_rank} {(_rank == 1 ? "axis" : "axes")}"
                : $"This formula cannot depend on {Describe(meaning.Kind)} '{name}'";
        }
        string[] usable = [.. _meanings.Where(pair => _allowed.HasFlag(pair.Value.Kind)).Select(pair => pair.Key)];
        string advice = name switch
        {
            "e" => "write exp(…) for a power of e",
            "j" => "the imaginary unit is i",
            "p" or "k" when _allowed.HasFlag(FormulaVariables.Momenta) => "did you mean 'px'?",
            _ when name.Length > 1 && Spelling.Nearest(name, usable) is string nearest && nearest.Length > 1 => $"did you mean '{nearest}'?",
            _ when name.Length is 2 or 3 && name.All(letter => usable.Contains($"{letter}")) => $"did you mean {string.Join('*', name.ToCharArray())}?",
            _ => "define it as a parameter",
        };
        return $"Unknown name '{name}'; {advice}";
    }

    private readonly record struct Meaning(ComplexExpression Value, FormulaVariables Kind);
}

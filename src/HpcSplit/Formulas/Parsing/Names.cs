namespace HpcSplit.Formulas;

/// <summary>
/// The variables and constants of one formula. Letter case matters only between names that differ in nothing
/// else, so that Omega and omega, or a period T and the time t, can stand side by side.
/// </summary>
internal sealed class Names
{
    private const FormulaVariables Coordinates = FormulaVariables.Positions | FormulaVariables.Momenta;
    private const string AxisLetters = "xyz";

    private readonly Vocabulary _vocabulary;

    /// <summary>The reserved names and the parameters.</summary>
    private readonly Dictionary<string, Meaning> _meanings;

    /// <summary>The names that give way to a parameter, and are known only in their own letter case.</summary>
    private readonly Dictionary<string, Meaning> _yielding;

    public Names(Vocabulary vocabulary)
    {
        _vocabulary = vocabulary;
        _meanings = Reserved(vocabulary.Rank);
        _yielding = Yielding(vocabulary);
        foreach ((string name, double value) in vocabulary.Parameters ?? new Dictionary<string, double>())
        {
            if (Fault(name, _meanings) is string fault)
                throw new ArgumentException($"{fault}.");
            ParameterValues.RequireFinite(name, value);
            Expression number = vocabulary.Adjustable.Contains(name) ? Expression.Of(new AdjustableParameter(name, value)) : value;
            _meanings[name] = new(number, FormulaVariables.None);
        }
        foreach (string name in vocabulary.Adjustable)
        {
            if (vocabulary.Parameters?.ContainsKey(name) != true)
                throw new ArgumentException($"'{name}' is to be adjustable, but is not among the parameters.");
        }
    }

    /// <summary>The kinds of variable that were looked up.</summary>
    public FormulaVariables Used { get; private set; }

    public StateWords States => _vocabulary.States;

    /// <summary>In a formula with both positions and momenta, the place of the first name of the second kind.</summary>
    public int MixedFrom { get; private set; }

    /// <summary>The usual name of a component, as y or py; beyond three axes, as x2 or p2.</summary>
    public static string OfAxis(string prefix, int axis, int rank) =>
        rank <= AxisLetters.Length ? $"{prefix}{AxisLetters[axis]}" : $"{(prefix == "" ? "x" : prefix)}{axis + 1}";

    public static string? ParameterFault(string name, int rank) => Fault(name, Reserved(rank));

    public bool Contains(string name) => _yielding.ContainsKey(name) || Matches(name).Length > 0;

    /// <summary>Whether the name means a parameter. In lower case, as functions are, it must match exactly.</summary>
    public bool IsParameter(string name) => _meanings.ContainsKey(name) || (name.Any(char.IsUpper) && Matches(name).Length > 0);

    /// <summary>The value of a name at a place in the text, or why it has none.</summary>
    public (ComplexExpression Value, string? Fault) Find(string name, int position)
    {
        if (!_meanings.TryGetValue(name, out Meaning meaning) && !_yielding.TryGetValue(name, out meaning))
        {
            string[] matches = Matches(name);
            if (matches.Length == 0)
                return name is "inf" or "Inf" ? (double.PositiveInfinity, null) : (default, Unknown(name));
            if (matches.Length > 1)
                return (default, $"'{name}' could mean '{matches[0]}' or '{matches[1]}'; use the letter case of one of them");
            meaning = _meanings[matches[0]];
        }
        if (!Used.HasFlag(Coordinates))
            MixedFrom = position;
        Used |= meaning.Kind;
        return (meaning.Value, Allows(meaning) ? null : Forbidden(name, meaning));
    }

    private static string? Fault(string name, Dictionary<string, Meaning> taken)
    {
        if (!Lexer.IsName(name))
            return $"'{name}' cannot name a parameter: use letters, digits and _, beginning with a letter, and no π";
        if (taken.TryGetValue(name, out Meaning meaning))
            return $"'{name}' cannot name a parameter, because in formulas it is {Describe(meaning.Kind)} {name}";
        return null;
    }

    private static string Describe(FormulaVariables kind) => kind switch
    {
        FormulaVariables.Positions => "the coordinate",
        FormulaVariables.Momenta => "the momentum",
        FormulaVariables.WaveVectors => "the wave vector",
        FormulaVariables.Densities => "the density",
        FormulaVariables.Time => "the time",
        _ => "the constant",
    };

    private static string Forbidden(string name, Meaning meaning) =>
        $"This formula cannot depend on {Describe(meaning.Kind)} '{name}'";

    private static Dictionary<string, Meaning> Reserved(int rank)
    {
        Dictionary<string, Meaning> meanings = new()
        {
            ["pi"] = new(Math.PI, FormulaVariables.None),
            ["i"] = new(new ComplexExpression(0, 1), FormulaVariables.None),
            ["t"] = new(Expression.Time, FormulaVariables.Time),
        };
        for (int axis = 0; axis < rank; axis++)
        {
            AddAxis(meanings, axis, "", "x", new(Expression.Coordinate(axis), FormulaVariables.Positions));
            AddAxis(meanings, axis, "p", "p", new(Expression.Momentum(axis), FormulaVariables.Momenta));
        }
        return meanings;
    }

    private static Dictionary<string, Meaning> Yielding(Vocabulary vocabulary)
    {
        Dictionary<string, Meaning> meanings = [];
        foreach ((string name, double value) in vocabulary.Constants)
            meanings[name] = new(value, FormulaVariables.None);
        foreach ((string name, ComplexExpression value) in vocabulary.States.Names())
            meanings[name] = new(value, FormulaVariables.None);
        if (vocabulary.Allowed.HasFlag(FormulaVariables.WaveVectors))
        {
            for (int axis = 0; axis < vocabulary.Rank; axis++)
                AddAxis(meanings, axis, "k", "k", new(Expression.Coordinate(axis), FormulaVariables.WaveVectors));
        }
        if (vocabulary.Allowed.HasFlag(FormulaVariables.Densities))
        {
            meanings["n"] = new(Expression.Density(Expression.AllLevels), FormulaVariables.Densities);
            for (int level = 0; level < vocabulary.Levels; level++)
                meanings[$"n{level + 1}"] = new(Expression.Density(level), FormulaVariables.Densities);
        }
        return meanings;
    }

    /// <summary>Names an axis by its letter, as in px, and by its number, as in p1.</summary>
    private static void AddAxis(Dictionary<string, Meaning> meanings, int axis, string beforeLetter, string beforeNumber, Meaning meaning)
    {
        if (axis < AxisLetters.Length)
            meanings[$"{beforeLetter}{AxisLetters[axis]}"] = meaning;
        meanings[$"{beforeNumber}{axis + 1}"] = meaning;
    }

    private bool Allows(Meaning meaning) => _vocabulary.Allowed.HasFlag(meaning.Kind);

    private string[] Matches(string name) =>
        [.. _meanings.Keys.Where(known => known.Equals(name, StringComparison.OrdinalIgnoreCase))];

    private string Unknown(string name)
    {
        if (Function.Named(name) is not null)
            return $"'{name}' is a function, whose argument goes in brackets: {name}(…). For a number of that name, define a parameter";
        if (Reserved(Grid.MaxRank).TryGetValue(name.ToLowerInvariant(), out Meaning meaning))
        {
            int rank = _vocabulary.Rank;
            string axes = rank == 1 ? "1 axis" : $"{rank} axes";
            return Allows(meaning) ? $"There is no '{name}' on a grid of {axes}" : Forbidden(name, meaning);
        }
        string[] usable = [.. _meanings.Concat(_yielding).Where(pair => Allows(pair.Value)).Select(pair => pair.Key)];
        return $"Unknown name '{name}'; {Advice.ForValue(name, _vocabulary, usable)}";
    }

    private readonly record struct Meaning(ComplexExpression Value, FormulaVariables Kind);
}

using System.Collections.ObjectModel;

namespace HpcSplit.Formulas;

/// <summary>What a formula may mention.</summary>
/// <param name="Rank">The number of axes.</param>
/// <param name="Allowed">The kinds of variable.</param>
/// <param name="Parameters">The user's named numbers.</param>
internal sealed record Vocabulary(int Rank, FormulaVariables Allowed, IReadOnlyDictionary<string, double>? Parameters = null)
{
    /// <summary>The parameters that stay adjustable. The others are folded into the formula.</summary>
    public IReadOnlyCollection<string> Adjustable { get; init; } = [];

    /// <summary>How many levels have a density, where densities are allowed.</summary>
    public int Levels { get; init; } = 1;

    public StateWords States { get; init; } = StateWords.None;

    /// <summary>The constants of a system of units. Their letter case always matters, as meV is not MeV.</summary>
    public IReadOnlyDictionary<string, double> Constants { get; init; } = ReadOnlyDictionary<string, double>.Empty;
}

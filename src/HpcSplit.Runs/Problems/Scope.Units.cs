using HpcSplit.Formulas;

namespace HpcSplit.Runs;

// system.units and system.hbar, and the constants that they give to formulas.
internal sealed partial class Scope
{
    private static readonly string[] NamesOfHbar = ["hbar", "ħ"];

    private readonly Setting? _givenHbar;
    private readonly Dictionary<string, double> _ownConstants = [];
    private bool _isReadingHbar;

    /// <summary>Null where the file names no system of units.</summary>
    public UnitSystem? Units { get; }

    private IReadOnlyDictionary<string, double> Constants => Units?.Constants ?? _ownConstants;

    /// <summary>ħ. It is read anew each time, as parameters may use it and it may use other parameters.</summary>
    public double Hbar()
    {
        if (_givenHbar is null)
            return Units?.Hbar ?? 1;
        if (_isReadingHbar)
            throw _givenHbar.Error("This depends on itself. Give a number, or define a parameter of this name.");
        _isReadingHbar = true;
        double hbar = Positive(_givenHbar);
        _isReadingHbar = false;
        return double.IsNormal(hbar * hbar) ? hbar : throw _givenHbar.Expected("a number whose square is within double precision");
    }

    private static UnitSystem? ReadUnits(Section system)
    {
        if (system["units"] is not Setting units)
            return null;
        if (system["hbar"] is Setting hbar)
            throw hbar.Error("system.units already sets ħ. Give only one of the two.");
        return units.AsChoice(UnitSystem.SI.Name, UnitSystem.Atomic.Name) == UnitSystem.SI.Name ? UnitSystem.SI : UnitSystem.Atomic;
    }

    /// <summary>Whether a word means a constant, which is then defined. A parameter of exactly that name wins.</summary>
    private bool UseConstant(string word)
    {
        if (_section.Exactly(word) is not null)
            return false;
        if (_givenHbar is not null && NamesOfHbar.Contains(word))
            _ownConstants[word] = Hbar();
        return Constants.ContainsKey(word);
    }

    private Vocabulary Numbers => new(0, FormulaVariables.None, _values) { Constants = Constants };
}

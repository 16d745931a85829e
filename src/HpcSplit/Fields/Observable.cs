using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit;

/// <summary>A function of position or of momentum whose ⟨ψ|f|ψ⟩ is measured. It is not divided by the norm. Immutable.</summary>
public sealed class Observable
{
    private Observable(Field f, bool inMomentum)
    {
        ArgumentNullException.ThrowIfNull(f);
        (Field, InMomentum) = (f, inMomentum);
    }

    internal Field Field { get; }

    internal bool InMomentum { get; }

    /// <summary>f at the grid points.</summary>
    public static Observable OfPosition(Field f) => new(f, inMomentum: false);

    /// <summary>f with momenta for its coordinates, so not a table of values at the grid points.</summary>
    public static Observable OfMomentum(Field f) => new(f, inMomentum: true);

    /// <summary>A real formula in the positions or in the momenta, such as "x &gt; 0" or "px^2". It may use t.</summary>
    /// <exception cref="FormulaException">The text is not a formula, or mixes positions with momenta.</exception>
    public static Observable Parse(string formula, int rank, IReadOnlyDictionary<string, double>? parameters = null) =>
        Formula.Parse(formula, rank, parameters, FormulaVariables.Positions | FormulaVariables.Momenta | FormulaVariables.Time).AsObservable();
}

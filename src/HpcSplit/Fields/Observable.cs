using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit;

/// <summary>A function of positions and momenta whose ⟨ψ|f|ψ⟩ is measured. It is not divided by the norm. Immutable.</summary>
public sealed class Observable
{
    internal Observable(IReadOnlyList<ObservablePart> parts) => Parts = parts;

    /// <summary>The summands.</summary>
    internal IReadOnlyList<ObservablePart> Parts { get; }

    internal bool IsMixed => Parts is not [{ MomentumAxes: 0 or ObservablePart.AllAxes }];

    internal Field Field => IsMixed ? throw new ArgumentException("This observable mixes positions with momenta.") : Parts[0].Field;

    internal bool InMomentum => Parts[0].MomentumAxes != 0;

    /// <summary>f at the grid points.</summary>
    public static Observable OfPosition(Field f) => Of(f, momentumAxes: 0);

    /// <summary>f with momenta for its coordinates, so not a table of values at the grid points.</summary>
    public static Observable OfMomentum(Field f) => Of(f, ObservablePart.AllAxes);

    /// <summary>A real formula in the positions, the momenta and t, such as "x &gt; 0", "px^2" or "x*py - y*px".</summary>
    /// <exception cref="FormulaException">The text is not a formula, or multiplies a position by the momentum of its own axis.</exception>
    public static Observable Parse(string formula, int rank, IReadOnlyDictionary<string, double>? parameters = null)
    {
        const FormulaVariables Allowed = FormulaVariables.Positions | FormulaVariables.Momenta | FormulaVariables.Time;
        return Formula.Parse(formula, rank, parameters, Allowed).AsObservable();
    }

    private static Observable Of(Field f, int momentumAxes)
    {
        ArgumentNullException.ThrowIfNull(f);
        return new([new ObservablePart(f, momentumAxes)]);
    }
}

using System.Diagnostics.CodeAnalysis;
using HpcSplit.Fields;
using HpcSplit.Formulas;

namespace HpcSplit;

// Fields from formulas.
public abstract partial class Field
{
    private const FormulaVariables PositionsAndTime = FormulaVariables.Positions | FormulaVariables.Time;

    /// <summary>A real formula in the coordinates and t, such as "x^2/2 - x*sin(omega*t)".</summary>
    /// <param name="formula">The text. A propagator refuses the field if its value at some point is not real.</param>
    /// <param name="rank">The number of axes.</param>
    /// <param name="parameters">Named constants.</param>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "The longer overload has no optional parameter, so no call is ambiguous.")]
    public static Field Parse(string formula, int rank, IReadOnlyDictionary<string, double>? parameters = null) =>
        Parse(formula, new Vocabulary(rank, PositionsAndTime, parameters), null);

    /// <summary>A real formula in the coordinates and t, some of whose parameters a propagator can change.</summary>
    /// <param name="formula">The text.</param>
    /// <param name="rank">The number of axes.</param>
    /// <param name="parameters">Named numbers.</param>
    /// <param name="adjustable">The names of those that stay adjustable, as by <see cref="Parameter"/>.</param>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static Field Parse(string formula, int rank, IReadOnlyDictionary<string, double> parameters, IEnumerable<string> adjustable)
    {
        ArgumentNullException.ThrowIfNull(adjustable);
        return Parse(formula, new Vocabulary(rank, PositionsAndTime, parameters), adjustable);
    }

    /// <summary>A dispersion, such as "sqrt(1 + px^2)". The field's coordinates stand for the momenta.</summary>
    /// <inheritdoc cref="Parse(string, int, IReadOnlyDictionary{string, double}, IEnumerable{string})"/>
    public static Field ParseInMomenta(
        string formula, int rank, IReadOnlyDictionary<string, double>? parameters = null, IEnumerable<string>? adjustable = null) =>
        Parse(formula, new Vocabulary(rank, FormulaVariables.Momenta, parameters), adjustable);

    /// <summary>A Fourier transform, such as "1/(1 + kx^2)". The field's coordinates stand for the wave vector.</summary>
    /// <inheritdoc cref="Parse(string, int, IReadOnlyDictionary{string, double}, IEnumerable{string})"/>
    public static Field ParseInWaveVectors(
        string formula, int rank, IReadOnlyDictionary<string, double>? parameters = null, IEnumerable<string>? adjustable = null) =>
        Parse(formula, new Vocabulary(rank, FormulaVariables.WaveVectors, parameters), adjustable);

    /// <summary>A nonlinear potential, such as "n^1.5 - n1*x", in the densities n, n1, n2…, the coordinates and t.</summary>
    /// <param name="formula">The text.</param>
    /// <param name="rank">The number of axes.</param>
    /// <param name="levels">The number of levels.</param>
    /// <param name="parameters">Named numbers.</param>
    /// <param name="adjustable">The names of those that stay adjustable, as by <see cref="Parameter"/>.</param>
    /// <exception cref="FormulaException">The text is not a formula.</exception>
    public static Field ParseInDensities(
        string formula, int rank, int levels = 1,
        IReadOnlyDictionary<string, double>? parameters = null, IEnumerable<string>? adjustable = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(levels, 1);
        var vocabulary = new Vocabulary(rank, PositionsAndTime | FormulaVariables.Densities, parameters) { Levels = levels };
        return Parse(formula, vocabulary, adjustable);
    }

    private static Field Parse(string formula, Vocabulary vocabulary, IEnumerable<string>? adjustable) =>
        Formula.Parse(formula, vocabulary with { Adjustable = [.. adjustable ?? []] }).AsReal();
}

using System.Globalization;
using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>A parsed formula. Its value is complex, with principal branches: sqrt(−4) is 2i. Immutable.</summary>
internal sealed class Formula
{
    /// <summary>Points evaluated at a time, which bounds the memory beside a large state.</summary>
    private const int ChunkPoints = 1 << 13;

    private readonly ComplexExpression _value;

    private Formula(string text, ComplexExpression value, bool usesMomenta)
    {
        Text = text;
        UsesMomenta = usesMomenta;
        _value = usesMomenta ? new(MixedProducts.InCoordinates(value.Re), MixedProducts.InCoordinates(value.Im)) : value;
        Real = Field.FromExpression(_value.Re);
        Imaginary = Field.FromExpression(_value.Im);
    }

    public string Text { get; }

    public bool UsesTime => _value.Re.UsesTime || _value.Im.UsesTime;

    /// <summary>Whether the coordinates of the formula's fields stand for momenta.</summary>
    public bool UsesMomenta { get; }

    /// <summary>Whether those momenta are wave vectors, with no factor of ħ.</summary>
    public bool UsesWaveVectors { get; private init; }

    /// <summary>Whether the formula's form proves it real. Otherwise it may still be real on a given grid.</summary>
    public bool IsReal => _value.IsReal;

    /// <summary>
    /// The meaning of a formula in both positions and momenta, whose fields and samples mean nothing; otherwise null.
    /// </summary>
    public Observable? Mixed { get; private init; }

    public Field Real { get; }

    public Field Imaginary { get; }

    public static Formula Parse(string text, int rank, IReadOnlyDictionary<string, double>? parameters = null,
        FormulaVariables allowed = FormulaVariables.Positions | FormulaVariables.Time) =>
        Parse(text, new Vocabulary(rank, allowed, parameters));

    public static Formula Parse(string text, Vocabulary vocabulary)
    {
        ArgumentNullException.ThrowIfNull(text);
        int rank = vocabulary.Rank;
        ArgumentOutOfRangeException.ThrowIfLessThan(rank, vocabulary.Allowed == FormulaVariables.None ? 0 : 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rank, Grid.MaxRank);
        var names = new Names(vocabulary);
        ComplexExpression value = Parser.Parse(text, names);
        bool usesMomenta = (names.Used & (FormulaVariables.Momenta | FormulaVariables.WaveVectors)) != 0;
        bool isMixed = usesMomenta && names.Used.HasFlag(FormulaVariables.Positions);
        return new Formula(text, value, usesMomenta)
        {
            Mixed = isMixed ? Separate(text, value, names.MixedFrom) : null,
            UsesWaveVectors = names.Used.HasFlag(FormulaVariables.WaveVectors),
        };
    }

    /// <summary>The finite value of a formula without variables.</summary>
    public static Complex Constant(string text, IReadOnlyDictionary<string, double>? parameters = null) =>
        Constant(text, new Vocabulary(0, FormulaVariables.None, parameters));

    public static Complex Constant(string text, Vocabulary numbers)
    {
        (Expression re, Expression im) = Parse(text, numbers)._value;
        var value = new Complex(re.Value + 0.0, im.Value + 0.0);
        return Complex.IsFinite(value) ? value : throw new FormulaException(text, 0, "The value is not finite");
    }

    public static double RealConstant(string text, IReadOnlyDictionary<string, double>? parameters = null) =>
        RealConstant(text, new Vocabulary(0, FormulaVariables.None, parameters));

    public static double RealConstant(string text, Vocabulary numbers)
    {
        Complex value = Constant(text, numbers);
        return IsNotReal(value) ? throw new FormulaException(text, 0, $"The value {Show(value)} is not real") : value.Real;
    }

    /// <summary>Why formulas on a grid of this rank cannot have a parameter of this name, or null if they can.</summary>
    public static string? ParameterNameFault(string name, int rank) => Names.ParameterFault(name, rank);

    /// <summary>The formula with other values for some of its leaves.</summary>
    public Formula Substitute(Func<Expression, Expression> replaceLeaf) =>
        new(Text, new ComplexExpression(_value.Re.Substitute(replaceLeaf), _value.Im.Substitute(replaceLeaf)), UsesMomenta);

    /// <summary>The value where it is real and NaN elsewhere, so that no imaginary part is dropped unseen.</summary>
    public Field AsReal() => IsReal ? Real : Field.FromExpression(_value.RealOnly);

    /// <summary>The formula with a number in place of every density.</summary>
    public Formula AtDensity(double density)
    {
        Expression Fixed(Expression leaf) => leaf.Op == Op.Density ? density : leaf;
        return new(Text, new(_value.Re.Substitute(Fixed), _value.Im.Substitute(Fixed)), UsesMomenta);
    }

    public Observable AsObservable() => Mixed ?? (UsesMomenta ? Observable.OfMomentum(AsReal()) : Observable.OfPosition(AsReal()));

    /// <summary>Writes the values at consecutive grid points. They need not be finite.</summary>
    public void Sample(Grid grid, double t, Span<Complex> values, long firstPoint = 0)
    {
        double[] re = new double[Math.Min(ChunkPoints, values.Length)];
        double[] im = new double[re.Length];
        for (int count; !values.IsEmpty; values = values[count..], firstPoint += count)
        {
            count = Math.Min(ChunkPoints, values.Length);
            FieldSampler.Fill(Real, grid, t, re.AsSpan(0, count), firstPoint, UsesMomenta);
            FieldSampler.Fill(Imaginary, grid, t, im.AsSpan(0, count), firstPoint, UsesMomenta);
            for (int j = 0; j < count; j++)
                values[j] = new Complex(re[j], im[j]);
        }
    }

    /// <summary>
    /// The first value that is not real, as "is 0+2i at x = -4, which is not real", or null. A count of −1 is all the
    /// rest.
    /// </summary>
    public string? FindNotReal(Grid grid, double t, long firstPoint = 0, long count = -1)
    {
        if (IsReal)
            return null;
        long end = count < 0 ? grid.Points : firstPoint + count;
        var chunk = new Complex[Math.Min(ChunkPoints, end - firstPoint)];
        for (long point = firstPoint; point < end; point += ChunkPoints)
        {
            Span<Complex> values = chunk.AsSpan(0, (int)Math.Min(ChunkPoints, end - point));
            Sample(grid, t, values, point);
            for (int j = 0; j < values.Length; j++)
            {
                if (!IsNotReal(values[j]))
                    continue;
                string when = UsesTime ? string.Create(CultureInfo.InvariantCulture, $", t = {t:G6}") : "";
                string place = FieldSampler.Describe(grid, point + j, UsesMomenta);
                return $"is {Show(values[j])} at {(UsesWaveVectors ? place.Replace('p', 'k') : place)}{when}, which is not real";
            }
        }
        return null;
    }

    private static Observable Separate(string text, ComplexExpression value, int position)
    {
        const string Rule = "A position can multiply the momenta of other axes, as in x*py - y*px, "
            + "but not its own, with which it does not commute";
        List<Expression> parts = MixedProducts.Separate(value.RealOnly) ?? throw new FormulaException(text, position, Rule);
        return new(parts.ConvertAll(AsPart));

        static ObservablePart AsPart(Expression part) => new(Field.FromExpression(MixedProducts.InCoordinates(part)), part.MomentumAxes);
    }

    private static bool IsNotReal(Complex z) => Math.Abs(z.Imaginary) > ScalarMath.RealTolerance * Math.Abs(z.Real);

    private static string Show(Complex z) =>
        string.Create(CultureInfo.InvariantCulture, $"{z.Real + 0.0:G6}{(z.Imaginary < 0 ? '-' : '+')}{Math.Abs(z.Imaginary):G6}i");
}

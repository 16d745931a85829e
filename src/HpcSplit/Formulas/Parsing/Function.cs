namespace HpcSplit.Formulas;

/// <summary>A function of the formula language.</summary>
/// <param name="Least">The fewest arguments.</param>
/// <param name="Most">The most arguments.</param>
/// <param name="Apply">Builds its value.</param>
internal sealed record Function(int Least, int Most, Func<List<ComplexExpression>, ComplexExpression> Apply)
{
    /// <summary>These are functions even beside a parameter of the same name. All others give way to it.</summary>
    private static readonly Dictionary<string, Function> Elementary = new(StringComparer.OrdinalIgnoreCase)
    {
        ["exp"] = OfComplex(ComplexExpression.Exp),
        ["log"] = OfComplex(ComplexExpression.Log),
        ["ln"] = OfComplex(ComplexExpression.Log),
        ["sqrt"] = OfComplex(ComplexExpression.Sqrt),
        ["abs"] = OfComplex(z => z.Modulus),
        ["sin"] = OfComplex(ComplexExpression.Sin),
        ["cos"] = OfComplex(ComplexExpression.Cos),
        ["tan"] = OfComplex(ComplexExpression.Tan),
        ["sinh"] = OfComplex(ComplexExpression.Sinh),
        ["cosh"] = OfComplex(ComplexExpression.Cosh),
        ["tanh"] = OfComplex(ComplexExpression.Tanh),
        ["sech"] = OfComplex(ComplexExpression.Sech),
        ["real"] = OfComplex(z => z.Re),
        ["imag"] = OfComplex(z => z.Im),
        ["conj"] = OfComplex(z => z.Conjugate),
        ["sign"] = OfReal(Op.Sign),
        ["floor"] = OfReal(Op.Floor),
        ["atan"] = OfReal(x => Expression.Of(Op.Atan2, x, 1)),
        ["atan2"] = Folding(Op.Atan2, most: 2),
        ["min"] = Folding(Op.Min, most: int.MaxValue),
        ["max"] = Folding(Op.Max, most: int.MaxValue),
    };

    /// <summary>What NumPy and SciPy call the functions.</summary>
    private static readonly Dictionary<string, string> OtherSpellings = new(StringComparer.OrdinalIgnoreCase)
    {
        ["arcsin"] = "asin",
        ["arccos"] = "acos",
        ["arctan"] = "atan",
        ["arctan2"] = "atan2",
        ["arcsinh"] = "asinh",
        ["arccosh"] = "acosh",
        ["arctanh"] = "atanh",
        ["absolute"] = "abs",
        ["fabs"] = "abs",
        ["conjugate"] = "conj",
        ["minimum"] = "min",
        ["maximum"] = "max",
        ["power"] = "pow",
        ["rint"] = "round",
        ["jv"] = "besselj",
        ["eval_hermite"] = "hermite",
        ["eval_legendre"] = "legendre",
        ["eval_laguerre"] = "laguerre",
        ["eval_genlaguerre"] = "laguerre",
    };

    /// <summary>Each function under its own name.</summary>
    public static IReadOnlyDictionary<string, Function> All { get; } = new Dictionary<string, Function>(Elementary, Elementary.Comparer)
    {
        ["asin"] = OfReal(Op.Asin),
        ["acos"] = OfReal(Op.Acos),
        ["asinh"] = OfReal(Op.Asinh),
        ["acosh"] = OfReal(Op.Acosh),
        ["atanh"] = OfReal(Op.Atanh),
        ["log10"] = OfComplex(ComplexExpression.Log10),
        ["log2"] = OfComplex(ComplexExpression.Log2),
        ["sinc"] = OfReal(x => Expression.Of(Op.Sinc, 0, x)),
        ["erf"] = OfReal(Op.Erf),
        ["erfc"] = OfReal(Op.Erfc),
        ["gamma"] = OfReal(Op.Gamma),
        ["factorial"] = OfReal(Factorial),
        ["ceil"] = OfReal(x => -Expression.Of(Op.Floor, -x)),
        ["round"] = OfReal(Op.Round),
        ["mod"] = Folding(Op.Mod, most: 2),
        ["pow"] = new(2, 2, z => ComplexExpression.Pow(z[0], z[1])),
        ["hypot"] = Folding(Op.Hypot, most: int.MaxValue),
        ["angle"] = OfComplex(z => z.Angle),
        ["heaviside"] = new(1, 2, Heaviside) { RealArguments = 2 },
        ["where"] = new(3, 3, z => Logic.Where(z[0].RealOnly, z[1], z[2])) { RealArguments = 1 },
        ["hermite"] = Polynomial(most: 2, (degree, z) => Polynomials.Hermite(degree, z[1])),
        ["laguerre"] = Polynomial(most: 3, (degree, z) => Polynomials.Laguerre(degree, z.Count == 3 ? z[1] : 0, z[^1])),
        ["legendre"] = Polynomial(most: 2, (degree, z) => Polynomials.Legendre(degree, z[1])),
        ["besselj"] = Folding(Op.BesselJ, most: 2),
        ["airy"] = OfReal(Op.Airy),
    };

    /// <summary>How many of the first arguments must be real.</summary>
    public int RealArguments { get; private init; }

    /// <summary>Whether the first argument is the degree of a polynomial.</summary>
    public bool TakesDegree { get; private init; }

    public static Function? Named(string name) => All.GetValueOrDefault(OtherSpellings.GetValueOrDefault(name, name));

    public static bool GivesWayToParameter(string name) => !Elementary.ContainsKey(name);

    private static Function OfComplex(Func<ComplexExpression, ComplexExpression> f) => new(1, 1, z => f(z[0]));

    private static Function OfReal(Func<Expression, Expression> f) => new(1, 1, z => f(z[0].RealOnly)) { RealArguments = 1 };

    private static Function OfReal(Op op) => OfReal(x => Expression.Of(op, x));

    private static Function Folding(Op op, int most) =>
        new(2, most, arguments => arguments.Select(z => z.RealOnly).Aggregate((a, b) => Expression.Of(op, a, b)))
        {
            RealArguments = most,
        };

    private static Function Polynomial(int most, Func<int, List<ComplexExpression>, ComplexExpression> f) =>
        new(2, most, z => f((int)z[0].RealOnly.Value, z)) { TakesDegree = true };

    /// <summary>0 below 0, as in SciPy.</summary>
    private static Expression Factorial(Expression x) =>
        Expression.Of(Op.Gate, Expression.Of(Op.LessOrEqual, 0, x), Expression.Of(Op.Gamma, x + 1));

    private static ComplexExpression Heaviside(List<ComplexExpression> z) =>
        Expression.Of(Op.Heaviside, z[0].RealOnly, z.Count == 2 ? z[1].RealOnly : 0.5);
}

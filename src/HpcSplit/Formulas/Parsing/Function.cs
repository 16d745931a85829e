namespace HpcSplit.Formulas;

/// <summary>A function of the formula language.</summary>
/// <param name="Least">The fewest arguments.</param>
/// <param name="Most">The most arguments.</param>
/// <param name="RealOnly">Whether it has no value for complex arguments.</param>
/// <param name="Apply">Builds its value.</param>
internal sealed record Function(int Least, int Most, bool RealOnly, Func<List<ComplexExpression>, ComplexExpression> Apply)
{
    public static IReadOnlyDictionary<string, Function> All { get; } = new Dictionary<string, Function>(StringComparer.OrdinalIgnoreCase)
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
        ["sign"] = OfReal(x => Expression.Of(Op.Sign, x)),
        ["floor"] = OfReal(x => Expression.Of(Op.Floor, x)),
        ["atan"] = OfReal(x => Expression.Of(Op.Atan2, x, 1)),
        ["atan2"] = Folding(Op.Atan2, most: 2),
        ["min"] = Folding(Op.Min, most: int.MaxValue),
        ["max"] = Folding(Op.Max, most: int.MaxValue),
    };

    private static Function OfComplex(Func<ComplexExpression, ComplexExpression> f) => new(1, 1, false, arguments => f(arguments[0]));

    private static Function OfReal(Func<Expression, Expression> f) => new(1, 1, true, arguments => f(arguments[0].RealOnly));

    private static Function Folding(Op op, int most) =>
        new(2, most, true, arguments => arguments.Select(z => z.RealOnly).Aggregate((a, b) => Expression.Of(op, a, b)));
}

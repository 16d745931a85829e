namespace HpcSplit.Formulas;

/// <summary>Symbolic derivatives. A jump counts as flat, and a kink has the mean of its two slopes.</summary>
internal static class Differentiation
{
    /// <summary>
    /// The derivative by a coordinate or the time, or null if a delegate, a table or the order of J depends on that.
    /// </summary>
    public static Expression? Derivative(Expression root, int variable) => Derivative(root, part => part.Uses(variable), _ => true);

    /// <summary>The derivative by the density of a level, which the total density contains too.</summary>
    public static Expression ByDensity(Expression root, int level) =>
        Derivative(root, part => part.UsesDensity, density => density.Value == level || density.Value == Expression.AllLevels)!;

    private static Expression? Derivative(Expression root, Func<Expression, bool> mayVary, Func<Expression, bool> leafVaries)
    {
        Dictionary<Expression, Expression> slopes = [];
        foreach (Expression part in root.InOrder(part => !mayVary(part)))
        {
            if (!mayVary(part))
                slopes[part] = 0;
            else if (part.Source is not null || (part.Op == Op.BesselJ && mayVary(part.Arguments[0])))
                return null;
            else if (part.Arguments is [Expression first, ..])
                slopes[part] = Rule(part, first, part.Arguments[^1], slopes[first], slopes[part.Arguments[^1]]);
            else
                slopes[part] = leafVaries(part) ? 1 : 0;
        }
        return slopes[root];
    }

    // Gates stand where a factor may be infinite beside a slope of 0, as in √(x² + y²) at the origin.
    private static Expression Rule(Expression f, Expression a, Expression b, Expression da, Expression db) => f.Op switch
    {
        Op.Add => da + db,
        Op.Multiply => a == b ? 2 * (a * da) : da * b + a * db,
        Op.Divide => (da - f * db) / b,
        Op.Gate => Gate(da, b) + Gate(a, db),
        Op.RealOnly => da,
        Op.Less or Op.LessOrEqual or Op.Equal or Op.NotEqual or Op.Sign or Op.Floor or Op.Round or Op.Heaviside => 0,
        Op.Mod => da - Expression.Of(Op.Floor, a / b) * db,
        Op.Min => Larger(b - a, da, db),
        Op.Max => Larger(a - b, da, db),
        Op.Pow => Gate(da, Gate(b, Expression.Of(Op.Pow, a, b - 1))) + Gate(db, Gate(f, Expression.Of(Op.Log, a))),
        Op.Hypot => Gate(a * da + b * db, 1 / f),
        Op.Atan2 => Gate(b * da - a * db, 1 / (a * a + b * b)),
        Op.Abs => Expression.Of(Op.Sign, a) * da,
        Op.Sqrt => Gate(da, Gate(Expression.Of(Op.NotEqual, a, 0), 0.5 / f)),
        Op.Exp => Gate(f, da),
        Op.Log => da / a,
        Op.Sin => Expression.Of(Op.Cos, a) * da,
        Op.Cos => -Expression.Of(Op.Sin, a) * da,
        Op.Tan => (1 + f * f) * da,
        Op.SinPi => Math.PI * Expression.Of(Op.CosPi, a) * da,
        Op.CosPi => -Math.PI * Expression.Of(Op.SinPi, a) * da,
        Op.Sinh => Expression.Of(Op.Cosh, a) * da,
        Op.Cosh => Expression.Of(Op.Sinh, a) * da,
        Op.Tanh => Expression.Of(Op.Sech, a) * Expression.Of(Op.Sech, a) * da,
        Op.Sech => -f * Expression.Of(Op.Tanh, a) * da,
        Op.Asin => OverRoot(da, (1 - a) * (1 + a)),
        Op.Acos => -OverRoot(da, (1 - a) * (1 + a)),
        Op.Asinh => da / Expression.Of(Op.Hypot, a, 1),
        Op.Acosh => OverRoot(da, (a - 1) * (a + 1)),
        Op.Atanh => da / ((1 - a) * (1 + a)),
        Op.Log2 => da / (Math.Log(2) * a),
        Op.Log10 => da / (Math.Log(10) * a),
        Op.Erf => Gate(SlopeOfErf(a), da),
        Op.Erfc => -Gate(SlopeOfErf(a), da),
        Op.Gamma => f * Expression.Of(Op.Polygamma, 0, a) * da,
        Op.Airy => Expression.Of(Op.AirySlope, a) * da,
        Op.AirySlope => a * Expression.Of(Op.Airy, a) * da,
        Op.Sinc or Op.Polygamma => Expression.Of(f.Op, a + 1, b) * db,
        Op.BesselJ => Gate(db, (Expression.Of(Op.BesselJ, a - 1, b) - Expression.Of(Op.BesselJ, a + 1, b)) / 2),
        _ => throw new InvalidOperationException($"{f.Op} has no derivative."),
    };

    private static Expression Gate(Expression a, Expression b) => Expression.Of(Op.Gate, a, b);

    private static Expression OverRoot(Expression slope, Expression square) => Gate(slope, 1 / Expression.Of(Op.Sqrt, square));

    private static Expression SlopeOfErf(Expression a) => 2 / Math.Sqrt(Math.PI) * Expression.Of(Op.Exp, -(a * a));

    /// <summary>The first slope where the lead is positive, and the second where it is negative.</summary>
    private static Expression Larger(Expression lead, Expression first, Expression second)
    {
        Expression weight = (1 + Expression.Of(Op.Sign, lead)) / 2;
        return Gate(weight, first) + Gate(1 - weight, second);
    }
}

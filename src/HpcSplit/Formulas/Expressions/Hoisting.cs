namespace HpcSplit.Formulas;

/// <summary>
/// Regroups sums and products so that what depends on position alone, and what depends on time alone, each form
/// one subexpression: x·sin(t)·3·y becomes (3 sin t)·(xy). Nothing is multiplied out, which could cancel digits.
/// </summary>
internal static class Hoisting
{
    public static Expression Regroup(Expression root)
    {
        Dictionary<Expression, Grouped> done = [];
        foreach (Expression expression in root.InOrder(expression => !IsMixed(expression)))
        {
            done[expression] = IsMixed(expression)
                ? Regroup(expression, [.. expression.Arguments.Select(argument => done[argument])])
                : Whole(expression);
        }
        return done[root].Value;
    }

    private static bool IsMixed(Expression expression) => !expression.IsStatic && !expression.IsUniform;

    private static Grouped Regroup(Expression expression, Grouped[] arguments) => (expression.Op, arguments) switch
    {
        (Op.Add, [var a, var b]) => Sum(a.Summands.With(Op.Add, b.Summands)),
        (Op.Multiply or Op.Divide, [var a, var b]) => Product(a.Factors.With(expression.Op, b.Factors)),
        (Op.Gate, [{ Value.IsStatic: true } a, var b]) when b.Factors.Both.Is(1) =>
            Gated(a.Value, b.Factors.Position, b.Factors.Time),
        (Op.Gate, [{ Value.IsUniform: true } a, var b]) when b.Factors.Both.Is(1) =>
            Gated(a.Value, b.Factors.Time, b.Factors.Position),
        _ => Whole(expression.With([.. arguments.Select(argument => argument.Value)])),
    };

    /// <summary>The other factor stays behind a gate too, since it may be infinite where the switch is off.</summary>
    private static Grouped Gated(Expression on, Expression alike, Expression other) =>
        Whole(Expression.Of(Op.Gate, Expression.Of(Op.Gate, on, alike), other));

    private static Grouped Whole(Expression expression) =>
        new(expression, Groups.Of(expression, neutral: 0), Groups.Of(expression, neutral: 1));

    // A constant summand costs nothing in a table, and a constant factor nothing beside a function of time.
    private static Grouped Sum(Groups sum)
    {
        Expression value = sum.Time.IsConstant ? sum.Position + sum.Time + sum.Both : sum.Position + sum.Both + sum.Time;
        return Whole(value) with { Summands = sum };
    }

    private static Grouped Product(Groups product)
    {
        Expression value = product.Time.IsConstant
            ? product.Time * product.Position * product.Both
            : product.Time * (product.Position * product.Both);
        return Whole(value) with { Factors = product };
    }

    /// <summary>One expression, and the same as a sum and as a product.</summary>
    private readonly record struct Grouped(Expression Value, Groups Summands, Groups Factors);

    private readonly record struct Groups(Expression Position, Expression Time, Expression Both)
    {
        public static Groups Of(Expression expression, double neutral)
        {
            if (IsMixed(expression))
                return new(neutral, neutral, expression);
            return expression.UsesPosition ? new(expression, neutral, neutral) : new(neutral, expression, neutral);
        }

        public Groups With(Op op, Groups other) =>
            new(Expression.Of(op, Position, other.Position), Expression.Of(op, Time, other.Time), Expression.Of(op, Both, other.Both));
    }
}

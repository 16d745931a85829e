namespace HpcSplit.Formulas;

/// <summary>Conditions, which are 1 where they hold and 0 elsewhere. What a condition rules out need not have a value.</summary>
internal static class Logic
{
    /// <summary>Whether the form of an expression shows that it is 1 or 0.</summary>
    public static bool IsCondition(Expression expression) => expression
        .InOrder(part => part.Op != Op.Multiply)
        .TrueForAll(part => part.Op == Op.Multiply || part.IsComparison || part.Is(0) || part.Is(1));

    /// <summary>Whether a factor only switches a product on and off.</summary>
    public static bool IsSwitch(Expression factor)
    {
        while (factor.Op == Op.Multiply && (factor.Arguments[0].IsConstant || IsStep(factor.Arguments[0])))
            factor = factor.Arguments[1];
        return IsStep(factor);

        static bool IsStep(Expression part) => part.IsComparison || part.Op == Op.Heaviside;
    }

    public static Expression Not(Expression a) => Expression.Of(Op.Equal, a, 0);

    public static Expression And(Expression a, Expression b) => Holds(Expression.Of(Op.Gate, a, b));

    public static Expression Or(Expression a, Expression b) => Not(And(Not(a), Not(b)));

    public static ComplexExpression Where(Expression condition, ComplexExpression then, ComplexExpression otherwise) =>
        Switched(Holds(condition), then) + Switched(Not(condition), otherwise);

    public static ComplexExpression Switched(Expression on, ComplexExpression value) =>
        new(Expression.Of(Op.Gate, on, value.Re), Expression.Of(Op.Gate, on, value.Im));

    private static Expression Holds(Expression a) => a.IsComparison ? a : Expression.Of(Op.NotEqual, a, 0);
}

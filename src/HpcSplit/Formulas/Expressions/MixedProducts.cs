namespace HpcSplit.Formulas;

/// <summary>
/// Writes an expression in positions and momenta as a sum of parts, none of which uses both along one axis. Each part is
/// then diagonal once its momentum axes are transformed.
/// </summary>
internal static class MixedProducts
{
    /// <summary>The parts, or null if a position meets its own momentum, with which it does not commute.</summary>
    public static List<Expression>? Separate(Expression root)
    {
        Dictionary<Expression, List<Expression>> sums = [];
        foreach (Expression part in root.InOrder(IsDiagonal))
        {
            List<Expression>? sum = (part.Op, part.Arguments) switch
            {
                _ when IsDiagonal(part) => [part],
                (Op.Add, [var a, var b]) => [.. sums[a], .. sums[b]],
                (Op.Multiply or Op.Gate, [var a, var b]) => Distribute(part.Op, sums[a], sums[b]),
                (Op.Divide, [var a, var b]) when IsDiagonal(b) => Distribute(part.Op, sums[a], [b]),
                _ => null,
            };
            if (sum is null || !sum.TrueForAll(IsDiagonal))
                return null;
            sums[part] = Merged(sum);
        }
        return sums[root];
    }

    /// <summary>The expression with each momentum written as the coordinate of its axis.</summary>
    public static Expression InCoordinates(Expression part) =>
        part.Substitute(leaf => leaf.Op == Op.Momentum ? Expression.Coordinate((int)leaf.Value) : leaf);

    private static bool IsDiagonal(Expression part) => (part.PositionAxes & part.MomentumAxes) == 0;

    private static List<Expression> Distribute(Op op, List<Expression> left, List<Expression> right) =>
        [.. left.SelectMany(a => right.Select(b => Expression.Of(op, a, b)))];

    /// <summary>Joins the summands that can share their transforms.</summary>
    private static List<Expression> Merged(List<Expression> summands)
    {
        List<Expression> merged = [];
        foreach (Expression summand in summands)
        {
            int partner = merged.FindIndex(other => other.MomentumAxes == summand.MomentumAxes);
            if (partner < 0)
                merged.Add(summand);
            else
                merged[partner] += summand;
        }
        return merged;
    }
}

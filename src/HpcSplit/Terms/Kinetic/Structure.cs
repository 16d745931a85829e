using HpcSplit.Formulas;
using HpcSplit.Grids;

namespace HpcSplit.Terms;

/// <summary>What the form of a formula proves about it, for any values of its parameters.</summary>
internal static class Structure
{
    private enum Parity
    {
        Unknown,
        Even,
        Odd,
    }

    /// <summary>Its degree as a polynomial in the coordinates, or infinity.</summary>
    public static double Degree(Expression root) => Fold<double>(root, (part, degrees) => part.Op switch
    {
        _ when !part.UsesPosition => 0,
        Op.Variable => 1,
        Op.Add => Math.Max(degrees[0], degrees[1]),
        Op.Multiply => degrees[0] + degrees[1],
        Op.Divide when degrees[1] == 0 => degrees[0],
        _ => double.PositiveInfinity,
    });

    /// <summary>Whether it stays the same when these coordinates change sign together.</summary>
    public static bool IsEven(Expression root, AxisSet axes) => Parity.Even == Fold<Parity>(root, (part, parities) => part.Op switch
    {
        Op.Variable => axes.Has((int)part.Value) ? Parity.Odd : Parity.Even,
        Op.Opaque => Parity.Unknown,
        _ when parities.Contains(Parity.Unknown) => Parity.Unknown,
        _ when !parities.Contains(Parity.Odd) => Parity.Even,
        Op.Add when parities[0] == parities[1] => Parity.Odd,
        Op.Multiply or Op.Divide or Op.Gate => parities[0] == parities[1] ? Parity.Even : Parity.Odd,
        Op.Abs or Op.Cos or Op.CosPi or Op.Cosh or Op.Sech or Op.Hypot => Parity.Even,
        Op.Sign or Op.Sin or Op.SinPi or Op.Tan or Op.Sinh or Op.Tanh or Op.Asin or Op.Asinh or Op.Atanh or Op.Erf => Parity.Odd,
        Op.Sinc when part.Arguments[0].Is(0) => Parity.Even,
        Op.Equal or Op.NotEqual when part.Arguments.Any(argument => argument.Is(0)) => Parity.Even,
        Op.Pow when part.Arguments[1] is { IsConstant: true, Value: double power } && power % 2 == 0 => Parity.Even,
        _ => Parity.Unknown,
    });

    /// <summary>The formula as a sum with one part for each axis, or null. Constants go with the first.</summary>
    public static Expression[]? ByAxis(Expression root, int rank) => Fold<Expression[]?>(root, (part, sums) =>
    {
        int[] used = [.. Enumerable.Range(0, rank).Where(part.Uses)];
        if (used.Length <= 1)
            return [.. Enumerable.Range(0, rank).Select(axis => axis == used.FirstOrDefault() ? part : 0)];
        return (part.Op, part.Arguments, sums) switch
        {
            (Op.Add, _, [{ } left, { } right]) => [.. left.Zip(right, (a, b) => a + b)],
            (Op.Multiply, [{ UsesPosition: false } factor, _], [_, { } sum]) => [.. sum.Select(share => factor * share)],
            (Op.Multiply or Op.Divide, [_, { UsesPosition: false } factor], [{ } sum, _]) =>
                [.. sum.Select(share => Expression.Of(part.Op, share, factor))],
            _ => null,
        };
    });

    /// <summary>Works a property out from those of the arguments.</summary>
    private static T Fold<T>(Expression root, Func<Expression, T[], T> rule)
    {
        Dictionary<Expression, T> known = [];
        foreach (Expression part in root.InOrder())
            known[part] = rule(part, Array.ConvertAll(part.Arguments, argument => known[argument]));
        return known[root];
    }
}

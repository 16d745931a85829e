using System.Runtime.CompilerServices;
using HpcSplit.Simd;
using V = System.Numerics.Vector<double>;

namespace HpcSplit.Formulas;

/// <summary>
/// Elementary functions on vectors, right to a few units in the last place. Vector.Exp and Vector.Sin choose their
/// method by looking at all lanes; here a lane's result never depends on its neighbours, so that it is the same
/// however a grid is cut into blocks.
/// </summary>
internal static class VectorMath
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining, Hot = MethodImplOptions.AggressiveOptimization;

    /// <summary>Adding 1.5·2⁵² rounds to a whole number and leaves it in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>Beyond this eˣ or e⁻ˣ leaves the normal numbers.</summary>
    private const double LargestExponent = 708;

    /// <summary>Up to this, multiples of the leading pieces of π/2 are exact.</summary>
    private const double LargestAngle = 1e6;

    /// <summary>The operation one lane at a time.</summary>
    [MethodImpl(Hot)]
    public static V ByLane(Op op, V a, V b)
    {
        V result = default;
        for (int lane = 0; lane < V.Count; lane++)
            result = result.WithElement(lane, ScalarMath.Apply(op, a[lane], b[lane]));
        return result;
    }

    [MethodImpl(Hot)]
    public static V Exp(V x)
    {
        // The far tail of a Gaussian is common, so its zeros stay on the vector path.
        Vector<long> vanishes = Vector.LessThan(x, new V(-746));
        x = Vector.ConditionalSelect(vanishes, V.Zero, x);
        (V scale, V rest) = SplitExp(x);
        return Vector.ConditionalSelect(vanishes, V.Zero, Within(LargestExponent, Op.Exp, x, scale * (V.One + rest)));
    }

    [MethodImpl(Hot)]
    public static V Hyperbolic(Op op, V x)
    {
        V size = Vector.Abs(x);
        (V scale, V rest) = SplitExp(op == Op.Tanh ? Vector.Min(size + size, new V(80)) : size);
        V exp = scale * (V.One + rest), expMinusOne = scale * rest + (scale - V.One);
        return op switch
        {
            Op.Tanh => Vector.CopySign(expMinusOne / (expMinusOne + new V(2)), x),
            Op.Sinh => Within(LargestExponent, op, x, Vector.CopySign((expMinusOne + expMinusOne / exp) * 0.5, x)),
            Op.Cosh => Within(LargestExponent, op, x, (exp + V.One / exp) * 0.5),
            _ => Within(LargestExponent, op, x, new V(2) / (exp + V.One / exp)),
        };
    }

    [MethodImpl(Hot)]
    public static V Circular(Op op, V x)
    {
        V rounded = x * (2 / Math.PI) + new V(Rounder), turns = rounded - new V(Rounder);
        V r = x - turns * 1.57079632673412561417 - turns * 6.07710050630396597660e-11 - turns * 2.02226624879595063154e-21, s = r * r;

        V sin = Step(Step(Step(new V(1 / 355687428096000.0), s, -1 / 1307674368000.0), s, 1 / 6227020800.0), s, -1 / 39916800.0);
        sin = r + r * s * Step(Step(Step(Step(sin, s, 1 / 362880.0), s, -1 / 5040.0), s, 1 / 120.0), s, -1 / 6.0);
        V cos = Step(Step(Step(new V(1 / 20922789888000.0), s, -1 / 87178291200.0), s, 1 / 479001600.0), s, -1 / 3628800.0);
        cos = Step(Step(Step(Step(Step(cos, s, 1 / 40320.0), s, -1 / 720.0), s, 1 / 24.0), s, -0.5), s, 1);

        Vector<long> quadrant = Vector.AsVectorInt64(rounded), next = quadrant + Vector<long>.One;
        V result = InQuadrant(op == Op.Cos ? next : quadrant, sin, cos);
        return Within(LargestAngle, op, x, op == Op.Tan ? result / InQuadrant(next, sin, cos) : result);
    }

    /// <summary>sin(r + quadrant·π/2) from sin r and cos r.</summary>
    [MethodImpl(Inline)]
    private static V InQuadrant(Vector<long> quadrant, V sin, V cos) =>
        Vector.ConditionalSelect(Vector.Equals(quadrant & Vector<long>.One, Vector<long>.Zero), sin, cos)
        ^ Vector.AsVectorDouble(quadrant >>> 1 << 63);

    /// <summary>eˣ = scale·(1 + rest), with a power of two for the scale.</summary>
    [MethodImpl(Inline)]
    private static (V Scale, V Excess) SplitExp(V x)
    {
        V rounded = x * 1.4426950408889634 + new V(Rounder), k = rounded - new V(Rounder);
        V r = x - k * 6.93147180369123816490e-01 - k * 1.90821492927058770002e-10;
        V series = Step(Step(Step(new V(1 / 6227020800.0), r, 1 / 479001600.0), r, 1 / 39916800.0), r, 1 / 3628800.0);
        series = Step(Step(Step(Step(series, r, 1 / 362880.0), r, 1 / 40320.0), r, 1 / 5040.0), r, 1 / 720.0);
        series = Step(Step(Step(Step(series, r, 1 / 120.0), r, 1 / 24.0), r, 1 / 6.0), r, 0.5);
        return (Vector.AsVectorDouble((Vector.AsVectorInt64(rounded) + new Vector<long>(1023)) << 52), r + r * r * series);
    }

    /// <summary>One step of Horner's rule.</summary>
    [MethodImpl(Inline)]
    private static V Step(V sum, V x, double coefficient) => Vector.MultiplyAddEstimate(sum, x, new V(coefficient));

    /// <summary>The result where |x| is within the limit, and the scalar function's elsewhere.</summary>
    [MethodImpl(Inline)]
    private static V Within(double limit, Op op, V x, V result)
    {
        Vector<long> within = Vector.LessThanOrEqual(Vector.Abs(x), new V(limit));
        return Vector.EqualsAll(within, Vector<long>.AllBitsSet)
            ? result
            : Vector.ConditionalSelect(within, result, ByLane(op, x, V.Zero));
    }
}

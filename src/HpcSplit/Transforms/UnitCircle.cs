using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// Rounds phases for their modulus. The nearest cosine and sine miss the circle by about 1e-16, and a table repeats that miss
/// in every stage, so that the norm drifts. An error of that size in the angle leaves the norm alone.
/// </summary>
internal static class UnitCircle
{
    // The spacing of doubles between ½ and 1, where the larger part of a phase lies.
    private const double Spacing = 1.0 / (1L << 53);

    // More would bring the norm closer still, at the cost of the transform's own accuracy.
    private const double LargestNudge = 3 * Spacing;

    /// <summary>The neighbour that lies nearest to the circle, for a phase in the first octant.</summary>
    public static (double Sin, double Cos) Nearest(double sin, double cos)
    {
        if (sin == 0)
            return (sin, cos);
        double excess = Excess(cos, sin);
        double least = Math.Abs(excess);
        (double Sin, double Cos) best = (sin, cos);
        for (int places = -1; places <= 1; places++)
        {
            double otherCos = cos + places * Spacing;
            double left = excess + 2 * cos * (otherCos - cos);
            double otherSin = sin - Math.Clamp(left / (2 * sin), -LargestNudge, LargestNudge);
            left = Math.Abs(left + 2 * sin * (otherSin - sin));
            if (left >= least)
                continue;
            least = left;
            best = (otherSin, otherCos);
        }
        return best;
    }

    /// <summary>
    /// The next phase of a table, rounded so as to cancel the excess of |z|² over 1 that those before it have left. A state
    /// that is smooth along the table then sees almost none. Small angles allow no better, having no neighbour on the circle.
    /// </summary>
    [MethodImpl(Hot.Inline)]
    public static Complex Balanced(Complex phase, ref double excess)
    {
        bool nearReal = Math.Abs(phase.Real) >= Math.Abs(phase.Imaginary);
        double large = nearReal ? phase.Real : phase.Imaginary;
        double small = nearReal ? phase.Imaginary : phase.Real;
        excess += Excess(large, small);
        double moved = large - Math.Round(excess * (0.5 / Spacing)) * Math.CopySign(Spacing, large);
        excess += 2 * large * (moved - large);
        return nearReal ? new Complex(moved, small) : new Complex(small, moved);
    }

    /// <summary>large² + small² − 1, without the rounding of the squares.</summary>
    [MethodImpl(Hot.Inline)]
    private static double Excess(double large, double small)
    {
        double first = large * large;
        double second = small * small;
        double lost = Math.FusedMultiplyAdd(large, large, -first) + Math.FusedMultiplyAdd(small, small, -second);
        return first - 1 + second + lost;
    }
}

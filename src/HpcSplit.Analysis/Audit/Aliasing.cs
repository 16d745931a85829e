namespace HpcSplit.Analysis;

/// <summary>
/// How far the values of a function at the grid points misrepresent it. They are compared with its values between the
/// points, in a divided difference that is 0 for any polynomial of degree 15. A wave of four points to its length leaves
/// about 1e-7 of its height, one of two points 0.004, and one that the grid takes for a constant all of it.
/// </summary>
internal static class Aliasing
{
    /// <summary>Where the second samples lie. No multiple of this is near a whole number, so no short wave fits both sets.</summary>
    public const double Shift = Scatter.GoldenSection;

    /// <summary>The cells on either side of a point.</summary>
    private const int Reach = 4;

    private static readonly double[][] WeightsByReach = [[], Weights(1), Weights(2), Weights(3), Weights(Reach)];

    /// <summary>The misrepresented part at each point of the axis. Where the function is not finite, it counts as 0.</summary>
    public static double[] Of(Cut cut, Axis axis)
    {
        double[] defects = new double[axis.Points];
        int reach = Math.Min(Reach, (axis.Points - 1) / 2);
        if (cut.IsConstant || reach == 0)
            return defects;
        double[] on = cut.On(axis);
        double[] between = cut.On(axis, Shift);
        double[] weights = WeightsByReach[reach];
        for (int j = reach; j < defects.Length - reach; j++)
        {
            double sum = weights[^1] * on[j + reach];
            for (int k = 0; k < 2 * reach; k++)
                sum += weights[2 * k] * on[j - reach + k] + weights[2 * k + 1] * between[j - reach + k];
            defects[j] = double.IsFinite(sum) ? Math.Abs(sum) : 0;
        }
        return defects;
    }

    /// <summary>For points that alternate between the two sets. Those of the first add up to 1.</summary>
    private static double[] Weights(int reach)
    {
        static double Place(int k) => k / 2 + k % 2 * Shift;
        double[] weights = new double[4 * reach + 1];
        double total = 0;
        for (int k = 0; k < weights.Length; k++)
        {
            weights[k] = 1;
            for (int other = 0; other < weights.Length; other++)
                weights[k] /= other == k ? 1 : Place(k) - Place(other);
            total += k % 2 == 0 ? weights[k] : 0;
        }
        for (int k = 0; k < weights.Length; k++)
            weights[k] /= total;
        return weights;
    }
}

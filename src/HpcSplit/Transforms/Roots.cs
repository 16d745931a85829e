namespace HpcSplit.Transforms;

/// <summary>Roots of unity. A biased twiddle would be applied a million times, so none comes from a recurrence.</summary>
internal static class Roots
{
    /// <summary>exp(−2πi k/n), with the angle reduced to the first octant in integers.</summary>
    public static Complex Of(long k, long n)
    {
        (long octant, long rest) = Math.DivRem(8 * (k % n), n);
        (double sin, double cos) = double.SinCosPi(((octant & 1) == 0 ? rest : n - rest) / (4.0 * n));
        (sin, cos) = UnitCircle.Nearest(sin, cos);
        if (((octant + 1) & 2) != 0)
            (sin, cos) = (cos, sin);
        return new Complex(octant is >= 2 and <= 5 ? -cos : cos, octant < 4 ? -sin : sin);
    }
}

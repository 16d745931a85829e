namespace HpcSplit.Formulas;

/// <summary>J of any real order: by its series near 0, Hankel's expansion far out, and Miller's recurrence between.</summary>
internal static class BesselFunction
{
    /// <summary>A value costs a step of a recurrence for each unit of the order.</summary>
    public const double LargestOrder = 10_000;

    private const double SeriesLimit = 2;

    /// <summary>From here the least term of Hankel's expansion is below rounding, for orders up to 2.</summary>
    private const double HankelFrom = 25;

    private const double Negligible = 1e-18;

    /// <summary>Miller's recurrence is scaled down by this power of two before it can overflow.</summary>
    private const double Rescale = 1.157920892373162e77;

    /// <summary>NaN where J is not real: at negative x, unless the order is whole.</summary>
    public static double J(double order, double x)
    {
        bool whole = double.IsInteger(order);
        if (Math.Abs(order) > LargestOrder || (x < 0 && !whole))
            return double.NaN;
        if (whole && (order < 0 || x < 0))
        {
            bool flips = double.IsOddInteger(order) && (order < 0) != (x < 0);
            return (flips ? -1 : 1) * J(Math.Abs(order), Math.Abs(x));
        }
        if (double.IsInfinity(x))
            return 0;
        if (x <= SeriesLimit)
            return Series(order, x);
        return x >= HankelFrom && x > order ? FromHankel(order, x) : Miller(order, x);
    }

    private static double Series(double order, double x)
    {
        double sum = 1;
        for (int k = 14 + (int)Math.Max(0, -order); k > 0; k--)
            sum = 1 - sum * x * x / (4 * k * (order + k));
        return Math.Pow(x / 2, order) / GammaFunction.Gamma(order + 1) * sum;
    }

    /// <summary>The recurrence away from order 0 is stable for negative orders, and for positive ones below x.</summary>
    private static double FromHankel(double order, double x)
    {
        double whole = Math.Truncate(order);
        double fraction = order - whole;
        int direction = order < 0 ? -1 : 1;
        double previous = Hankel(fraction - direction, x);
        double present = Hankel(fraction, x);
        for (int k = 0; k != whole; k += direction)
        {
            double next = 2 * (fraction + k) / x * present - previous;
            previous = present;
            present = next;
        }
        return present;
    }

    private static double Hankel(double order, double x)
    {
        Complex sum = 1;
        Complex summand = 1;
        for (int k = 1; k < 2 * HankelFrom && summand.Magnitude > Negligible; k++)
        {
            summand *= new Complex(0, (4 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k * x));
            sum += summand;
        }

        // The two phases stay apart, since their sum would round away the digits of a large x.
        (double sinShift, double cosShift) = double.SinCosPi(order / 2 + 0.25);
        Complex wave = new Complex(Math.Cos(x), Math.Sin(x)) * new Complex(cosShift, -sinShift);
        return Math.Sqrt(2 / (Math.PI * x)) * (wave * sum).Real;
    }

    /// <summary>
    /// Recurs down from an order where J is negligible, and normalises by (x/2)^ν = Σ (ν + 2k) Γ(ν + k)/k! J(ν + 2k).
    /// </summary>
    private static double Miller(double order, double x)
    {
        int whole = (int)Math.Floor(order);
        double fraction = order - whole;
        double reach = Math.Max(order, x);
        int start = (int)(reach + 20 + 12 * Math.Cbrt(reach));

        double above = 0;
        double present = 1;
        double wanted = 0;
        double norm = 0;
        for (int k = start; k >= Math.Min(whole, 0); k--)
        {
            if (k == whole)
                wanted = present;
            if (k > 0 && int.IsEvenInteger(k))
                norm = (fraction + k) * present + norm * (fraction + k / 2) / (k / 2 + 1);
            if (k == 0)
                norm += present;

            double below = 2 * (fraction + k) / x * present - above;
            double scale = Math.Abs(below) > Rescale ? 1 / Rescale : 1;
            above = scale * present;
            present = scale * below;
            wanted *= scale;
            norm *= scale;
        }
        return wanted / norm * Math.Pow(x / 2, fraction) / GammaFunction.Gamma(fraction + 1);
    }
}

namespace HpcSplit.Formulas;

/// <summary>sin(πx)/(πx) and its derivatives, which are all smooth at 0.</summary>
internal static class SincFunction
{
    public static double Derivative(int order, double x)
    {
        if (double.IsInfinity(x))
            return 0;
        double angle = Math.PI * x;
        double byAngle = Math.Abs(angle) <= order || x == 0 ? Series(order, angle) : Recurrence(order, x);
        return Math.Pow(Math.PI, order) * byAngle;
    }

    /// <summary>The k-th derivative of sin(u)/u is Σ cos((j + k)π/2) u^j / (j! (j + k + 1)).</summary>
    private static double Series(int order, double angle)
    {
        double sum = 0;
        double power = 1;
        for (int j = 0; j < 20 + 4 * order; j++)
        {
            sum += double.CosPi((j + order) / 2.0) * power / (j + order + 1);
            power *= angle / (j + 1);
        }
        return sum;
    }

    /// <summary>Leibniz's rule on u·f = sin u, which cancels digits where u is below the order.</summary>
    private static double Recurrence(int order, double x)
    {
        double value = 0;
        for (int k = 0; k <= order; k++)
        {
            double wave = int.IsEvenInteger(k) ? double.SinPi(x) : double.CosPi(x);
            double sign = k % 4 < 2 ? 1 : -1;
            value = (sign * wave - k * value) / (Math.PI * x);
        }
        return value;
    }
}

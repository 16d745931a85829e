using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Analysis;

/// <summary>exp(−i·angle·y) = Σ (w₂ₖ T₂ₖ(y) − i w₂ₖ₊₁ T₂ₖ₊₁(y)) for −1 ≤ y ≤ 1, cut off where the rest is small enough.</summary>
internal sealed class ChebyshevSeries
{
    /// <summary>The Bessel recurrence starts where its values are this small, and so has converged wherever they count.</summary>
    private const double Negligible = 1e-40;

    private const double Huge = 1e100;

    /// <param name="angle">Not negative.</param>
    /// <param name="allowed">The most that the terms left out may add up to.</param>
    [MethodImpl(Hot.Path)]
    public ChebyshevSeries(double angle, double allowed)
    {
        double[] weights = Bessel(Math.Max(angle, 1 / Huge), 2 * (int)(Terms(angle, Negligible) / 2 + 5));
        for (int k = 1; k < weights.Length; k++)
            weights[k] *= (k & 2) == 0 ? 2 : -2;
        int count = weights.Length;
        while (count > 2 && Rest + Math.Abs(weights[count - 1]) + Math.Abs(weights[count - 2]) <= allowed)
        {
            Rest += Math.Abs(weights[count - 1]) + Math.Abs(weights[count - 2]);
            count -= 2;
        }
        Weights = weights[..count];
    }

    /// <summary>An even number of them.</summary>
    public double[] Weights { get; }

    /// <summary>A bound on the error, since no polynomial exceeds 1.</summary>
    public double Rest { get; }

    /// <summary>About how many terms there are, from the Airy function that the weights follow beyond k = angle.</summary>
    public static double Terms(double angle, double allowed) => angle + 0.8 * Math.Cbrt(angle * Math.Pow(1.5 * Math.Log(allowed), 2)) + 2;

    /// <summary>J₀(x) … by Miller's downward recurrence, scaled so that J₀ + 2J₂ + 2J₄ + … = 1.</summary>
    private static double[] Bessel(double x, int count)
    {
        double[] values = new double[count];
        values[count - 2] = 1;
        for (int k = count - 2; k > 0; k--)
        {
            values[k - 1] = 2 * k / x * values[k] - values[k + 1];
            if (Math.Abs(values[k - 1]) > Huge)
                Divide(values.AsSpan(k - 1), Math.Abs(values[k - 1]));
        }
        double sum = values[0];
        for (int k = 2; k < count; k += 2)
            sum += 2 * values[k];
        Divide(values, sum);
        return values;
    }

    private static void Divide(Span<double> values, double divisor)
    {
        foreach (ref double value in values)
            value /= divisor;
    }
}

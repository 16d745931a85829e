namespace HpcSplit.Analysis;

/// <summary>What runs over the same time with different numbers of steps say about the error of one of them.</summary>
internal static class Convergence
{
    /// <summary>That of a potential with a step, before the time step resolves the grid's highest energy.</summary>
    public const double LowestOrder = 0.5;

    /// <summary>The work of a run and its twin, over that of the run.</summary>
    public const double WithTwin = 1 + Ratio;

    /// <summary>The twin's share of the steps.</summary>
    private const double Ratio = 0.56;

    /// <summary>The share of the predicted gain in accuracy that is believed.</summary>
    private const double Trust = 0.6;

    /// <summary>A larger gain would let an error that follows no order hide behind one that does.</summary>
    private const double MostGain = 20;

    /// <summary>An order below this share of the scheme's comes from resonances, which rise and fall erratically with the step.</summary>
    private const double Regular = 0.7;

    public static long Coarser(long steps) => Math.Max(1, (long)Math.Round(Ratio * steps));

    public static long Finer(long steps) => (3 * steps + 1) / 2;

    /// <summary>The distance from a run to its <see cref="Coarser"/> twin, over the run's own error. It errs on the low side.</summary>
    public static double Gain(long steps, double order) =>
        Math.Min(MostGain, Trust * (Math.Pow((double)steps / Coarser(steps), order) - 1));

    /// <summary>The order that explains a run's distances to its coarser and its finer twin, but no more than the scheme's.</summary>
    public static double Order(long steps, double toCoarser, double toFiner, int nominal)
    {
        double down = (double)steps / Coarser(steps);
        double up = (double)steps / Finer(steps);
        double order = nominal;
        while (order > LowestOrder && !(toCoarser * (1 - Math.Pow(up, order)) >= toFiner * (Math.Pow(down, order) - 1)))
            order -= 0.125;
        return order;
    }

    public static bool IsRegular(double observed, int nominal) => observed >= Regular * nominal;

    /// <summary>The order to rely on until the next look.</summary>
    public static double Believed(double observed, int nominal) =>
        IsRegular(observed, nominal) ? observed : Math.Max(LowestOrder, 0.8 * observed);

    /// <summary>Relative distances below this, after so many FFT pairs, may be rounding alone.</summary>
    public static double Noise(double pairs) => Course.Epsilon * (20 + pairs);
}

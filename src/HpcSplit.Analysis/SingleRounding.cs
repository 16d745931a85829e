namespace HpcSplit.Analysis;

/// <summary>What single precision adds to the error of a state, relative to its norm.</summary>
internal static class SingleRounding
{
    /// <summary>The tolerance where none is given.</summary>
    public const double DefaultTolerance = 1e-2;

    /// <summary>About twice the measured error of an FFT pair. It adds up, since every pair has the same rounded factors.</summary>
    public static double OfAPair(Grid grid) => 1e-8 * (3 + Math.Log2(grid.Points));

    /// <summary>The estimate after so many FFT pairs; 0 in double precision.</summary>
    public static double After(double pairs, Grid grid, Precision precision) =>
        precision == Precision.Single ? OfAPair(grid) * (10 + pairs) : 0;

    /// <summary>For work that would mistake this rounding for what it measures.</summary>
    public static PropagatorOptions InDouble(this PropagatorOptions options) => options with { Precision = Precision.Double };
}

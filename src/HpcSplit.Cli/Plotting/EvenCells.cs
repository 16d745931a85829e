namespace HpcSplit.Cli;

/// <summary>A map's cells are evenly spaced, but snapshots and swept values need not be.</summary>
internal static class EvenCells
{
    /// <summary>Which of at least two ascending values each cell shows: its own where they are even, and else the nearest.</summary>
    public static int[] Nearest(double[] sorted, int mostCells, double unevenness = 0.01)
    {
        double spacing = (sorted[^1] - sorted[0]) / (sorted.Length - 1);
        bool isEven = sorted.Index().All(value => Math.Abs(value.Item - sorted[0] - value.Index * spacing) <= unevenness * spacing);
        int cells = isEven ? Math.Min(sorted.Length, mostCells) : mostCells;
        return [.. Enumerable.Range(0, cells).Select(k => Nearest(sorted, double.Lerp(sorted[0], sorted[^1], k / (cells - 1.0))))];
    }

    private static int Nearest(double[] sorted, double value)
    {
        int found = Array.BinarySearch(sorted, value);
        int above = Math.Clamp(found < 0 ? ~found : found, 1, sorted.Length - 1);
        return value - sorted[above - 1] < sorted[above] - value ? above - 1 : above;
    }
}

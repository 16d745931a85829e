namespace HpcSplit.Grids;

/// <summary>Some axes of a grid, a bit for each. The default has none.</summary>
internal readonly record struct AxisSet(int Bits)
{
    public bool IsEmpty => Bits == 0;

    /// <summary>The first so many axes.</summary>
    public static AxisSet All(int rank) => new((1 << rank) - 1);

    public static AxisSet Of(int axis) => new(1 << axis);

    public static AxisSet Where(int rank, Func<int, bool> holds) => new(Enumerable.Range(0, rank).Where(holds).Sum(axis => 1 << axis));

    public bool Has(int axis) => (Bits & (1 << axis)) != 0;

    /// <summary>The product of a number for each of the axes.</summary>
    public double Product(Func<int, double> ofAxis) =>
        Enumerable.Range(0, Grid.MaxRank).Where(Has).Aggregate(1.0, (product, axis) => product * ofAxis(axis));
}

namespace HpcSplit.Transforms;

/// <summary>Where the lines of an axis lie, and how they are worked on.</summary>
/// <param name="Step">Doubles from one vector of a line to the next.</param>
/// <param name="Stride">Doubles from one line of a tile to the next.</param>
/// <param name="Prefetches">Whether the codelets drive the tile's prefetcher.</param>
/// <param name="Shared">Whether the workers share each single line, as on a 1D grid.</param>
internal readonly record struct Placement(nint Step, nint Stride, bool Prefetches = false, bool Shared = false);

/// <summary>How the points of an axis lie in the vectors.</summary>
internal enum AxisKind
{
    /// <summary>One point in each vector: the lanes are independent lines.</summary>
    Strided,

    /// <summary>Consecutive points fill the lanes.</summary>
    Row,

    /// <summary>The same, and rows that do not fill whole groups of vectors follow each other without a gap.</summary>
    AdjacentRows,
}

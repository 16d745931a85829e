namespace HpcSplit.Fields;

/// <summary>Neighbouring grid points along the last axis. In momentum space the coordinates are momenta, in any order.</summary>
internal readonly ref struct Row(ReadOnlySpan<double> leading, ReadOnlySpan<double> last, long index)
{
    /// <summary>The coordinates that the points share: those of every axis but the last.</summary>
    public ReadOnlySpan<double> Leading { get; } = leading;

    /// <summary>The last coordinate of each point.</summary>
    public ReadOnlySpan<double> Last { get; } = last;

    /// <summary>The first point's index in the whole grid, in C order; −1 in momentum space.</summary>
    public long Index { get; } = index;
}

using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>Neighbouring grid points along the last axis. In momentum space the coordinates are momenta, in any order.</summary>
internal readonly ref struct Row(ReadOnlySpan<double> leading, ReadOnlySpan<double> last, long index, ParameterValues? parameters = null)
{
    /// <summary>The coordinates that the points share: those of every axis but the last.</summary>
    public ReadOnlySpan<double> Leading { get; } = leading;

    /// <summary>The last coordinate of each point.</summary>
    public ReadOnlySpan<double> Last { get; } = last;

    /// <summary>The first point's index in the whole grid, in C order; −1 in momentum space.</summary>
    public long Index { get; } = index;

    /// <summary>The present values of adjustable parameters, or null for their initial ones.</summary>
    public ParameterValues? Parameters { get; } = parameters;

    /// <summary>Some consecutive points of the row.</summary>
    public Row Slice(int first, int count) => new(Leading, Last.Slice(first, count), Index < 0 ? -1 : Index + first, Parameters);
}

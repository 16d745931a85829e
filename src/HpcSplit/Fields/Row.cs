using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>
/// Neighbouring grid points along one axis, which is the last unless another is named. In momentum space the coordinates are
/// momenta, in any order.
/// </summary>
internal readonly ref struct Row(ReadOnlySpan<double> shared, ReadOnlySpan<double> along, long index, ParameterValues? parameters = null)
{
    private readonly ReadOnlySpan<double> _shared = shared;

    public int Rank => _shared.Length + 1;

    /// <summary>The axis that the row runs along.</summary>
    public int Axis { get; init; } = shared.Length;

    /// <summary>The coordinate of each point on that axis.</summary>
    public ReadOnlySpan<double> Along { get; private init; } = along;

    /// <summary>The first point's index in the whole grid, in C order; −1 in momentum space.</summary>
    public long Index { get; private init; } = index;

    /// <summary>From one point's index to the next.</summary>
    public long IndexStep { get; init; } = 1;

    /// <summary>The present values of adjustable parameters, or null for their initial ones.</summary>
    public ParameterValues? Parameters { get; } = parameters;

    /// <summary>Writes the coordinates that the points share, each at the number of its axis.</summary>
    public void CopySharedTo(Span<double> point)
    {
        _shared[..Axis].CopyTo(point);
        _shared[Axis..].CopyTo(point[(Axis + 1)..]);
    }

    /// <summary>Some consecutive points of the row.</summary>
    public Row Slice(int first, int count) =>
        this with { Along = Along.Slice(first, count), Index = Index < 0 ? -1 : Index + first * IndexStep };
}

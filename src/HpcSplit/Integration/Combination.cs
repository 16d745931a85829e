namespace HpcSplit.Integration;

/// <summary>
/// What to make of Hψ in the pass that finishes it: result = Scale·Hψ + Shift·ψ + Kept·result, and then
/// sum += SumWeight·result. That is one step of a Chebyshev expansion.
/// </summary>
internal readonly ref struct Combination()
{
    public double Scale { get; init; } = 1;

    public double Shift { get; init; }

    /// <summary>With 0, the old result is not read.</summary>
    public double Kept { get; init; }

    /// <summary>Empty for no sum.</summary>
    public Span<Complex> Sum { get; init; }

    public Complex SumWeight { get; init; }
}

namespace HpcSplit.Analysis;

/// <summary>How a state of two particles behaves when the first half of the axes is swapped with the second.</summary>
public enum Exchange
{
    /// <summary>In any way.</summary>
    None,

    /// <summary>It stays the same.</summary>
    Bosons,

    /// <summary>It changes its sign.</summary>
    Fermions,
}

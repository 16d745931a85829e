namespace HpcSplit.Runs;

/// <summary>Which eigenstates are sought, and how. Immutable.</summary>
public sealed record GroundOptions : FolderOptions
{
    /// <summary>How many of the lowest states to find.</summary>
    public int States { get; init; } = 1;

    /// <summary>The bound on ‖Hψ − Eψ‖ for each state; by default 1e-8, or in proportion where energies are very small or large.</summary>
    public double? Residual { get; init; }

    /// <summary>The most steps of the search for each state; a million by default.</summary>
    public long? MaxSteps { get; init; }

    /// <summary>A scheme for a search in imaginary time, in place of the faster default. The problem's own is for real time.</summary>
    public Scheme? Scheme { get; init; }
}

namespace HpcSplit.Runs;

/// <summary>How a problem is run. Immutable.</summary>
public sealed record SimulationOptions : FolderOptions
{
    /// <summary>Whether to continue from the folder's last checkpoint, or start if it has none.</summary>
    public bool Resume { get; init; }
}

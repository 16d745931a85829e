namespace HpcSplit.Runs;

/// <summary>What the reading of a problem is told beside its settings. Entries and members are read as problems of their own.</summary>
/// <param name="Path">The problem file.</param>
/// <param name="Share">The part of the grid that this process holds.</param>
internal sealed record Reading(string Path, Share Share)
{
    /// <summary>The parameters that stay adjustable, for a plan that the members of a sweep share.</summary>
    public IReadOnlyCollection<string> Swept { get; init; } = [];

    /// <summary>The problem whose sequence this is an entry of. It lends its grid, its data files and its initial state.</summary>
    public Problem? Whole { get; init; }

    /// <summary>Whether the entry starts from the initial state.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Completes [time], once the parameters are known.</summary>
    public Action<Scope>? SetInterval { get; init; }
}

namespace HpcSplit.Runs;

/// <summary>Which schemes a study compares, and at which steps. Immutable.</summary>
public sealed record StudyOptions : WorkOptions
{
    /// <summary>The problem's own by default. Its keys swap and processed apply to each.</summary>
    public IReadOnlyList<Scheme>? Schemes { get; init; }

    /// <summary>Whether to take every named scheme that can run the problem, in place of <see cref="Schemes"/>.</summary>
    public bool AllSchemes { get; init; }

    /// <summary>The step counts; by default from 1/8 to 4 times the problem's.</summary>
    public IReadOnlyList<long>? Steps { get; init; }

    /// <summary>In place of <see cref="Steps"/>, the same costs for every scheme.</summary>
    public IReadOnlyList<long>? FftPairs { get; init; }
}

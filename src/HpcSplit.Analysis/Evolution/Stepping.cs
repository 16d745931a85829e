namespace HpcSplit.Analysis;

/// <summary>What is asked of the time stepping: a number of steps, or a tolerance.</summary>
internal sealed record Stepping
{
    /// <summary>Fixed <see cref="Steps"/> are always those of the <see cref="Scheme"/>.</summary>
    public Method Method { get; init; }

    public Scheme Scheme { get; init; } = Scheme.Rkn4;

    /// <summary>Null where the <see cref="Tolerance"/> leaves the steps to the engine.</summary>
    public long? Steps { get; init; }

    /// <summary>
    /// The bound on the L² error that the leg adds, times its first norm where that is below 1. The methods that need no
    /// steps take 0 for as close as rounding allows.
    /// </summary>
    public double Tolerance { get; init; }
}

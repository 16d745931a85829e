namespace HpcSplit.Runs;

/// <summary>
/// The operations that take no time, and the evolution that follows them. A plain problem is one episode, and a sequence
/// has one for each entry with a duration. Immutable.
/// </summary>
/// <param name="Problem">The Hamiltonian, the interval and the stepping.</param>
/// <param name="Start">The time.</param>
internal sealed record Episode(Problem Problem, double Start)
{
    /// <summary>The number of its last entry, from 1; or 0 for a plain problem.</summary>
    public int Entry { get; init; }

    public IReadOnlyList<Operation> Operations { get; init; } = [];

    /// <summary>Whether nothing follows the operations. Their result is then only measured.</summary>
    public bool IsStill { get; init; }

    /// <summary>Whether it starts from the state that the last episode's last sample shows.</summary>
    public bool RepeatsStart { get; init; }

    /// <summary>Its share of the samples and snapshots, if it does not have them all.</summary>
    public (long Samples, long Snapshots)? Outputs { get; init; }

    public double ShareOfTolerance { get; init; } = 1;

    /// <summary>The shares of the whole duration that lie before it, and in it.</summary>
    public (double Before, double Within) Progress { get; init; } = (0, 1);

    public double End => IsStill ? Start : Problem.Time.End;
}

namespace HpcSplit.Runs;

/// <summary>
/// Divides a sweep into jobs, each for one thread: consecutive members that fill the lanes, and any audited ones among them.
/// A member's rounding depends on those beside it, so the jobs follow from the problem alone.
/// </summary>
internal sealed class SweepJobs
{
    /// <summary>A sweep with fewer jobs than this gains more from having a thread for each member.</summary>
    private const int FewestInLanes = 4;

    private readonly int _members;

    // The members that take no lane, in order.
    private readonly int[] _apart;

    public SweepJobs(int members, IReadOnlyList<int> audited, int lanes)
    {
        _members = members;
        Lanes = members - audited.Count >= FewestInLanes * lanes ? lanes : 1;
        _apart = Lanes > 1 ? [.. audited.Order()] : [];
        Count = (members - _apart.Length + Lanes - 1) / Lanes;
    }

    public int Count { get; }

    /// <summary>The most members of a job that run side by side.</summary>
    public int Lanes { get; }

    /// <summary>The job that has a member; <see cref="Count"/> for the one after the last.</summary>
    public int Of(int member) =>
        member == _members ? Count : Math.Min((member - _apart.Count(other => other < member)) / Lanes, Count - 1);

    /// <summary>The first member of a job; the number of members for the job after the last.</summary>
    public int First(int job)
    {
        int first = job * Lanes;
        foreach (int other in _apart)
            first += other < first ? 1 : 0;
        return job == Count ? _members : first;
    }

    public int Size(int job) => First(job + 1) - First(job);
}

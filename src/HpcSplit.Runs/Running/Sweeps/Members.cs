using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Runs a problem in memory, with no folder: each member of its sweep, or the one run that it is.</summary>
internal sealed class Members
{
    private readonly RunSettings _settings;
    private readonly RunSettings _ofMember;
    private readonly SweepPlan _plan;

    /// <summary>Refuses what cannot run. Collective.</summary>
    public Members(Problem problem, RunSettings settings)
    {
        _settings = settings;

        // Each member runs in one process, and speaks through its summary alone.
        _ofMember = settings with { Group = new SingleProcess(), OnNote = null, OnWarning = null, OnTrial = null, OnProgress = null };
        SweepPlan? plan = null;
        settings.Group.CheckAgreement(problem, settings.Engine);
        settings.Group.Together(() =>
        {
            plan = new SweepPlan(problem, _ofMember);
            plan.Check(_ofMember);
        });
        _plan = plan!;
        int ownJobs = (_plan.Jobs.Count - 1) / settings.Group.Size + 1;
        Threads = Math.Min(_plan.Threads(settings.Engine), ownJobs);
        _ofMember = _ofMember with { Engine = settings.Engine with { Threads = settings.Engine.Threads / Threads } };
        Columns = new SeriesRow(problem).Columns;
    }

    public int Count => _plan.Sweep.Count;

    public bool SharePlans => _plan.SharesPlans;

    /// <summary>The most members that run side by side on one thread.</summary>
    public int Lanes => _plan.Jobs.Lanes;

    /// <summary>The jobs that each process runs at a time.</summary>
    public int Threads { get; }

    /// <summary>The columns of each member's series.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// The results from one member on, in order, on every process. The ranks take the jobs in turn. Collective; a
    /// cancellation throws on all processes at the same member.
    /// </summary>
    public IEnumerable<MemberResult> Run(int first = 0, bool withText = false)
    {
        ProcessGroup group = _settings.Group;
        int firstJob = _plan.Jobs.Of(first);
        int own = (_plan.Jobs.Count - firstJob - group.Rank + group.Size - 1) / group.Size;
        JobWorker Hire() => new(_plan, _ofMember, index => firstJob + index * group.Size + group.Rank, withText);
        IEnumerable<MemberResult[]> jobs = OrderedWork<MemberResult[]>.Results(own, Threads, Hire, Lanes);

        // A job that was kept only in part runs again whole, since its members are rounded as they are beside each other.
        return (group.Size == 1 ? jobs.SelectMany(results => results) : Exchange(jobs, firstJob)).Where(result => result.Index >= first);
    }

    private IEnumerable<MemberResult> Exchange(IEnumerable<MemberResult[]> jobs, int firstJob)
    {
        ProcessGroup group = _settings.Group;
        using IEnumerator<MemberResult[]> own = jobs.GetEnumerator();
        for (int next = firstJob; next < _plan.Jobs.Count; next += group.Size)
        {
            byte[][] results = [];
            group.Together(() => results = own.MoveNext() ? Array.ConvertAll(own.Current, result => result.ToBytes()) : []);
            for (int rank = 0; rank < Math.Min(group.Size, _plan.Jobs.Count - next); rank++)
            {
                for (int place = 0; place < _plan.Jobs.Size(next + rank); place++)
                    yield return MemberResult.FromBytes(group.Broadcast(rank == group.Rank ? results[place] : [], rank));
            }
        }
    }
}

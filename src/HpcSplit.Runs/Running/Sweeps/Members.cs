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
        int ownMembers = (Count - 1) / settings.Group.Size + 1;
        Threads = Math.Min(_plan.Threads(settings.Engine), ownMembers);
        _ofMember = _ofMember with { Engine = settings.Engine with { Threads = settings.Engine.Threads / Threads } };
        Columns = new SeriesRow(problem).Columns;
    }

    public int Count => _plan.Sweep.Count;

    public bool SharePlans => _plan.SharesPlans;

    /// <summary>The members that each process runs at a time.</summary>
    public int Threads { get; }

    /// <summary>The columns of each member's series.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// The results from one member on, in order, on every process. The ranks take the members in turn. Collective; a
    /// cancellation throws on all processes at the same member.
    /// </summary>
    public IEnumerable<MemberResult> Run(int first = 0, bool withText = false)
    {
        ProcessGroup group = _settings.Group;
        int own = (Count - first - group.Rank + group.Size - 1) / group.Size;
        IEnumerable<MemberResult> results = OrderedWork<MemberResult>.Results(
            own, Threads, () => new MemberWorker(_plan, _ofMember, job => first + job * group.Size + group.Rank, withText));
        return group.Size == 1 ? results : Exchange(results, first);
    }

    private IEnumerable<MemberResult> Exchange(IEnumerable<MemberResult> results, int first)
    {
        ProcessGroup group = _settings.Group;
        using IEnumerator<MemberResult> own = results.GetEnumerator();
        for (int next = first; next < Count; next += group.Size)
        {
            byte[] bytes = [];
            group.Together(() => bytes = own.MoveNext() ? own.Current.ToBytes() : []);
            for (int rank = 0; rank < Math.Min(group.Size, Count - next); rank++)
                yield return MemberResult.FromBytes(group.Broadcast(bytes, rank));
        }
    }
}

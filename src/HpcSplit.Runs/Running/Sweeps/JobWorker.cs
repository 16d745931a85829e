using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Runs jobs of a sweep on one thread. Their members take turns at each pause, and step together in between.</summary>
internal sealed class JobWorker(SweepPlan plan, RunSettings settings, Func<int, int> jobAt, bool withText) : IWorker<MemberResult[]>
{
    private readonly MemberWorker[] _lanes =
        [.. Enumerable.Range(0, plan.Jobs.Lanes).Select(_ => new MemberWorker(plan, settings, withText))];
    private readonly Lockstep _lockstep = new();

    public MemberResult[] Run(int index)
    {
        int job = jobAt(index);
        ILookup<bool, int> audited = Enumerable.Range(plan.Jobs.First(job), plan.Jobs.Size(job)).ToLookup(plan.IsAudited);
        List<MemberResult> results = [.. audited[true].SelectMany(member => RunTogether([member])), .. RunTogether([.. audited[false]])];
        return [.. results.OrderBy(result => result.Index)];
    }

    public void Dispose()
    {
        foreach (MemberWorker lane in _lanes)
            lane.Dispose();
        _lockstep.Dispose();
    }

    private MemberResult[] RunTogether(int[] members)
    {
        MemberWorker[] lanes = _lanes[..members.Length];
        for (int lane = 0; lane < lanes.Length; lane++)
            lanes[lane].Begin(members[lane]);
        _lockstep.Vacate();
        var waiting = new Pause[lanes.Length];
        int count;
        do
        {
            count = 0;
            foreach (MemberWorker lane in lanes)
            {
                if (lane.Proceed() is Pause pause)
                    waiting[count++] = pause;
            }
            _lockstep.TryAdvance(waiting.AsSpan(0, count));
        }
        while (count > 0);
        return Array.ConvertAll(lanes, lane => lane.Result());
    }
}

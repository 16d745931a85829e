using System.Buffers;
using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Runs members one after the other in memory, a pause at a time, and keeps the plans that they share.</summary>
internal sealed class MemberWorker(SweepPlan plan, RunSettings settings, bool withText) : IDisposable
{
    private readonly LocalState _state = new(settings.Group, plan.Problem.Grid, plan.Problem.Levels);
    private readonly MemoryRecorder _recorder = new(plan.Problem, settings);
    private readonly Dictionary<int, (Integrator Integrator, EdgeWatch Edges)> _shared = [];
    private readonly ArrayBufferWriter<byte> _text = new();
    private IEnumerator<Pause>? _pauses;
    private RunSummary _summary = null!;
    private int _member;

    public void Begin(int member)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        _member = member;
        _summary = NewRun.Blank(plan.Problem);
        _recorder.Begin(_summary);
        _pauses?.Dispose();
        _pauses = Run(new Member(plan.Sweep, member), _summary).GetEnumerator();
    }

    /// <summary>Goes on to the next of the member's <see cref="Integrator.Pauses"/>. Null once it is done or has diverged.</summary>
    public Pause? Proceed()
    {
        try
        {
            if (_pauses!.MoveNext())
                return _pauses.Current;
        }
        catch (Exception failure) when (failure is ToleranceException || (plan.Problem.Sweep is not null && IsFault(failure)))
        {
            _summary.Status = RunStatus.Diverged;
            _summary.Message = failure is ArgumentException refusal ? Wording.Cause(refusal) : failure.Message;
            _state.Values.AsSpan().Fill(new Complex(double.NaN, double.NaN));

            // A value that a field has refused may have left its tables half filled.
            if (failure is ArgumentException)
                Dispose();
        }
        return null;
    }

    public MemberResult Result()
    {
        MemberResult result = _recorder.Result(_member, [.. _state.Values]);
        return withText ? result.WithText(_recorder.Columns, _text) : result;
    }

    public void Dispose()
    {
        _pauses?.Dispose();
        foreach ((Integrator integrator, _) in _shared.Values)
            integrator.Dispose();
        _shared.Clear();
    }

    private static bool IsFault(Exception failure) => failure is InputException or ArgumentException;

    private IEnumerable<Pause> Run(Member member, RunSummary summary)
    {
        bool isAudited = plan.IsAudited(member.Index);
        bool isShared = plan.SharesPlans && !isAudited;
        Problem problem = isShared ? plan.Template! : plan.Own(member);
        Member? values = isShared ? member : null;
        int performed = 0;
        if (!isAudited && plan.CommonState is Complex[] common)
        {
            common.CopyTo(_state.Values, 0);
            performed = plan.CommonOperations;
        }
        else
        {
            // The corners have already counted a search on the template.
            long pairs = problem.WriteInitial(_state, settings, values?.Leaves(problem));
            summary.OverheadFftPairs += isShared ? 0 : pairs;
        }

        var log = new SequenceLog(summary);
        for (int k = 0; k < problem.Episodes.Count; k++)
        {
            Episode episode = problem.Episodes[k];
            log.Open(episode);
            for (int next = k == 0 ? performed : 0; next < episode.Operations.Count; next++)
                summary.OverheadFftPairs += episode.Operations[next].Perform(_state, settings, values);
            foreach (Pause pause in isShared ? RunShared(k, episode, member, summary) : RunOwn(episode, isAudited, summary))
                yield return pause;
            log.Close(episode, 0, default);
        }
        log.Total();
        summary.Status = RunStatus.Done;
    }

    private IEnumerable<Pause> RunShared(int index, Episode episode, Member member, RunSummary summary)
    {
        if (!_shared.TryGetValue(index, out (Integrator Integrator, EdgeWatch Edges) kept))
        {
            var edges = new EdgeWatch(episode.Problem.Hamiltonian);
            Leg leg = episode.Leg(settings, episode.Problem.Configure(settings.Engine, edges.Observables), isAudited: false);
            kept = (episode.Begin(leg, _state, summary, settings), edges);
            _shared[index] = kept;
        }
        kept.Integrator.Propagator.StepIndex = 0;
        kept.Integrator.Propagator.SetParameters(member.Parameters(episode.Problem));
        return _recorder.Follow(episode, kept.Integrator, _state, null, kept.Edges);
    }

    private IEnumerable<Pause> RunOwn(Episode episode, bool isAudited, RunSummary summary)
    {
        RunAudit? audit = isAudited ? new RunAudit(episode.Problem, settings) : null;
        EdgeWatch? edges = isAudited ? null : new EdgeWatch(episode.Problem.Hamiltonian);
        Leg leg = episode.Leg(settings, episode.Problem.Configure(settings.Engine, audit?.Observables ?? edges!.Observables), isAudited);
        using Integrator integrator = episode.Begin(leg, _state, summary, settings);
        audit?.Attach(leg, integrator, null, _state);
        summary.Follow(integrator);
        NewRun.Describe(integrator.Propagator, summary, settings);
        foreach (Pause pause in _recorder.Follow(episode, integrator, _state, audit, edges))
            yield return pause;
    }
}

using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>
/// What the members of a sweep can share, and which of them are audited. It follows from the problem alone, so no result
/// depends on the threads, the ranks or where a run was resumed. A problem without a sweep is its own only member.
/// </summary>
internal sealed class SweepPlan
{
    /// <summary>Values times stages beside which a plan and an audit of its own cost a member a few percent.</summary>
    private const double Heavy = 1e8;

    /// <summary>What a thread may keep planned for the entries of a sequence.</summary>
    private const long MostPlannedBytes = 1 << 28;

    /// <summary>Beyond so many keys, the corners are too many to audit. The first and the last member stand for them.</summary>
    private const int MostKeysWithCorners = 4;

    private readonly Lazy<Complex[]>? _commonState;
    private readonly bool _isHeavy;

    public SweepPlan(Problem problem, RunSettings settings)
    {
        Problem = problem;
        Sweep = problem.Sweep ?? new Sweep();
        Corners = FindCorners();
        _isHeavy = problem.Episodes.Sum(Work) > Heavy;
        Jobs = new SweepJobs(Sweep.Count, Corners, _isHeavy ? 1 : Lanes(problem, settings.Engine));
        Template = Sweep.Count > Corners.Count ? ReadTemplate() : null;
        if (Template is null)
            return;
        bool seedVaries = Sweep.Keys.Contains(SweepReader.Seed);
        SharesPlans = !_isHeavy && CanSharePlans(Template, seedVaries);
        if (Template.Scope.HasFixedAnAdjustable || Template.InitialParts.Any(part => Member.Changes(part, seedVaries))
            || (Template.Eigenbasis.IsUsed && Template.EquationVaries(seedVaries)))
        {
            return;
        }
        CommonOperations = Template.Episodes[0].Operations
            .TakeWhile(operation => operation.IsCommon(seedVaries) && !operation.Problem.Scope.HasFixedAnAdjustable).Count();

        // An entry whose duration is 0 in one member only would shift the operations of the others.
        if (Template.Parts.Any(part => part.Scope.HasFixedAnAdjustable))
            CommonOperations = Math.Min(CommonOperations, LeadingOperations(Template));
        _commonState = new Lazy<Complex[]>(() => PrepareCommon(settings));
    }

    public Problem Problem { get; }

    public Sweep Sweep { get; }

    /// <summary>The members in which every key has its first or its last value, in order.</summary>
    public IReadOnlyList<int> Corners { get; }

    public SweepJobs Jobs { get; }

    /// <summary>The problem with the swept parameters left adjustable, where it can be read so.</summary>
    public Problem? Template { get; }

    /// <summary>Whether the members that are not audited run on the plans of the <see cref="Template"/>.</summary>
    public bool SharesPlans { get; }

    /// <summary>The first operations, which are the same for all members.</summary>
    public int CommonOperations { get; }

    /// <summary>The state after those; null if the members start from different ones. It is computed once.</summary>
    public Complex[]? CommonState => _commonState?.Value;

    public bool IsAudited(int member) => _isHeavy || Corners.Contains(member);

    /// <summary>The member as a problem of its own.</summary>
    public Problem Own(Member member) => Problem.Sweep is null ? Problem : member.Read(Problem);

    /// <summary>Throws whatever would refuse a corner. A fault that only other members have marks those.</summary>
    public void Check(RunSettings settings)
    {
        var scratch = new LocalState(settings.Group, Problem.Grid, Problem.Levels);
        foreach (Member member in Corners.Select(index => new Member(Sweep, index)))
        {
            try
            {
                foreach (Episode episode in Own(member).Episodes)
                {
                    episode.Problem.Check(settings.Engine, states: 3);
                    episode.Check(scratch, settings);
                }
            }
            catch (InputException fault) when (Problem.Sweep is not null)
            {
                throw new InputException($"{fault.Message} This is so in m{member.Name[1..]}.");
            }
        }
    }

    /// <summary>As many of the threads as memory has room for, each with its plans and the results that wait for their turn.</summary>
    public int Threads(PropagatorOptions engine)
    {
        double states = OrderedWork<MemberResult>.ResultsPerThread + 3;
        double plan = Problem.Episodes.Max(episode => PlannedBytes(episode, engine));
        double each = states * MemoryLimit.BytesPerValue * Problem.StateLength + plan;
        return each < 1 << 24 ? engine.Threads : (int)Math.Clamp(MemoryLimit.Available / each, 1, engine.Threads);
    }

    /// <summary>Each lane keeps the plans of all entries, so a long sequence has none.</summary>
    private static int Lanes(Problem problem, PropagatorOptions engine)
    {
        int LanesOf(Problem part) => part is { Time.Steps: not null, Scheme.IsProcessed: false }
            ? Lockstep.Lanes(part.Hamiltonian, part.Scheme, part.Configure(engine))
            : 1;
        if (problem.Episodes.Count > Lockstep.MostPlans)
            return 1;
        return problem.Episodes.Max(episode => episode.IsStill ? 1 : LanesOf(episode.Problem));
    }

    private static double Work(Episode episode) =>
        episode.IsStill ? 0 : (double)episode.Problem.StateLength * episode.Problem.Scheme.Stages * (episode.Problem.Time.Steps ?? 0);

    private static double PlannedBytes(Episode episode, PropagatorOptions engine) =>
        Propagator.EstimateBytes(episode.Problem.Hamiltonian, episode.Problem.Scheme, engine);

    /// <summary>The operations that no other kind of entry precedes.</summary>
    private static int LeadingOperations(Problem template) =>
        template.Episodes[0].Operations.TakeWhile((operation, k) => operation.Problem == template.Parts[k + 1]).Count();

    private static bool CanSharePlans(Problem template, bool seedVaries)
    {
        bool HasOwnNoise(Problem part) => part.Hamiltonian.Terms.SelectMany(term => term.Inputs).Select(input => input.Field)
            .Concat(part.Observables.Select(named => named.Observable.Field))
            .Any(Member.HasNoise);

        // Searches and the choice of steps take the Hamiltonian as it was read, and a processor keeps a state of its own.
        bool Suits(Episode episode) => (episode.IsStill || episode.Problem is { Time.Steps: not null, Scheme.IsProcessed: false })
            && episode.Operations.All(operation => operation is ApplyOperation || operation.IsCommon(seedVaries));
        return !template.Parts.Any(part => part.Scope.HasFixedAnAdjustable || (seedVaries && HasOwnNoise(part)))
            && !(template.Eigenbasis.IsUsed && template.EquationVaries(seedVaries))
            && template.Episodes.All(Suits)
            && template.Episodes.Skip(1).Sum(episode => PlannedBytes(episode, new PropagatorOptions())) < MostPlannedBytes;
    }

    private int[] FindCorners()
    {
        IEnumerable<int> corners = [0];
        if (Sweep.Keys.Count > MostKeysWithCorners)
            return [.. corners.Append(Sweep.Count - 1).Distinct()];
        for (int key = 0; key < Sweep.Keys.Count; key++)
        {
            int span = Sweep.Stride(key) * (Sweep.ValuesOf(key).Count - 1);
            corners = corners.SelectMany(corner => new[] { corner, corner + span });
        }
        return [.. corners.Distinct()];
    }

    private Problem? ReadTemplate()
    {
        try
        {
            string[] swept = [.. Sweep.Keys.Where(Problem.Parameters.ContainsKey)];
            Problem template = ProblemFile.Read(Problem.Root, new Reading(Problem.Path, default) { Swept = swept });
            foreach (Episode episode in template.Episodes.Where(episode => !episode.IsStill))
                Propagator.Check(episode.Problem.Hamiltonian, episode.Problem.Scheme, new PropagatorOptions());
            return template;
        }
        catch (Exception refusal) when (refusal is InputException or ArgumentException)
        {
            // Some formula needs the value itself, as hermite(n, x) does.
            return null;
        }
    }

    private Complex[] PrepareCommon(RunSettings settings)
    {
        var state = new LocalState(settings.Group, Problem.Grid, Problem.Levels);
        Template!.WriteInitial(state, settings);
        foreach (Operation operation in Template!.Episodes[0].Operations.Take(CommonOperations))
            operation.Perform(state, settings, null);
        return state.Values;
    }
}

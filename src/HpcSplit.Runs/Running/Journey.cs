using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Takes one state through a problem's episodes, for a run in a folder or in memory. It serves one run. Collective.</summary>
internal sealed class Journey(Problem problem, RunSettings settings)
{
    private SequenceLog _log = null!;

    /// <summary>The settings, with tables that fit the memory.</summary>
    public RunSettings Settings { get; private set; } = settings;

    public LocalState State { get; private set; } = null!;

    public RunSummary Summary { get; private set; } = null!;

    /// <summary>Does all that can refuse the problem, and returns the first passage.</summary>
    /// <param name="restore">Reads a checkpoint into the state, or gives null for a run that starts afresh.</param>
    public Passage Start(Func<LocalState, (Checkpoint Record, string Path)?>? restore = null)
    {
        Check();
        (Checkpoint Record, string Path)? restored = restore?.Invoke(State);
        Summary = restored?.Record.Summary ?? NewRun.Summary(problem, Settings);
        _log = new SequenceLog(Summary);
        if (restored is null)
            Summary.OverheadFftPairs += problem.WriteInitial(State, Settings);
        return Begin(restored);
    }

    /// <summary>Runs the first passage and all later ones, until the run ends or stops.</summary>
    public void Travel(Passage first, Recorder recorder, Action<Passage> entering)
    {
        for (Passage? next = first; next is not null; next = Next())
        {
            using Passage passage = next;
            entering(passage);
            Follow(passage, recorder);
        }
        recorder.Finish();
    }

    private static Integrator Resume(Leg leg, Checkpoint checkpoint, string path, LocalState state)
    {
        // A checkpoint without a bookmark has fixed steps, also where the first version chose them for a tolerance.
        Integrator integrator = checkpoint.Bookmark is null
            ? leg.Resume(checkpoint.Summary.Steps, checkpoint.Summary.StepsDone)
            : leg.Resume(checkpoint.Bookmark);
        try
        {
            if (integrator.Companion is Complex[] companion)
                CompanionRows.Read(state.Holding(companion), path);
            return integrator;
        }
        catch
        {
            integrator.Dispose();
            throw;
        }
    }

    /// <summary>Refuses a fault in any entry before the first one runs, and fits the tables to the memory.</summary>
    private void Check()
    {
        long wanted = Settings.Engine.TableBudget;
        Settings.Group.CheckAgreement(problem, Settings.Engine);
        foreach (Episode episode in problem.Episodes)
        {
            PropagatorOptions options = episode.Problem.Configure(Settings.Engine, new EdgeWatch(episode.Problem.Hamiltonian).Observables);
            Settings.Group.Together(() => options = Settings.Group.Check(episode.Problem, options));
            Settings = Settings with { Engine = Settings.Engine with { UsualTableBudget = options.UsualTableBudget } };
        }
        if (Settings.Engine.TableBudget < wanted)
            Settings.Note($"Memory is short, so tables of phases get {Wording.Bytes(Settings.Engine.TableBudget)}, which may be slower.");
        State = new LocalState(Settings.Group, problem.Grid, problem.Levels);
        foreach (Episode episode in problem.HasSequence ? problem.Episodes : [])
            episode.Check(State, Settings);
    }

    /// <summary>Performs the next episode's operations and plans its leg, or takes it up at a checkpoint.</summary>
    private Passage Begin((Checkpoint Record, string Path)? restored)
    {
        Episode episode = problem.Episodes[_log.Count];
        Checkpoint? checkpoint = restored?.Record;
        var audit = new RunAudit(episode.Problem, Settings);
        Leg leg = episode.Leg(Settings, episode.Problem.Configure(Settings.Engine, audit.Observables), isAudited: true);
        if (checkpoint is null)
        {
            Summary.OverheadFftPairs += episode.Prepare(State, Settings);
            _log.Open(episode);
        }
        Integrator? integrator = null;
        try
        {
            integrator = restored is var (record, path)
                ? Resume(leg, record, path, State) : episode.Begin(leg, State, Summary, Settings);
            Summary.Follow(integrator);
            NewRun.Describe(integrator.Propagator, Summary, Settings);
            Baseline baseline = checkpoint?.Baseline ?? Baseline.Checked(integrator.Propagator.Measure(State.Values), episode.Problem);
            audit.Attach(leg, integrator, checkpoint, State);
            return new Passage(episode, integrator, audit, baseline)
            {
                IsLast = _log.Count == problem.Episodes.Count - 1,
                EarlierSnapshots = _log.Snapshots,
                EarlierSteps = _log.Steps,
            };
        }
        catch (Exception failure)
        {
            integrator?.Dispose();
            if (failure is ArgumentException refusal)
                throw episode.Problem.Explain(refusal);
            throw;
        }
    }

    /// <summary>Null once the run has ended or stopped.</summary>
    private Passage? Next()
    {
        if (Summary.Status != RunStatus.Running || !problem.HasSequence || _log.Count == problem.Episodes.Count)
            return null;
        try
        {
            return Begin(null);
        }
        catch (Exception stop) when (stop is OperationCanceledException or ToleranceException)
        {
            bool isInterrupted = stop is OperationCanceledException;
            Summary.Status = isInterrupted ? RunStatus.Interrupted : RunStatus.Diverged;
            Summary.Message = isInterrupted ? $"Interrupted at t = {Summary.Time:G6}, between two evolutions." : stop.Message;
            return null;
        }
    }

    /// <summary>Runs the leg, and again from its start for as long as the error outgrows the tolerance.</summary>
    private void Follow(Passage passage, Recorder recorder)
    {
        Integrator integrator = passage.Integrator;
        recorder.Enter(passage, _log.Absorbed);
        recorder.Follow();
        while (integrator.MustRewind)
        {
            Settings.Note($"The error has outgrown its share of the tolerance by t = {integrator.Time:G6}, "
                + $"so the run starts again from t = {passage.Episode.Start:G6} with smaller steps.");
            Summary.OverheadFftPairs += Replay(_log.Count);
            integrator.Rewind(State.Values);
            recorder.Rewind(_log.Series);
            recorder.Follow();
        }
        SeriesMark end = recorder.Leave();
        if (Summary.Status == RunStatus.Running)
            _log.Close(passage.Episode, passage.EarlierSnapshots + passage.Snapshots, end);
    }

    /// <summary>
    /// Computes the state at the start of an episode's leg again, and returns the FFT pairs. That is rare, and
    /// spares every run a second state in memory and in its checkpoints.
    /// </summary>
    public double Replay(int index)
    {
        problem.WriteInitial(State, Settings);
        RunSettings silent = Settings with { OnNote = null, OnWarning = null, OnTrial = null };
        double pairs = 0;
        foreach (Episode episode in problem.Episodes.Take(index))
        {
            pairs += episode.Prepare(State, silent);
            Leg leg = episode.Leg(silent, episode.Problem.Configure(silent.Engine), isAudited: true);
            Complex[] start = [.. State.Values];
            using Integrator integrator = episode.Begin(leg, State, NewRun.Blank(problem), silent);
            integrator.RunToEnd(State.Values, start, new RunOptions());
            pairs += integrator.Effort.FftPairs + integrator.Effort.Overhead;
        }
        return pairs + problem.Episodes[index].Prepare(State, silent);
    }
}

using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Takes one state through a problem's episodes, into a folder. It serves one run. Collective.</summary>
internal sealed class FolderRun(Problem problem, RunSettings settings, RunFolder folder)
{
    private readonly ProcessGroup _group = settings.Group;
    private RunSettings _settings = settings;
    private LocalState _state = null!;
    private RunSummary _summary = null!;
    private SequenceLog _log = null!;

    // Whatever can refuse the problem comes before the first change to the folder.
    public RunSummary Run(EarlierRun earlier)
    {
        Check();
        (Checkpoint Record, string Path)? restored = _settings.Resume ? earlier.Restore(_state) : null;
        Checkpoint? checkpoint = restored?.Record;
        _summary = checkpoint?.Summary ?? NewRun.Summary(problem, _settings);
        _log = new SequenceLog(_summary);
        if (checkpoint is null)
            _summary.OverheadFftPairs += problem.WriteInitial(_state, _settings);
        using Passage first = Begin(restored);
        _group.Together(_settings.Cancellation.ThrowIfCancellationRequested);

        using var recorder = new Recorder(problem, _settings, folder, _summary, _state);
        var preparation = new FolderPreparation(folder, problem, _settings, _summary);
        return preparation.Hold(resuming: checkpoint is not null, earlier.Damaged, () => recorder.WayOn, recorder.Salvage, () =>
        {
            if (problem.Output.Autocorrelation)
                SaveInitial(restored?.Path);
            recorder.Open(checkpoint?.Series ?? default);
            Outputs outputs = first.Integrator.Outputs;
            for (Passage? next = first; next is not null; next = Next())
            {
                using Passage passage = next;
                _group.OnRoot(() => preparation.PlanSnapshots(passage, isResumed: passage == first && checkpoint is not null));
                Follow(passage, recorder);
            }
            recorder.Finish();
            _group.OnRoot(() => Conclude(recorder, outputs));
        });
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
        long wanted = _settings.Engine.TableBudget;
        _group.CheckAgreement(problem, _settings.Engine);
        foreach (Episode episode in problem.Episodes)
        {
            PropagatorOptions options = episode.Problem.Configure(_settings.Engine, new EdgeWatch(episode.Problem.Hamiltonian).Observables);
            _group.Together(() => options = _group.Check(episode.Problem, options));
            _settings = _settings with { Engine = _settings.Engine with { UsualTableBudget = options.UsualTableBudget } };
        }
        if (_settings.Engine.TableBudget < wanted)
            _settings.Note($"Memory is short, so tables of phases get {Wording.Bytes(_settings.Engine.TableBudget)}, which may be slower.");
        _state = new LocalState(_group, problem.Grid, problem.Levels);
        foreach (Episode episode in problem.HasSequence ? problem.Episodes : [])
            episode.Check(_state, _settings);
    }

    /// <summary>Performs the next episode's operations and plans its leg, or takes it up at a checkpoint.</summary>
    private Passage Begin((Checkpoint Record, string Path)? restored)
    {
        Episode episode = problem.Episodes[_log.Count];
        Checkpoint? checkpoint = restored?.Record;
        var audit = new RunAudit(episode.Problem, _settings);
        Leg leg = episode.Leg(_settings, episode.Problem.Configure(_settings.Engine, audit.Observables), isAudited: true);
        if (checkpoint is null)
        {
            _summary.OverheadFftPairs += episode.Prepare(_state, _settings);
            _log.Open(episode);
        }
        Integrator? integrator = null;
        try
        {
            integrator = restored is var (record, path)
                ? Resume(leg, record, path, _state) : episode.Begin(leg, _state, _summary, _settings);
            _summary.Follow(integrator);
            NewRun.Describe(integrator.Propagator, _summary, _settings);
            Baseline baseline = checkpoint?.Baseline ?? Baseline.Checked(integrator.Propagator.Measure(_state.Values), episode.Problem);
            audit.Attach(leg, integrator, checkpoint, _state);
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
        if (_summary.Status != RunStatus.Running || !problem.HasSequence || _log.Count == problem.Episodes.Count)
            return null;
        try
        {
            return Begin(null);
        }
        catch (Exception stop) when (stop is OperationCanceledException or ToleranceException)
        {
            bool isInterrupted = stop is OperationCanceledException;
            _summary.Status = isInterrupted ? RunStatus.Interrupted : RunStatus.Diverged;
            _summary.Message = isInterrupted ? $"Interrupted at t = {_summary.Time:G6}, between two evolutions." : stop.Message;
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
            _settings.Note($"The error has outgrown its share of the tolerance by t = {integrator.Time:G6}, "
                + $"so the run starts again from t = {passage.Episode.Start:G6} with smaller steps.");
            _summary.OverheadFftPairs += Replay(_log.Count);
            integrator.Rewind(_state.Values);
            recorder.Rewind(_log.Series);
            recorder.Follow();
        }
        SeriesMark end = recorder.Leave();
        if (_summary.Status == RunStatus.Running)
            _log.Close(passage.Episode, passage.EarlierSnapshots + passage.Snapshots, end);
    }

    /// <summary>
    /// Computes the state at the start of an episode's leg again, and returns the FFT pairs. That is rare, and
    /// spares every run a second state in memory and in its checkpoints.
    /// </summary>
    private double Replay(int index)
    {
        problem.WriteInitial(_state, _settings);
        RunSettings silent = _settings with { OnNote = null, OnWarning = null, OnTrial = null };
        double pairs = 0;
        foreach (Episode episode in problem.Episodes.Take(index))
        {
            pairs += episode.Prepare(_state, silent);
            Leg leg = episode.Leg(silent, episode.Problem.Configure(silent.Engine), isAudited: true);
            Complex[] start = [.. _state.Values];
            using Integrator integrator = episode.Begin(leg, _state, NewRun.Blank(problem), silent);
            integrator.RunToEnd(_state.Values, start, new RunOptions());
            pairs += integrator.Effort.FftPairs + integrator.Effort.Overhead;
        }
        return pairs + problem.Episodes[index].Prepare(_state, silent);
    }

    /// <summary>No checksum covers initial.npy, so a resumed run writes it again.</summary>
    private void SaveInitial(string? checkpoint)
    {
        if (checkpoint is not null)
            Replay(0);
        _state.Save(folder.Initial);
        if (checkpoint is not null)
            _state.Load(checkpoint);
    }

    private void Conclude(Recorder recorder, Outputs outputs)
    {
        if (_summary.Status == RunStatus.Done && problem.Output.Spectrum)
            RunSpectrum.Write(outputs, problem.Hamiltonian.Hbar, folder, _summary, _settings);
        bool durable = recorder.IsWorthSyncing;
        if (durable)
            recorder.Sync();
        folder.Commit(_summary, durable);
    }
}

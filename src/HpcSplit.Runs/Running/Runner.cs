using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>
/// Runs a problem into a run folder, which it holds until disposed. In a group, every process makes one, and all its
/// members are collective. Whenever the process dies, the folder is in a state that --resume continues.
/// </summary>
internal sealed class Runner : IDisposable
{
    private readonly Problem _problem;
    private readonly RunSettings _settings;
    private readonly ProcessGroup _group;
    private OutputFolder? _lock;

    public Runner(Problem problem, RunSettings settings)
    {
        _problem = problem;
        _settings = settings;
        _group = settings.Group;
        if (settings.Resume && settings.Force)
            throw new InputException("--resume keeps the earlier results and --force overwrites them. Give only one.");
        _ = problem.Time;
        _group.OnRoot(() =>
        {
            string stem = Path.Combine("runs", Path.GetFileNameWithoutExtension(problem.Path) is { Length: > 0 } name ? name : "run");
            _lock = settings.Out is not null ? OutputFolder.Lock(settings.Out)
                : settings.Resume ? OutputFolder.Lock(OutputFolder.Latest(stem))
                : OutputFolder.ClaimFresh(stem);
        });
        Folder = new RunFolder(_group.Share(_lock?.Path ?? ""));
    }

    public RunFolder Folder { get; }

    /// <summary>Whether --resume found the run at its end, and so did nothing.</summary>
    public bool WasFinished { get; private set; }

    /// <summary>Returns for a run that is done, diverged or interrupted, and throws for one that failed.</summary>
    public RunSummary Run()
    {
        var earlier = new EarlierRun(Folder, _problem, _settings);
        if (earlier.Admit() is { } finished)
        {
            WasFinished = true;
            _settings.Note($"The run in {Folder.Path} has already ended; nothing was changed.");
            return finished;
        }
        try
        {
            return Run(earlier);
        }
        catch (ArgumentException refusal)
        {
            throw _problem.Explain(refusal);
        }
    }

    public void Dispose() => _lock?.Dispose();

    // Whatever can refuse the problem comes before the first change to the folder.
    private RunSummary Run(EarlierRun earlier)
    {
        var audit = new RunAudit(_problem, _settings);
        PropagatorOptions options = _problem.Configure(_settings.Engine);
        options = options with { Observables = [.. options.Observables, .. audit.Observables] };
        _group.Together(() => _group.Check(_problem, options));
        foreach (string notice in _problem.Notices)
            _settings.Note(notice);
        var state = new LocalState(_group, _problem.Grid, _problem.Levels);
        (Checkpoint Record, string Path)? restored = _settings.Resume ? earlier.Restore(state) : null;
        Checkpoint? checkpoint = restored?.Record;
        RunSummary summary = checkpoint?.Summary ?? NewRun.Summary(_problem, _settings);
        if (checkpoint is null)
            WriteInitial(state);

        Leg leg = NewRun.Leg(_problem, _settings, options);
        leg = leg with { Sampling = leg.Sampling with { Pauses = RunAudit.Pauses } };
        using Integrator integrator = restored is var (record, path) ? Resume(leg, record, path, state) : NewRun.Begin(leg, state, summary, _settings);
        summary.Follow(integrator);
        Describe(integrator.Propagator, summary);
        Baseline baseline = checkpoint?.Baseline ?? MeasureStart(integrator.Propagator, state);
        audit.Attach(leg, integrator, checkpoint, state);
        _group.Together(_settings.Cancellation.ThrowIfCancellationRequested);

        using var recorder = new Recorder(_problem, _settings, Folder, summary, state, integrator, baseline, audit);
        bool ours = false;
        try
        {
            var preparation = new FolderPreparation(Folder, _problem, _settings, summary, integrator.Outputs);
            _group.OnRoot(() => preparation.TakeOver(resuming: checkpoint is not null, earlier.Damaged));
            ours = true;
            _group.OnRoot(() => preparation.Furnish(resuming: checkpoint is not null));
            if (_problem.Output.Autocorrelation)
                SaveInitial(state, restored?.Path);
            recorder.Open(checkpoint?.Series ?? default);
            Follow(integrator, recorder, state);
            recorder.Finish();
            _group.OnRoot(() => Conclude(summary, recorder, integrator.Outputs));
            return summary;
        }
        catch (Exception failure)
        {
            string message = failure is IOException or UnauthorizedAccessException
                ? $"{WriteFailure.Describe(failure, Folder.Path)} {recorder.WayOn}"
                : failure.Message;
            if (ours && _group.IsRoot)
                RecordFailure(recorder, summary, message);
            if (failure is IOException or UnauthorizedAccessException)
                throw new IOException(message, failure);
            throw;
        }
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

    /// <summary>Runs the leg, and again from its start for as long as the error outgrows the tolerance.</summary>
    private void Follow(Integrator integrator, Recorder recorder, LocalState state)
    {
        recorder.Follow();
        while (integrator.MustRewind)
        {
            _settings.Note($"The error has outgrown its share of the tolerance by t = {integrator.Time:G6}, so the run starts again with smaller steps.");
            WriteInitial(state);
            integrator.Rewind(state.Values);
            recorder.Rewind();
            recorder.Follow();
        }
    }

    private void Describe(Propagator propagator, RunSummary summary)
    {
        string backend = propagator.Backend == Backend.Fftw ? "fftw" : "fused";
        if (summary.StepsDone > 0)
        {
            bool same = (backend, propagator.InstructionSet, _group.Size) == (summary.Backend, summary.InstructionSet, summary.Ranks);
            _settings.Note($"Resuming at t = {summary.Time:G6} ({summary.Place()})."
                + (same ? "" : " The back end, the processor or the number of ranks has changed, which affects only the rounding."));
        }
        (summary.Backend, summary.InstructionSet, summary.Plan) = (backend, propagator.InstructionSet, propagator.Plan);
        (summary.Threads, summary.Ranks) = (propagator.Threads, _group.Size);
        foreach (string warning in propagator.Warnings)
            _settings.Warn(summary, Causes.Of(warning), warning);
    }

    // Its one collective call happens even after a fault, so the processes stay in step.
    private void WriteInitial(LocalState state) => _group.Together(() => _problem.WriteInitial(state.Values, state.First, state.Count, _group.Gather));

    private Baseline MeasureStart(Propagator propagator, LocalState state)
    {
        Measurement start = propagator.Measure(state.Values);
        Baseline baseline = Baseline.Of(start, _problem.Hamiltonian);
        return double.IsNormal(start.Norm * start.Norm) && double.IsFinite(baseline.EnergyScale) ? baseline : throw new InputException(
            $"{_problem.Path}: The initial norm, {start.Norm:G3}, or the energy, {start.Energy:G3}, is beyond double precision. Normalise the state, or rescale the problem.");
    }

    /// <summary>No checksum covers initial.npy, so a resumed run writes it again.</summary>
    private void SaveInitial(LocalState state, string? checkpoint)
    {
        if (checkpoint is not null)
            WriteInitial(state);
        state.Save(Folder.Initial);
        if (checkpoint is not null)
            state.Load(checkpoint);
    }

    private void Conclude(RunSummary summary, Recorder recorder, Outputs outputs)
    {
        if (summary.Status == RunStatus.Done && _problem.Output.Spectrum)
            RunSpectrum.Write(outputs, _problem.Hamiltonian.Hbar, Folder, summary, _settings);
        bool durable = recorder.IsWorthSyncing;
        if (durable)
            recorder.Sync();
        Folder.Commit(summary, durable);
    }

    private void RecordFailure(Recorder recorder, RunSummary summary, string message)
    {
        try
        {
            (summary.Status, summary.Message) = (RunStatus.Failed, message);
            recorder.Salvage();
            summary.Save(Folder.Summary, toDisk: false);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The earlier summary stays, and the user hears of the first failure.
        }
    }
}

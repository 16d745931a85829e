using System.Diagnostics;
using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Follows the integrator of each episode from pause to pause, and hands the run's results to a store as they come.</summary>
internal sealed class Recorder : IDisposable
{
    public const double FlushSeconds = 1;

    /// <summary>A shorter run is quicker to repeat than its files are to sync.</summary>
    public const double SecondsWorthSyncing = 10;

    /// <summary>A measurement costs about a stage and a half, so one in this many catches a divergence at no cost.</summary>
    private const long StagesBetweenChecks = 256;

    private readonly Problem _problem;
    private readonly RunSettings _settings;
    private readonly IRunStore _store;
    private readonly RunSummary _summary;
    private readonly LocalState _state;
    private readonly SeriesRow _row;
    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _clock = new();
    private readonly double _earlierSeconds;
    private Passage _passage = null!;
    private Integrator _integrator = null!;
    private RunAudit _audit = null!;
    private DivergenceWatch _watch = null!;
    private double[] _observables = [];
    private double _countedOverhead;
    private double _accountedProgress;
    private double _flushedAt, _savedAt;
    private double? _checkpointTime;
    private long _sampledStep = -1;

    public Recorder(Problem problem, RunSettings settings, IRunStore store, RunSummary summary, LocalState state)
    {
        _problem = problem;
        _settings = settings;
        _store = store;
        _summary = summary;
        _state = state;
        _row = new SeriesRow(problem);
        _earlierSeconds = summary.Seconds;
        _checkpointTime = summary.StepsDone > 0 ? summary.Time : null;
    }

    /// <summary>What is left for the user after a failure.</summary>
    public string WayOn => _checkpointTime is double time
        ? $"The checkpoint of t = {time:G6} and the results up to it are whole, and --resume continues from there."
        : "There is no checkpoint yet, so --resume starts afresh.";

    public bool IsWorthSyncing => _checkpointTime is not null || _summary.Seconds > SecondsWorthSyncing;

    private ProcessGroup Group => _settings.Group;

    /// <summary>Opens the series, and drops what follows the mark. Collective.</summary>
    public void Open(SeriesMark mark)
    {
        _store.Open(mark, _row.Columns);
        _clock.Start();
    }

    /// <summary>Turns to an episode, before which so much probability has been absorbed.</summary>
    public void Enter(Passage passage, double absorbed)
    {
        _passage = passage;
        _integrator = passage.Integrator;
        _audit = passage.Audit;
        _observables = new double[_integrator.Propagator.Options.Observables.Count];
        _watch = Watch(passage.Baseline);
        _countedOverhead = _integrator.Effort.Overhead;
        _sampledStep = -1;
        _row.AbsorbedBefore = absorbed;
        Account();
    }

    /// <summary>
    /// Runs until the leg ends or must be rewound, or until a divergence or an interrupt sets the summary's status.
    /// Collective.
    /// </summary>
    public void Follow()
    {
        try
        {
            _settings.Progress(_summary);
            _integrator.Run(_state.Values, new RunOptions
            {
                OnSample = Sampled,
                OnSnapshot = SaveSnapshot,
                OnProgress = _ => Paused(),
                Cancellation = _stop.Token,
            });
        }
        catch (OperationCanceledException) when (_stop.IsCancellationRequested)
        {
            // Paused has said why.
        }
    }

    /// <summary>
    /// Forgets the results after a mark, for a leg that starts again. Snapshots are overwritten as they come.
    /// Collective.
    /// </summary>
    public void Rewind(SeriesMark mark)
    {
        _store.Abandon();
        Open(mark);
        _checkpointTime = null;
        _sampledStep = -1;
        _summary.MaxNormError = 0;
        _summary.MaxEnergyError = 0;
        Account();
        _watch = Watch(_watch.Baseline with { LowestNorm = _watch.Baseline.Norm });
    }

    /// <summary>Ends an episode, and returns the end of its rows. Collective.</summary>
    public SeriesMark Leave()
    {
        Settle();
        if (_summary.Status == RunStatus.Running && _watch.Doubt() is { } doubt && !_summary.ExplainsErrors)
            _settings.Warn(_summary, Causes.Step, doubt);
        return _store.Mark;
    }

    /// <summary>Keeps the final state of a run that has got to its end. Collective.</summary>
    public void Finish()
    {
        if (_summary.Status != RunStatus.Running)
            return;
        _store.SaveFinal();
        new SequenceLog(_summary).Total();
        _summary.Status = RunStatus.Done;
    }

    /// <summary>Brings the summary's seconds up to date. Not collective.</summary>
    public void CountSeconds() => _summary.Seconds = _earlierSeconds + _clock.Elapsed.TotalSeconds;

    public void Dispose() => _stop.Dispose();

    private DivergenceWatch Watch(Baseline baseline) =>
        new(_passage.Episode.Problem, _summary, _store.Folder, baseline, warning => _settings.Warn(_summary, Causes.Step, warning));

    /// <summary>Brings the summary to where the integrator stands.</summary>
    private void Account()
    {
        _summary.Follow(_integrator);
        _accountedProgress = _integrator.Progress;
        _summary.Progress = _passage.Episode.Progress.Before + _passage.Episode.Progress.Within * _integrator.Progress;
        _summary.OverheadFftPairs += _integrator.Effort.Overhead - _countedOverhead;
        _countedOverhead = _integrator.Effort.Overhead;
    }

    private void Sampled(Sample sample)
    {
        long step = _integrator.Effort.StepsDone;
        Complex overlap = _problem.Output.Autocorrelation ? _store.Overlap() : default;
        _watch.Check(sample.Measurement, sample.Time, step);
        (double norm, double energy) = sample.Measurement;
        if (!double.IsFinite(norm) || !double.IsFinite(energy))
            return;
        _sampledStep = step;
        _row.Fill(sample, _watch.Baseline, overlap);
        if (sample.Index >= _passage.FirstOutput)
            _store.Add(_row.Values);
        _row.Track(_summary);
        if (_watch.Message is null)
            _audit.Inspect(_integrator, sample.State, sample.Measurement, sample.Observables, _summary);
    }

    /// <summary>Looks at a pause that has no sample, if the last look is some way back.</summary>
    private void LookBetweenSamples()
    {
        long step = _integrator.Effort.StepsDone;
        long stride = Math.Max(1, StagesBetweenChecks / Math.Max(1, _summary.Stages));
        bool hasFewSamples = (_passage.Episode.Outputs?.Samples ?? _problem.Output.Samples) < RunAudit.Pauses;
        if (hasFewSamples && _integrator.Error is null)
            stride = Math.Clamp(_summary.Steps / RunAudit.Pauses, 1, stride);

        // Without fixed steps the pauses follow the time. Parts of half their spacing cannot hold two of them.
        static int Part(double progress) => (int)(2 * RunAudit.Pauses * progress);
        bool isDue = hasFewSamples && _integrator.Error is not null && Part(_integrator.Progress) != Part(_accountedProgress);
        if (step == _sampledStep || (!isDue && step / stride == _summary.StepsDone / stride))
            return;
        Measurement now = _integrator.Propagator.Measure(_state.Values, _observables);
        _watch.Check(now, _integrator.Time, step);
        if (_watch.Message is null)
            _audit.Inspect(_integrator, _state.Values, now, _observables, _summary);
    }

    private void SaveSnapshot(Snapshot snapshot)
    {
        if (snapshot.Index >= _passage.FirstOutput)
            _store.SaveSnapshot(_passage.NumberOfSnapshot(snapshot.Index), snapshot.Time);
    }

    private void Paused()
    {
        LookBetweenSamples();
        Account();
        _settings.Progress(_summary);

        // Clocks and signals differ between processes, so they vote, and one vote is enough.
        double now = _clock.Elapsed.TotalSeconds;
        Span<double> votes =
        [
            _watch.Message is null ? 0 : 1,
            _settings.Cancellation.IsCancellationRequested ? 1 : 0,
            Group.IsRoot && now - _savedAt >= _problem.Output.CheckpointSeconds ? 1 : 0,
            Group.IsRoot && (_store.IsFull || now - _flushedAt >= FlushSeconds) ? 1 : 0,
        ];
        Group.Sum(votes);
        (bool diverged, bool interrupted, bool checkpointDue, bool flushDue) = (votes[0] > 0, votes[1] > 0, votes[2] > 0, votes[3] > 0);
        if (diverged)
        {
            Stop(RunStatus.Diverged, _watch.Message);
        }
        else if (!(_integrator.IsDone && _passage.IsLast) && (interrupted || checkpointDue))
        {
            if (_store is ICheckpointStore store)
                SaveCheckpoint(store);
            string kept = _store is ICheckpointStore ? ", with a checkpoint" : "";
            if (interrupted)
                Stop(RunStatus.Interrupted, $"Interrupted at t = {_summary.Time:G6} ({_summary.Place()}){kept}.");
        }
        else if (flushDue)
        {
            Flush();
        }
    }

    private void Stop(string status, string? message)
    {
        (_summary.Status, _summary.Message) = (status, message);
        _stop.Cancel();
    }

    private void Flush()
    {
        _store.Flush();
        _flushedAt = _clock.Elapsed.TotalSeconds;
    }

    /// <summary>Brings the series and the summary up to date.</summary>
    private void Settle()
    {
        Flush();
        CountSeconds();
        if (_sampledStep >= 0)
            _row.Report(_summary);
    }

    private void SaveCheckpoint(ICheckpointStore store)
    {
        Settle();
        LocalState? companion = _integrator.Companion is Complex[] values ? _state.Holding(values) : null;
        var checkpoint = new Checkpoint(_summary, _store.Mark, _state.Checksum(), _watch.Baseline, _audit.EdgesReached)
        {
            Audit = _audit.Ledger,
            Bookmark = _integrator.Bookmark,
            CompanionChecksum = companion?.Checksum(),
        };
        store.Save(checkpoint, companion, whenWhole: () => _checkpointTime = _summary.Time);
        _savedAt = _clock.Elapsed.TotalSeconds;
    }
}

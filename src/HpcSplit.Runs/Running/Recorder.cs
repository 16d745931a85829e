using System.Diagnostics;
using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Follows one stretch of a run through the engine's callbacks, and keeps its results on disk as they come.</summary>
internal sealed class Recorder : IDisposable
{
    /// <summary>A measurement costs about a stage and a half, so one in this many catches a divergence at no cost.</summary>
    private const long StagesBetweenChecks = 256;

    private const double FlushSeconds = 1;

    /// <summary>A shorter run is quicker to repeat than its files are to sync.</summary>
    private const double SecondsWorthSyncing = 10;

    private readonly Problem _problem;
    private readonly RunSettings _settings;
    private readonly RunFolder _folder;
    private readonly RunSummary _summary;
    private readonly LocalState _state;
    private readonly Propagator _propagator;
    private readonly SeriesRow _row;
    private readonly OverlapWithStart? _overlap;
    private readonly DivergenceWatch _watch;
    private readonly EdgeWatch _edges;
    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _clock = new();
    private readonly double _earlierSeconds;
    private SeriesWriter? _series;
    private double _flushedAt, _savedAt;
    private double? _checkpointTime;
    private long _sampledStep = -1, _firstUnsynced, _lastSnapshot = -1;

    public Recorder(
        Problem problem, RunSettings settings, RunFolder folder, RunSummary summary, LocalState state, Propagator propagator, Baseline baseline, EdgeWatch edges)
    {
        (_problem, _settings, _folder, _summary, _state, _propagator, _edges) = (problem, settings, folder, summary, state, propagator, edges);
        _row = new SeriesRow(problem);
        _overlap = problem.Output.Autocorrelation ? new OverlapWithStart(state, folder.Initial) : null;
        _watch = new DivergenceWatch(problem, summary, folder, baseline, warning => settings.Warn(summary, Causes.Step, warning));
        _earlierSeconds = summary.Seconds;
        _checkpointTime = summary.StepsDone > 0 ? summary.Time : null;
    }

    /// <summary>What is left for the user after a failure.</summary>
    public string WayOn => _checkpointTime is double time
        ? $"The checkpoint of t = {time:G6} and the results up to it are whole, and --resume continues from there."
        : "There is no checkpoint yet, so --resume starts afresh.";

    public bool IsWorthSyncing => _checkpointTime is not null || _summary.Seconds > SecondsWorthSyncing;

    private ProcessGroup Group => _settings.Group;

    /// <summary>Runs until the end, a divergence or an interrupt, and sets the summary's status. Collective.</summary>
    public void Run(RunOptions sampling, SeriesMark mark)
    {
        Group.OnRoot(() => _series = SeriesWriter.Open(_folder.Series, mark, _row.Columns));
        _clock.Start();
        try
        {
            _settings.Progress(_summary);
            _propagator.Run(_state.Values, _summary.Steps, sampling with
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
        Settle();
        if (_summary.Status != RunStatus.Running)
            return;
        _state.Save(_folder.Final);
        if (_watch.Doubt() is { } doubt)
            _settings.Warn(_summary, Causes.Step, doubt);
        _summary.Status = RunStatus.Done;
    }

    /// <summary>Keeps the rows that a failed run still holds, if the disk takes them. Not collective.</summary>
    public void Salvage()
    {
        _summary.Seconds = _earlierSeconds + _clock.Elapsed.TotalSeconds;
        _series?.Flush();
    }

    /// <summary>Waits until the results so far would survive a loss of power. For the root alone.</summary>
    public void Sync()
    {
        _series!.Sync();
        for (; _firstUnsynced <= _lastSnapshot; _firstUnsynced++)
            AtomicFile.Sync(_folder.Snapshot(_firstUnsynced));
        foreach (string path in (string[])[_folder.Problem, _folder.SnapshotTimes, _folder.Final, _folder.Spectrum])
            AtomicFile.Sync(path);
    }

    public void Dispose()
    {
        _series?.Dispose();
        _overlap?.Dispose();
        _stop.Dispose();
    }

    private void Sampled(Sample sample)
    {
        Complex overlap = _overlap?.Measure() ?? default;
        _watch.Check(sample.Measurement, sample.Time, _propagator.StepIndex);
        (double norm, double energy) = sample.Measurement;
        if (!double.IsFinite(norm) || !double.IsFinite(energy))
            return;
        _sampledStep = _propagator.StepIndex;
        _row.Fill(sample, _watch.Baseline, overlap);
        _series?.Add(_row.Values);
        (_summary.Norm, _summary.Energy) = (norm, energy);
        _summary.MaxNormError = Math.Max(_summary.MaxNormError, _row.NormError);
        _summary.MaxEnergyError = Math.Max(_summary.MaxEnergyError, _row.EnergyError);
        if (_watch.Message is null)
            WatchEdges(sample);
    }

    private void WatchEdges(in Sample sample)
    {
        IReadOnlyList<string> warnings = _edges.Check(sample.Time, sample.Observables[_problem.Observables.Count..], _watch.Baseline.Norm * _watch.Baseline.Norm);
        for (int k = 0; k < warnings.Count; k++)
            _settings.Warn(_summary, Causes.Of(warnings[k]), warnings[k] + (sample.Index == 0 || _problem.Scheme.IsReal ? "" : " With a complex scheme, it can also be a divergence beginning."));
    }

    private void SaveSnapshot(Snapshot snapshot)
    {
        _state.Save(_folder.Snapshot(snapshot.Index));
        if (_lastSnapshot < 0)
            _firstUnsynced = snapshot.Index;
        _lastSnapshot = snapshot.Index;
    }

    private void Paused()
    {
        long step = _propagator.StepIndex, stride = Math.Max(1, StagesBetweenChecks / _summary.Stages);
        if (step != _sampledStep && step / stride != _summary.StepsDone / stride)
            _watch.Check(_propagator.Measure(_state.Values), _propagator.Time, step);
        (_summary.StepsDone, _summary.Time) = (step, _propagator.Time);
        _settings.Progress(_summary);

        // Clocks and signals differ between processes, so they vote, and one vote is enough.
        double now = _clock.Elapsed.TotalSeconds;
        Span<double> votes =
        [
            _watch.Message is null ? 0 : 1,
            _settings.Cancellation.IsCancellationRequested ? 1 : 0,
            Group.IsRoot && now - _savedAt >= _problem.Output.CheckpointSeconds ? 1 : 0,
            _series is not null && (_series.IsFull || now - _flushedAt >= FlushSeconds) ? 1 : 0,
        ];
        Group.Sum(votes);
        (bool diverged, bool interrupted, bool checkpointDue, bool flushDue) = (votes[0] > 0, votes[1] > 0, votes[2] > 0, votes[3] > 0);
        if (diverged)
        {
            Stop(RunStatus.Diverged, _watch.Message);
        }
        else if (step < _summary.Steps && (interrupted || checkpointDue))
        {
            SaveCheckpoint();
            if (interrupted)
                Stop(RunStatus.Interrupted, $"Interrupted at t = {_summary.Time:G6} (step {step} of {_summary.Steps}), with a checkpoint.");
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
        Group.OnRoot(() => _series!.Flush());
        _flushedAt = _clock.Elapsed.TotalSeconds;
    }

    /// <summary>Brings the series on disk and the summary in memory up to date.</summary>
    private void Settle()
    {
        Flush();
        _summary.Seconds = _earlierSeconds + _clock.Elapsed.TotalSeconds;
        if (_sampledStep >= 0)
            _row.Report(_summary);
    }

    private void SaveCheckpoint()
    {
        Settle();
        uint checksum = _state.Checksum();
        _state.Save(_folder.Checkpoint, partial =>
        {
            Sync();
            new Checkpoint(_summary, _series!.Mark, checksum, _watch.Baseline, _edges.Said).AppendTo(partial);
            _folder.SetCheckpointAside();
        });
        _checkpointTime = _summary.Time;
        Group.OnRoot(_folder.SyncNames);
        Group.OnRoot(() => _summary.Save(_folder.Summary, toDisk: false));
        _savedAt = _clock.Elapsed.TotalSeconds;
    }
}

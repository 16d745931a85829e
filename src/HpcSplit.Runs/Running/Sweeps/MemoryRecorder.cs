using System.Runtime.InteropServices;
using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Follows the episodes of one run after another, as a <see cref="Recorder"/> does, but keeps the results in memory.</summary>
internal sealed class MemoryRecorder(Problem whole, RunSettings settings)
{
    /// <summary>Pauses can be this close, in shares of a leg, without a look at each.</summary>
    private static readonly double BetweenLooks = 0.5 / RunAudit.Pauses;

    private readonly SeriesRow _row = new(whole);
    private readonly List<double> _series = [];
    private readonly RunFolder _folder = new(settings.Out ?? "");
    private List<(double Time, Complex[] State)> _snapshots = [];
    private RunSummary _summary = null!;
    private Complex[]? _start;

    public int Columns => _row.Values.Length;

    public void Begin(RunSummary summary)
    {
        _summary = summary;
        _series.Clear();
        _snapshots = [];
        _start = null;
    }

    public MemberResult Result(int index, Complex[] final) => new(index, _summary, [.. _series], final) { Snapshots = _snapshots };

    /// <summary>Runs an episode's leg, with a whole audit or with a watch on the edges alone, as its pauses are asked for.</summary>
    /// <exception cref="ToleranceException">The run has diverged.</exception>
    public IEnumerable<Pause> Follow(Episode episode, Integrator integrator, LocalState state, RunAudit? audit, EdgeWatch? edges)
    {
        if (whole.Output.Autocorrelation)
            _start ??= [.. state.Values];
        Complex[]? first = integrator is FixedSteps ? null : [.. state.Values];
        double counted = integrator.Effort.Overhead;
        int rows = _series.Count;
        int snapshots = _snapshots.Count;
        _row.AbsorbedBefore = new SequenceLog(_summary).Absorbed;
        var watch = new Watch(this, episode, integrator, audit, edges);
        while (true)
        {
            _summary.Follow(integrator);
            foreach (Pause pause in watch.Pauses(state.Values))
                yield return pause;
            if (!integrator.MustRewind)
                break;
            first!.CopyTo(state.Values, 0);
            integrator.Rewind(state.Values);
            CollectionsMarshal.SetCount(_series, rows);
            CollectionsMarshal.SetCount(_snapshots, snapshots);
            _summary.MaxNormError = 0;
            _summary.MaxEnergyError = 0;
        }
        watch.Conclude();
        _summary.Follow(integrator);
        _summary.OverheadFftPairs += integrator.Effort.Overhead - counted;
        if (whole.Sweep is null || whole.HasSequence)
            _row.Report(_summary);
    }

    private void Warn(string cause, string text) => settings.Warn(_summary, cause, text);

    private DivergenceWatch WatchFrom(Measurement start, Problem problem) =>
        new(problem, _summary, _folder, Baseline.Checked(start, problem), warning => Warn(Causes.Step, warning));

    private void Add(in Sample sample, Baseline baseline, bool isKept)
    {
        _row.Fill(sample, baseline, _start is null ? default : OverlapWithStart.Sum(_start, sample.State) * whole.Grid.CellVolume);
        _row.Track(_summary);
        if (isKept)
            _series.AddRange(_row.Values);
    }

    private RunOptions Callbacks(Action<Sample> sampled, Action<double> paused, bool repeatsStart) => new()
    {
        OnSample = sampled,
        OnProgress = paused,
        OnSnapshot = whole.Sweep is not null ? null : snapshot =>
        {
            if (snapshot.Index > 0 || !repeatsStart)
                _snapshots.Add((snapshot.Time, snapshot.State.ToArray()));
        },
        Cancellation = settings.Cancellation,
    };

    /// <summary>What is looked for during one leg.</summary>
    private sealed class Watch(MemoryRecorder recorder, Episode episode, Integrator integrator, RunAudit? audit, EdgeWatch? edges)
    {
        private DivergenceWatch? _divergence;
        private double _lookedAt;

        public IEnumerable<Pause> Pauses(Complex[] psi) =>
            integrator.Pauses(psi, recorder.Callbacks(Sampled, progress => Paused(psi, progress), episode.RepeatsStart));

        public void Conclude()
        {
            if (_divergence!.Doubt() is string doubt && !recorder._summary.ExplainsErrors)
                recorder.Warn(Causes.Step, doubt);
        }

        private void Sampled(Sample sample)
        {
            if (sample.Index == 0)
                _divergence = recorder.WatchFrom(sample.Measurement, episode.Problem);
            Look(sample.State, sample.Measurement, sample.Observables);
            recorder.Add(sample, _divergence!.Baseline, isKept: sample.Index > 0 || !episode.RepeatsStart);
        }

        private void Paused(Complex[] psi, double progress)
        {
            if (progress - _lookedAt < BetweenLooks)
                return;
            Span<double> observables = stackalloc double[integrator.Propagator.Options.Observables.Count];
            Look(psi, integrator.Propagator.Measure(psi, observables), observables);
        }

        private void Look(ReadOnlySpan<Complex> psi, in Measurement now, ReadOnlySpan<double> observables)
        {
            _lookedAt = integrator.Progress;
            _divergence!.Check(now, integrator.Time, integrator.Effort.StepsDone);
            if (_divergence.Message is string message)
                throw new ToleranceException(message);
            audit?.Inspect(integrator, psi, now, observables, recorder._summary);
            if (edges is null)
                return;

            // A state that starts at an edge may be meant to, as on a ring. The audit of the corners tells.
            if (_lookedAt == 0)
                edges.Said = 0;
            double probability = Math.Max(now.Norm * now.Norm, _divergence.Baseline.Norm * _divergence.Baseline.Norm);
            IReadOnlyList<string> warnings = edges.Check(integrator.Time, observables[^edges.Observables.Count..], probability);
            for (int k = 0; k < warnings.Count && _lookedAt > 0; k++)
                recorder.Warn(Causes.Of(warnings[k]), warnings[k]);
        }
    }
}

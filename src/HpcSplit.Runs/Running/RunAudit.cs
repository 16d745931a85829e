using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The audit of a run. Its findings and its work go into the summary. Collective.</summary>
internal sealed class RunAudit
{
    private readonly Problem _problem;
    private readonly RunSettings _settings;
    private readonly Audit _audit;
    private int _reported;
    private long _countedPairs;

    public RunAudit(Problem problem, RunSettings settings)
    {
        _problem = problem;
        _settings = settings;
        _audit = new Audit(problem.Hamiltonian, OptionsFor(problem));
    }

    /// <summary>The benchmark of the audit's cost turns it off.</summary>
    public static bool IsOn { get; } = Environment.GetEnvironmentVariable("HPCSPLIT_MEASURE_WITHOUT_AUDIT") is null;

    /// <summary>The least number of times that a run stops for the audit, however few its samples.</summary>
    public static int Pauses => IsOn ? 32 : 1;

    /// <summary>They go after the problem's own.</summary>
    public IReadOnlyList<Observable> Observables => _settings.Audits ? _audit.Observables : [];

    public int EdgesReached => _audit.EdgesReached;

    public IReadOnlyDictionary<string, double> Ledger => _audit.Ledger.Entries;

    public static AuditOptions OptionsFor(Problem problem) => new() { Initial = problem.InitialParts };

    /// <summary>Call it once the initial state has been written, or the checkpoint read.</summary>
    public void Attach(Leg leg, Integrator integrator, Checkpoint? checkpoint, LocalState state)
    {
        if (!_settings.Audits)
            return;
        _audit.WrittenNorm = _problem.WrittenNorm;
        if (checkpoint is not null)
        {
            _audit.EdgesReached |= checkpoint.EdgesReached;
            foreach ((string name, double value) in checkpoint.Audit)
                _audit.Ledger[name] = value;
        }
        bool hasRoom = HasRoomForCopy(state);
        if (!hasRoom && integrator.Error is null)
            _settings.Note("There is no memory for a second state, so only the norm and the energy will show a step that is too large.");
        _audit.Attach(leg, integrator, hasRoom);
    }

    public void Inspect(Integrator integrator, ReadOnlySpan<Complex> psi, Measurement now,
        ReadOnlySpan<double> observables, RunSummary summary)
    {
        if (!_settings.Audits)
            return;
        if (_problem.HasNoisyState && integrator.Progress == 0)
            IgnoreFilledBands(observables[^Observables.Count..], now.Norm * now.Norm);
        _audit.Inspect(integrator, psi, now, observables);
        summary.OverheadFftPairs += _audit.FftPairs - _countedPairs;
        _countedPairs = _audit.FftPairs;
        for (; _reported < _audit.Findings.Count; _reported++)
            _settings.Warn(summary, _audit.Findings[_reported].Cause, _audit.Findings[_reported].Message);
    }

    /// <summary>White noise is meant to reach the edges and the highest momenta, on any grid.</summary>
    private void IgnoreFilledBands(ReadOnlySpan<double> bands, double probability)
    {
        for (int band = 0; band < bands.Length; band++)
        {
            if (bands[band] > EdgeWatch.Threshold / 10 * probability)
                _audit.EdgesReached |= 1 << band;
        }
    }

    private bool HasRoomForCopy(LocalState state)
    {
        // Asking takes longer than a small problem's whole audit. The plan's working copy may not have been touched yet.
        const long Small = 1 << 24;
        double copy = (double)MemoryLimit.BytesPerValue * state.Values.Length;
        bool isShort = copy > Small && _settings.Group.Neighbours * (Environment.WorkingSet + 2 * copy) > MemoryLimit.Available;
        Span<double> votes = [isShort ? 1 : 0];
        _settings.Group.Sum(votes);
        return votes[0] == 0;
    }
}

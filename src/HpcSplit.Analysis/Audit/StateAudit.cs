namespace HpcSplit.Analysis;

/// <summary>Audits eigenstates of one Hamiltonian. What one of them has shown is not said again of the next.</summary>
internal sealed class StateAudit : IDisposable
{
    private readonly Hamiltonian _hamiltonian;
    private readonly EdgeWatch _edges;
    private readonly Propagator _meter;
    private readonly HashSet<string> _said = [];

    public StateAudit(Hamiltonian hamiltonian, PropagatorOptions? options)
    {
        _edges = new EdgeWatch(hamiltonian);
        _hamiltonian = hamiltonian;
        options = (options ?? new PropagatorOptions()) with { Observables = _edges.Observables, TableBudget = 0 };
        _meter = new Propagator(hamiltonian, Scheme.Strang, hamiltonian.Hbar, options);
    }

    public List<Finding> Judge(ReadOnlySpan<Complex> psi)
    {
        double[] bands = new double[_edges.Observables.Count];
        var now = new Moment { Time = _meter.Time, State = psi, Measurement = _meter.Measure(psi, bands), Bands = bands };
        if (!double.IsNormal(now.Probability))
            throw new ArgumentException($"A state with norm {now.Measurement.Norm} cannot be audited.", nameof(psi));

        List<Finding> findings = [];
        var ledger = new Ledger();
        foreach (string topic in _said)
            ledger.Once(topic);
        var subject = new Subject(_meter, now.Time, now.Time + TypicalTime(now), ledger, findings.Add) { IsStationary = true };
        subject.SetBaseline(now.Measurement);
        UnitsCheck.Judge(subject);
        if (!subject.Said(Topics.Units))
        {
            new Seams(subject, _edges, []).Judge(now);
            new Survey(subject).Begin(now);
            double momenta = subject.Said(Topics.Cutoff) ? double.PositiveInfinity : EdgeWatch.Threshold;
            findings.AddRange(
                _edges.Judge(null, bands, now.Probability, new EdgeWatch.Limits(EdgeWatch.Threshold, momenta), isStart: true));
        }
        _said.UnionWith(ledger.Entries.Keys.Where(Topics.IsTopic));
        return findings;
    }

    public void Dispose() => _meter.Dispose();

    /// <summary>
    /// A fault in H shifts an eigenstate by its mean over the gap, as it would in a run of ħ over the gap. The gap is a few
    /// times the kinetic energy, and at least what the size of the box gives.
    /// </summary>
    private double TypicalTime(in Moment now)
    {
        (double lowest, double highest) = _hamiltonian.KineticBounds();
        double longest = _hamiltonian.Grid.Axes.Max(axis => axis.Points);
        double kinetic = Math.Max(now.Measurement.Kinetic / now.Probability - lowest, (highest - lowest) / (longest * longest));
        return _hamiltonian.Hbar / (10 * kinetic);
    }
}

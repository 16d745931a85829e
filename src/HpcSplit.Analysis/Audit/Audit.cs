using HpcSplit.Grids;
using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>
/// Says when the result of a run cannot be trusted, and why: the step, the grid, the box, the cutoff, the absorber or the
/// units. It spends a few percent of the run's work at most, and changes no bit of the state. It serves one run and one thread.
/// </summary>
/// <remarks>
/// Plan the propagator with <see cref="Observables"/> among its own. Then call <see cref="Run"/>; or, in a loop of your
/// own, <see cref="Begin"/> once and <see cref="Inspect(ReadOnlySpan{Complex})"/> some dozens of times up to the last step.
/// </remarks>
public sealed class Audit
{
    /// <summary>The pauses of <see cref="Run"/>, unless the caller asks for more.</summary>
    private const int Samples = 64;

    private readonly Hamiltonian _hamiltonian;
    private readonly AuditOptions _options;
    private readonly EdgeWatch _edges;
    private readonly List<Finding> _findings = [];
    private Subject? _subject;
    private Survey? _survey;
    private StepWatch? _steps;
    private Propagator? _propagator;
    private long _lastStep;
    private double[] _values = [];
    private int _firstBand;

    /// <summary>Prepares the audit of one run.</summary>
    public Audit(Hamiltonian hamiltonian, AuditOptions? options = null)
    {
        _edges = new EdgeWatch(hamiltonian);
        _hamiltonian = hamiltonian;
        _options = options ?? new AuditOptions();
        foreach (Field part in _options.Initial)
        {
            ArgumentNullException.ThrowIfNull(part, nameof(options));
            part.Check(hamiltonian.Grid);
        }
        foreach (int axis in _options.Rings)
        {
            if (axis < 0 || axis >= hamiltonian.Grid.Rank)
                throw new ArgumentException($"There is no axis {axis} on a grid of {hamiltonian.Grid.Rank}.", nameof(options));
            _edges.MarkRing(axis);
        }
    }

    /// <summary>What the propagator must measure for the audit, next to each other and in this order.</summary>
    public IReadOnlyList<Observable> Observables => _edges.Observables;

    /// <summary>What has been found so far. A sound run has nothing.</summary>
    public IReadOnlyList<Finding> Findings => field ??= _findings.AsReadOnly();

    /// <summary>The FFT pairs that the probes have taken. The propagator counts them too.</summary>
    public long FftPairs => _steps?.FftPairs ?? 0;

    /// <summary>With <see cref="EdgesReached"/>, all that a checkpoint must keep.</summary>
    internal Ledger Ledger { get; } = new();

    /// <summary>The norm of the initial state as it was written, if it has been scaled to 1 by default.</summary>
    internal double? WrittenNorm { get; set; }

    internal int EdgesReached
    {
        get => _edges.Said;
        set => _edges.Said = value;
    }

    /// <summary>The findings for an eigenstate of any norm: the grid, the box, the cutoff and the units.</summary>
    public static IReadOnlyList<Finding> OfState(Hamiltonian hamiltonian, ReadOnlySpan<Complex> psi, PropagatorOptions? options = null)
    {
        using var audit = new StateAudit(hamiltonian, options);
        return audit.Judge(psi);
    }

    /// <summary>Runs as <see cref="PropagatorExtensions.Run"/> does, from step 0, and returns the findings.</summary>
    /// <param name="propagator">One with <see cref="Observables"/>.</param>
    /// <param name="psi">The state, which is advanced in place.</param>
    /// <param name="lastStep">The number of steps.</param>
    /// <param name="options">The audit looks at each sample, so ask for some dozens; there are 64 by default.</param>
    public IReadOnlyList<Finding> Run(Propagator propagator, Span<Complex> psi, long lastStep, RunOptions? options = null)
    {
        options ??= new RunOptions { Samples = Samples };
        Begin(propagator, psi, lastStep);
        propagator.Run(psi, lastStep, options with
        {
            OnSample = sample =>
            {
                if (sample.Index > 0)
                    Inspect(MomentOf(sample.State, sample.Measurement, sample.Observables));
                options.OnSample?.Invoke(sample);
            },
        });
        return Findings;
    }

    /// <summary>Makes the checks that need no stepping.</summary>
    /// <param name="propagator">One with <see cref="Observables"/>, at step 0. Its step and parameters must stay as they are.</param>
    /// <param name="psi">The initial state.</param>
    /// <param name="lastStep">The number of steps that the run will take.</param>
    public void Begin(Propagator propagator, ReadOnlySpan<Complex> psi, long lastStep)
    {
        ArgumentNullException.ThrowIfNull(propagator);
        ArgumentOutOfRangeException.ThrowIfLessThan(lastStep, 1);
        if (_subject is not null)
            throw new InvalidOperationException("An audit serves one run. Make another.");
        if (propagator.Hamiltonian != _hamiltonian || propagator.StepIndex != 0)
            throw new ArgumentException("The propagator must have the audit's Hamiltonian, and be at step 0.", nameof(propagator));
        List<Observable> planned = [.. propagator.Options.Observables];
        _firstBand = planned.IndexOf(Observables[0]);
        if (_firstBand < 0 || !planned.Skip(_firstBand).Take(Observables.Count).SequenceEqual(Observables))
            throw new ArgumentException("Plan the propagator with the audit's Observables.", nameof(propagator));
        _values = new double[planned.Count];
        Attach(propagator, propagator.Time, propagator.Time + lastStep * propagator.Step, lastStep);
        foreach (string warning in propagator.Warnings)
            Report(new Finding(Causes.Of(warning), warning));
        Inspect(psi);
    }

    /// <summary>Looks at the state at the propagator's time. It costs a measurement, and now and then a probe.</summary>
    public void Inspect(ReadOnlySpan<Complex> psi)
    {
        if (_propagator is null)
            throw new InvalidOperationException("Call Begin first.");
        Inspect(MomentOf(psi, _propagator.Measure(psi, _values), _values));
    }

    internal bool IsRing(int axis) => (_edges.Rings >> axis & 1) == 1;

    /// <summary>Ties the audit to a leg, or to the rest of one whose ledger has been restored.</summary>
    internal void Attach(Leg leg, Integrator integrator, bool hasRoom = true)
    {
        bool stepIsInDoubt = integrator is FixedSteps && leg.Stepping.Steps is not null;
        Attach(integrator.Propagator, leg.Start, leg.End, stepIsInDoubt ? integrator.Effort.Steps : null, hasRoom);
    }

    /// <summary>Looks at a pause of the integrator. The audit's observables are the last of those measured.</summary>
    internal void Inspect(Integrator integrator, ReadOnlySpan<Complex> psi, Measurement measurement, ReadOnlySpan<double> observables) =>
        Inspect(new Moment
        {
            Time = integrator.Time,
            State = psi,
            Measurement = measurement,
            Bands = observables[^Observables.Count..],
            FftPairs = integrator is FixedSteps ? integrator.Progress * integrator.Effort.FftPairs : integrator.Effort.FftPairs,
        });

    /// <summary>Makes the parts of the audit.</summary>
    /// <param name="propagator">The run's. Where processes share its grid, every call is collective.</param>
    /// <param name="start">The time of the initial state.</param>
    /// <param name="end">The time of the final one.</param>
    /// <param name="steps">Their number, if the user chose it. Otherwise the step is not in doubt.</param>
    /// <param name="hasRoom">Whether there is memory for a copy of the state.</param>
    private void Attach(Propagator propagator, double start, double end, long? steps, bool hasRoom = true)
    {
        _subject = new Subject(propagator, start, end, Ledger, Report);
        _survey = new Survey(_subject) { AbsorberCap = steps is null ? double.PositiveInfinity : propagator.AbsorberCap };
        if (steps is not long lastStep)
            return;
        _propagator = propagator;
        _lastStep = lastStep;
        _steps = new StepWatch(_subject, propagator, lastStep, hasRoom && _options.ProbesStep);
    }

    private void Inspect(in Moment now)
    {
        Subject subject = _subject!;
        if (!double.IsNormal(now.Probability) || !double.IsFinite(now.Measurement.Energy))
            return;
        if (!subject.HasBaseline)
            JudgeStart(subject, now);
        if (subject.Said(Topics.Units))
            return;
        _survey!.Continue(now);
        if (_propagator?.StepIndex >= _lastStep)
            _steps!.End(now);
        else
            _steps?.Continue(now);
        JudgeBands(subject, now);
    }

    private Moment MomentOf(ReadOnlySpan<Complex> psi, Measurement measurement, ReadOnlySpan<double> observables) => new()
    {
        Time = _propagator!.Time,
        State = psi,
        Measurement = measurement,
        Bands = observables.Slice(_firstBand, Observables.Count),
        FftPairs = (double)_propagator.StepIndex * _propagator.Scheme.Stages,
    };

    private void Report(Finding finding)
    {
        _findings.Add(finding);
        _options.OnFinding?.Invoke(finding);
    }

    /// <summary>Also for a run that is resumed from a checkpoint without a ledger, which is then audited from there on.</summary>
    private void JudgeStart(Subject subject, in Moment now)
    {
        subject.SetBaseline(now.Measurement);
        UnitsCheck.Judge(subject);
        if (subject.Said(Topics.Units) || now.Time != subject.Start)
            return;
        if (WrittenNorm is double norm)
            NormalizeCheck.Judge(subject, now, norm);
        new Seams(subject, _edges, _options.Initial).Judge(now);
        new InitialResolution(subject, _edges, _options.Initial).Judge(now);
        _survey!.Begin(now);
        if (_propagator is not null)
            new DriveCheck(subject, _propagator.Scheme, _propagator.Step, _lastStep).Judge(now);
    }

    /// <summary>A step that is too large scatters probability everywhere, which is no fault of the box or the grid.</summary>
    private void JudgeBands(Subject subject, in Moment now)
    {
        double probability = Math.Max(subject.InitialProbability, now.Probability);
        double scattered = subject.Said(Topics.Step) ? Math.Pow(Math.Max(_steps?.Estimate ?? 0, 0.01), 2) : 0;
        var limits = new EdgeWatch.Limits(Math.Max(EdgeWatch.Threshold, scattered), Math.Max(EdgeWatch.Threshold, scattered));
        if (subject.Said(Topics.Cutoff))
            limits = limits with { Momenta = double.PositiveInfinity };
        bool isStart = now.Time == subject.Start;
        if (isStart)
            limits = limits with { Ends = EdgeWatch.Threshold };
        Span<double> bands = stackalloc double[now.Bands.Length];
        now.Bands.CopyTo(bands);
        DropEchoes(bands, probability);
        (double nearEnds, double nearTop) = _edges.Unreported(bands, probability);
        if (nearEnds <= limits.Ends && nearTop <= limits.Momenta)
            return;

        if (_steps is not null && !isStart)
        {
            bool wasKnown = subject.Said(Topics.Step);
            if (Ledger.Once("probed_for_bands") || wasKnown)
                _steps.Probe(now);
            if (nearTop > limits.Momenta && _steps.Explains(nearTop, now))
                limits = limits with { Momenta = double.PositiveInfinity };
            if (subject.Said(Topics.Step) && (!wasKnown || Math.Pow(_steps.Estimate, 2) > Math.Max(nearEnds, nearTop)))
                return;
        }
        foreach (Finding finding in _edges.Judge(now.Time, bands, probability, limits, isStart))
            Report(finding);
    }

    /// <summary>
    /// What wraps round an axis in position is scattered in momentum, and the other way round. So a band counts only if it
    /// holds a good part of what the other band of its axis has held.
    /// </summary>
    private void DropEchoes(Span<double> bands, double probability)
    {
        const double Echo = 0.1;
        static string Peak(int band) => $"band_peak_{band}";
        int rank = bands.Length / 2;
        for (int band = 0; band < bands.Length; band++)
        {
            if (bands[band] > EdgeWatch.Threshold * probability && !IsRing(band))
                Ledger[Peak(band)] = Math.Max(Ledger[Peak(band)], bands[band]);
        }
        for (int band = 0; band < bands.Length; band++)
        {
            if (bands[band] > EdgeWatch.Threshold * probability && bands[band] < Echo * Ledger[Peak((band + rank) % bands.Length)])
                bands[band] = 0;
        }
    }
}

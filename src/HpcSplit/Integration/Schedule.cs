using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>A scheme and a step as planned flows, and the one loop that runs them on any back end.</summary>
internal sealed unsafe class Schedule
{
    private readonly Stepper _stepper;
    private readonly PotentialTerms[] _terms;
    private readonly double _start, _step;

    // A long run repeats drift i, kick i. The flows that meet where two steps join are merged, so the ends of a call differ.
    private readonly Drift[] _drifts;
    private readonly Kick[] _kicks;
    private readonly Drift _firstDrift, _lastDrift;
    private readonly Kick _firstKick, _lastKick;
    private readonly bool _kineticFirst;

    public Schedule(Hamiltonian hamiltonian, Scheme scheme, double step, PropagatorOptions options, Stepper stepper, PotentialTerms[] terms)
    {
        (_stepper, _terms, _start, _step) = (stepper, terms, options.StartTime, step);
        (IReadOnlyList<Complex> a, IReadOnlyList<Complex> b, IReadOnlyList<Complex> c) = (scheme.A, scheme.B, scheme.C);
        int s = a.Count;
        Complex tau = options.ImaginaryTime ? -step : new Complex(0, -step);

        var drifts = new Dictionary<Complex, Drift>();
        Drift DriftBy(Complex weight) => drifts.TryGetValue(weight, out Drift? known) ? known : drifts[weight] = stepper.Tabulate(
            (axis, mode) => Complex.Exp(tau * weight * hamiltonian.Kinetic(axis, hamiltonian.Grid.Axes[axis].Momentum(mode))));

        // A kick backwards in time turns the absorber into growth, which would blow up rounding errors deep in the layer.
        // Capping its growth at e leaves the absorber alone wherever the step resolves it.
        double backwards = -b.Min(weight => weight.Real) * Math.Abs(step), cap = backwards > 0 ? 1 / backwards : double.PositiveInfinity;

        Kick KickBy(Complex weight, Complex gradient, double fraction)
        {
            Complex rate = tau * weight;
            bool frozen = options.ImaginaryTime && hamiltonian.Interaction != 0;
            Complex absorber = hamiltonian.Absorber is null ? 0 : -Complex.ImaginaryOne * rate;
            Complex extra = frozen ? rate * hamiltonian.Interaction : tau * tau * tau * gradient;
            return new Kick(new FlowWeights(rate, absorber, extra, frozen ? 0 : rate.Imaginary * hamiltonian.Interaction, options.EnergyShift, cap), fraction, terms);
        }

        (_firstKick, _lastKick) = (KickBy(b[0], c[0], 0), KickBy(b[s], c[s], 0));
        (_firstDrift, _lastDrift) = (DriftBy(a[0]), DriftBy(a[s - 1]));
        _kineticFirst = _firstKick.IsIdentity && _lastKick.IsIdentity;
        int stages = _kineticFirst ? s - 1 : s;
        (_drifts, _kicks) = (new Drift[stages], new Kick[stages]);
        double elapsed = 0;
        for (int i = 0; i < stages; i++)
        {
            elapsed += a[i].Real;
            _drifts[i] = DriftBy(i == 0 && _kineticFirst ? a[0] + a[s - 1] : a[i]);
            _kicks[i] = i == s - 1 ? KickBy(b[s] + b[0], c[s] + c[0], 1) : KickBy(b[i + 1], c[i + 1], elapsed);
        }
        Phases = HasTables(hamiltonian) && !terms[0].DependsOnTime ? Tabulate(hamiltonian, options) : "phases on the fly";
    }

    /// <summary>Where the potential's phases come from, in words.</summary>
    public string Phases { get; }

    public long FftPairs { get; private set; }

    /// <summary>Whether a kick is the same factor at each point every time.</summary>
    public static bool HasTables(Hamiltonian hamiltonian) => hamiltonian is { Levels: 1, Interaction: 0, DependsOnTime: false };

    [MethodImpl(Hot.Path)]
    public void Run(Complex* psi, long firstStep, long steps)
    {
        bool timed = _terms[0].DependsOnTime;
        if (timed)
            SetTime(firstStep, 0);
        Drift drift = _firstDrift;
        _stepper.Enter(psi, _firstKick, drift);
        long step = firstStep;
        int stage = 0;
        for (long turns = steps * _kicks.Length - (_kineticFirst ? 0 : 1); turns > 0; turns--)
        {
            Kick kick = _kicks[stage];
            if (timed)
                SetTime(step, kick.StepFraction);
            if (++stage == _kicks.Length)
                (stage, step) = (0, step + 1);
            Drift next = turns == 1 ? _lastDrift : _drifts[stage];
            _stepper.Turn(drift, kick, next);
            FftPairs++;
            drift = next;
        }
        if (timed)
            SetTime(firstStep + steps, 0);
        _stepper.Leave(drift, _lastKick, psi);
        FftPairs++;
    }

    /// <summary>From the step index, never by accumulation, so a run gives the same times however it is divided.</summary>
    [MethodImpl(Hot.Inline)]
    private void SetTime(long step, double fraction)
    {
        foreach (PotentialTerms terms in _terms)
            terms.SetTime(_start + (step + fraction) * _step);
    }

    private string Tabulate(Hamiltonian hamiltonian, PropagatorOptions options)
    {
        var tables = new PhaseTables(_terms, options.TableBudget, mayReflect: hamiltonian.Absorber is null && !options.ImaginaryTime);
        for (int region = _terms.Length - 1; region >= 0; region--)
        {
            for (int drifts = 1; drifts <= 2 * _kicks.Length; drifts++)
            {
                if (_stepper.RegionAfter(drifts) == region)
                    tables.Provide(_kicks[(drifts - 1) % _kicks.Length], region, everyStep: true);
            }

            // Only kicks read the fields in the columns, so these can make room for the tables of the slabs.
            if (region > 0 && !tables.OverBudget)
                _terms[region].Release();
        }
        tables.Provide(_firstKick, 0, everyStep: false);
        tables.Provide(_lastKick, 0, everyStep: false);
        return tables.Count == 0 ? "phases on the fly"
            : $"{tables.Count} phase table{(tables.Count == 1 ? "" : "s")}{(tables.OverBudget ? ", the rest on the fly" : "")}";
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>A scheme as planned flows, and the loop that runs them on any back end.</summary>
internal sealed unsafe partial class Schedule
{
    private readonly BoundHamiltonian _bound;
    private readonly Stages _stages;
    private readonly Scheme _scheme;
    private readonly PropagatorOptions _options;
    private readonly FlowTables _tables;
    private readonly FrozenTerms? _frozen;

    // A long run repeats drift i, kick i. The flows that meet where two steps join are merged, so the ends of a call differ.
    private readonly Drift[] _drifts;
    private readonly LocalKick[] _kicks;
    private readonly Drift _firstDrift;
    private readonly Drift _lastDrift;
    private readonly LocalKick _firstKick;
    private readonly LocalKick _lastKick;
    private readonly bool _kineticFirst;
    private readonly (LocalKick Kick, int Region)[] _processorKicks;

    // Whether the fields in the columns of a distributed grid were freed, since tables have taken their place.
    private bool _columnsReleased;

    public Schedule(BoundHamiltonian bound, Scheme scheme, double step, PropagatorOptions options)
    {
        _bound = bound;
        _stages = bound.Stages;
        _scheme = scheme;
        _options = options;
        Hamiltonian hamiltonian = bound.Hamiltonian;
        if (options.ImaginaryTime && !hamiltonian.Has(Traits.Linear))
            _frozen = new FrozenTerms(bound.Terms[0].Where(term => !term.Has(Traits.Linear)));

        IReadOnlyList<Complex> a = scheme.A;
        int last = a.Count - 1;
        KickPart[] recipe = Recipe();
        _firstKick = NewKick(recipe, new KickCoefficients(scheme.B[0], scheme.C[0]), 0);
        _lastKick = NewKick(recipe, new KickCoefficients(scheme.B[^1], scheme.C[^1]), 0);
        _firstDrift = bound.Drifts.By(a[0]);
        _lastDrift = bound.Drifts.By(a[last]);
        _kineticFirst = _firstKick.IsIdentity && _lastKick.IsIdentity;

        _drifts = new Drift[_kineticFirst ? last : last + 1];
        _kicks = new LocalKick[_drifts.Length];
        double elapsed = 0;
        for (int i = 0; i < _drifts.Length; i++)
        {
            elapsed += a[i].Real;
            _drifts[i] = bound.Drifts.By(i == 0 && _kineticFirst ? a[0] + a[last] : a[i]);
            _kicks[i] = i == last
                ? NewKick(recipe, new KickCoefficients(scheme.B[^1] + scheme.B[0], scheme.C[^1] + scheme.C[0]), 1)
                : NewKick(recipe, new KickCoefficients(scheme.B[i + 1], scheme.C[i + 1]), elapsed);
        }

        _processorKicks = scheme.IsProcessed ? PlanProcessor(recipe) : [];
        _tables = new FlowTables(options.TableBudget, mayReflect: hamiltonian.Has(Traits.Hermitian) && !options.ImaginaryTime);
        SetStep(step);
        Tabulate();
    }

    public double Step { get; private set; }

    /// <summary>Where the kicks' factors come from, in words.</summary>
    public string Phases => _tables.ToString();

    public long FftPairs { get; private set; }

    private StepScale Scale => new(_bound.Hamiltonian, _scheme, Step, _options);

    /// <summary>Refills every table for a new step.</summary>
    public void SetStep(double step)
    {
        Step = step;
        StepScale scale = Scale;
        _bound.Drifts.Refill(scale.Tau);
        foreach (LocalKick kick in _kicks)
            ScaleFactors(kick, scale);
        ScaleFactors(_firstKick, scale);
        ScaleFactors(_lastKick, scale);
        foreach ((LocalKick kick, _) in _processorKicks)
            ScaleFactors(kick, scale);
        RefillKicks();
    }

    /// <summary>Refills the kicks' tables from the fields as they are now.</summary>
    public void RefillKicks()
    {
        if (_columnsReleased)
            _bound.Samplers[^1].Restore();
        _tables.Refill(Scale);
        if (_columnsReleased)
            _bound.Samplers[^1].Release();
    }

    /// <summary>Times come from the step index, never by accumulation, so a run gives the same ones however it is divided.</summary>
    [MethodImpl(Hot.Path)]
    public void Run(StateView psi, double startTime, long firstStep, long steps)
    {
        bool timed = _bound.DependsOnTime;
        if (timed)
            _bound.SetTime(startTime + firstStep * Step);
        if (_frozen is not null)
        {
            _bound.MeanField?.Survey(psi);
            _frozen.Freeze(psi);
        }
        Drift drift = _firstDrift;
        _stages.Enter(psi, _firstKick, drift);
        long step = firstStep;
        int stage = 0;
        for (long turns = steps * _kicks.Length - (_kineticFirst ? 0 : 1); turns > 0; turns--)
        {
            LocalKick kick = _kicks[stage];
            if (timed)
                _bound.SetTime(startTime + (step + kick.StepFraction) * Step);
            stage++;
            if (stage == _kicks.Length)
            {
                stage = 0;
                step++;
            }
            Drift next = turns == 1 ? _lastDrift : _drifts[stage];
            _stages.Turn(drift, kick, next);
            FftPairs++;
            drift = next;
        }
        if (timed)
            _bound.SetTime(startTime + (firstStep + steps) * Step);
        _stages.Leave(drift, _lastKick, psi);
        FftPairs++;
    }

    private static void ScaleFactors(LocalKick kick, in StepScale scale)
    {
        foreach (Factor factor in kick.Factors)
            factor.Scale(scale);
        foreach (LocalKick trial in kick.Surveys is [.., MeanDensitySurvey mean] ? mean.Trials : [])
            ScaleFactors(trial, scale);
    }

    private LocalKick NewKick(KickPart[] recipe, KickCoefficients coefficients, double stepFraction)
    {
        var kick = new LocalKick(recipe, coefficients, stepFraction);
        if (_bound.MeanField is not null && _frozen is null && !kick.IsIdentity)
            kick.Surveys = MeanDensitySurvey.For(_bound, recipe, coefficients, Compatibility.Order(_bound.Hamiltonian, _scheme));
        return kick;
    }

    private KickPart[] Recipe()
    {
        Hamiltonian hamiltonian = _bound.Hamiltonian;
        BoundTerms[] terms = _bound.Terms;
        if (KickRecipe.TabulatesApart(hamiltonian, _scheme, _options.ImaginaryTime))
            return KickRecipe.Apart(terms);
        if (_frozen is not null)
        {
            IEnumerable<BoundTerm> linear = terms[0].Terms.Where(bound => bound.Term.Has(Traits.Linear));
            terms = [new BoundTerms(linear.Append(_frozen.Term), terms[0].Space, hamiltonian.Levels)];
        }
        IReadOnlyList<Field> gradient = Compatibility.Gradient(hamiltonian, _scheme);
        var forces = new SquaredForce?[terms.Length];
        for (int region = 0; region < terms.Length && gradient.Count > 0; region++)
            forces[region] = new SquaredForce(hamiltonian, gradient, terms[region], _bound.Samplers[region]);

        // Only a kick without a closed form needs the order, which is slow to compute for a user's own scheme.
        int order = terms[0].Have(Traits.Linear) ? 0 : Compatibility.Order(hamiltonian, _scheme);
        return KickRecipe.For(terms, forces, order, damped: hamiltonian.Damping != 0);
    }

    private void Tabulate()
    {
        StepScale scale = Scale;
        for (int region = _bound.Terms.Length - 1; region >= 0; region--)
        {
            bool complete = true;
            for (int drifts = 1; drifts <= 2 * _kicks.Length; drifts++)
            {
                if (_stages.RegionAfter(drifts) == region)
                    complete &= _tables.Provide(_kicks[(drifts - 1) % _kicks.Length], region, everyStep: true, scale);
            }

            // Only kicks read the fields in the columns, so these can make room for the tables of the slabs.
            if (region > 0 && complete && _processorKicks.Length == 0)
            {
                _bound.Samplers[region].Release();
                _columnsReleased = true;
            }
        }
        _tables.Provide(_firstKick, 0, everyStep: false, scale);
        _tables.Provide(_lastKick, 0, everyStep: false, scale);
        foreach ((LocalKick kick, int region) in _processorKicks)
            _tables.Provide(kick, region, everyStep: false, scale);
    }
}

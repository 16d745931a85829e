using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Measures the errors of schemes on a problem. Making one refuses what cannot be done.</summary>
internal sealed class StudyVerb
{
    private readonly Problem _problem;
    private readonly StudyOptions _options;
    private readonly Remarks _remarks;
    private readonly PropagatorOptions _engine;
    private readonly double _duration;
    private readonly Scheme[] _schemes;
    private readonly Complex[] _initial;

    public StudyVerb(Problem problem, StudyOptions options)
    {
        _problem = problem;
        _options = options;
        _remarks = new Remarks(options);
        _engine = problem.ForAnalysis(options.Engine);
        _duration = problem.Time.End - problem.Time.Start;
        CheckOptions();
        _schemes = ChooseSchemes();

        // The initial, running and reference states, their difference, and one more while the reference converges.
        foreach (Scheme scheme in _schemes)
            _engine = problem.Check(_engine, states: 5, scheme);
        _remarks.NoteAll(problem.Notices);
        _initial = problem.NewInitial();
    }

    public ConvergenceResult Run()
    {
        (Scheme, long)[] plan = [.. _schemes.SelectMany(scheme => StepsOf(scheme).Order().Select(count => (scheme, Math.Max(1, count))))];
        StudyResult study = _remarks.Analyse(_problem, "study", _engine, analysis =>
            Study.Run(_problem.Hamiltonian, _initial, _duration, plan, analysis));
        foreach (string warning in study.Warnings)
            _remarks.Warn(new Finding(Causes.Of(warning), warning));
        if (study.ReferenceError > 1e-9 && study.Runs.Any(run => run.StateError < 5 * study.ReferenceError))
        {
            _remarks.Warn(new Finding(Causes.Step,
                $"The reference is sure only to {study.ReferenceError:0e0}, so state errors near or below that are not reliable."));
        }
        return new ConvergenceResult(_problem, _remarks, _schemes, study);
    }

    private void CheckOptions()
    {
        if (_options is { Steps: not null, FftPairs: not null })
            throw Location.OfOption("fft_pairs").Error("Give steps or FFT pairs, not both.");
        if (_options.Schemes is [])
            throw Location.OfOption("schemes").Error("The list is empty.");
        IReadOnlyList<long> counts = _options.Steps ?? _options.FftPairs ?? [1];
        string option = _options.Steps is null ? "fft_pairs" : "steps";
        if (counts is [] || counts.Any(count => count is < 1 or > TimeSettings.MaxSteps))
            throw Location.OfOption(option).Error($"Give counts from 1 to {TimeSettings.MaxSteps}.");
    }

    private IEnumerable<long> StepsOf(Scheme scheme)
    {
        double own = Math.Max(8, _problem.Time.StepsFor(scheme) ?? Math.Min(50 * Math.Abs(_duration), 1e6));
        return _options.Steps
            ?? _options.FftPairs?.Select(count => count / scheme.Stages)
            ?? Enumerable.Range(-3, 6).Select(k => (long)Math.ScaleB(own, k));
    }

    private Scheme[] ChooseSchemes()
    {
        bool swap = _problem.Scheme.IsSwapped;
        bool process = _problem.Scheme is { IsProcessed: true, GivenProcessor: null };
        Scheme Applied(Scheme scheme) => process ? Swapped(scheme).Processed() : Swapped(scheme);
        Scheme Swapped(Scheme scheme) => !swap ? scheme
            : scheme.UsesGradient ? throw _problem.Locate("time", "swap")
                .Error($"T and V cannot be swapped in {scheme}, which uses the force gradient.")
            : scheme.Swap();
        if (_options.AllSchemes)
            return [.. Scheme.All.Where(scheme => !(swap && scheme.UsesGradient)).Select(Applied).Where(CanRun)];
        return _options.Schemes is null ? [_problem.Scheme] : SchemeArgument.NamedApart(_options.Schemes.Select(Applied));
    }

    private bool CanRun(Scheme scheme)
    {
        try
        {
            Propagator.Check(_problem.Hamiltonian, scheme, _engine);
            return true;
        }
        catch (ArgumentException refusal)
        {
            _remarks.Note($"Leaving out {scheme}: {Wording.Cause(refusal)}");
            return false;
        }
    }
}

using HpcSplit.Analysis;
using HpcSplit.Terms;

namespace HpcSplit.Runs;

/// <summary>Analyses a problem's step. Each part is worked out on demand, so that the command can print it at once.</summary>
internal sealed class StabilityVerb
{
    private readonly Problem _problem;
    private readonly StabilityOptions _options;
    private readonly Remarks _remarks;
    private readonly PropagatorOptions _engine;
    private readonly long _steps;
    private readonly double _duration;
    private readonly Lazy<long?> _suggested;

    /// <summary>Refuses what cannot be analysed.</summary>
    public StabilityVerb(Problem problem, StabilityOptions options)
    {
        _problem = problem;
        _options = options;
        _remarks = new Remarks(options);
        _steps = problem.Time.Steps ?? throw problem.Locate("time", "tolerance")
            .Error("Stability belongs to one step size, but a tolerance leaves that open. Add --set time.steps=N.");
        _duration = problem.Time.End - problem.Time.Start;
        Hamiltonian hamiltonian = problem.Hamiltonian;
        if (StabilityProbe.Refusal(hamiltonian, problem.Scheme) is { } refusal)
        {
            string[] keys = hamiltonian.Has(Traits.Linear) ? ["potential"] : ["interaction", "nonlinear", "nonlocal"];
            string[] given = Array.FindAll(keys, key => problem.Root.Child("system")[key] is not null);
            throw given.Select(key => problem.Locate("system", key)).MaxBy(where => where.Line)!.Error(refusal);
        }

        // Lanczos keeps three states, and a second plan is about as large as two more.
        _engine = problem.Check(problem.ForAnalysis(options.Engine), states: StabilityProbe.IsUnitary(hamiltonian, problem.Scheme) ? 1 : 5);
        _remarks.NoteAll(problem.Notices);
        _suggested = new(() => Report.Stable ? _steps : Work("nearest stable steps", analysis =>
            Stability.SuggestSteps(hamiltonian, problem.Scheme, _duration, _steps, analysis, knownUnstable: true)));
    }

    public StabilityReport Report => field ??=
        Work("spectrum", analysis => Stability.Analyze(_problem.Hamiltonian, _problem.Scheme, _duration, _steps, analysis));

    public long? SuggestedSteps => _suggested.Value;

    /// <summary>A radius or a norm, by its distance from 1 where that is small.</summary>
    public static string NearOne(double value) => (value - 1) switch
    {
        > -1e-12 and < 1e-12 => "1",
        > -0.01 and < 0.01 => $"1 {(value < 1 ? '−' : '+')} {Math.Abs(value - 1):0.000e0}",
        _ => double.IsFinite(value) ? $"{value:G6}" : "beyond double precision",
    };

    public StabilityResult Run()
    {
        long? suggested = SuggestedSteps;
        int count = _options.Count ?? (_problem.StateLength <= 512 ? 101 : 21);
        IReadOnlyList<long> Around() => [.. Stability.Around(_steps, _options.Range / 100, count)];
        IReadOnlyList<StabilityReport> scan = !_options.Scan ? [] : Work("scan", analysis =>
            Stability.Scan(_problem.Hamiltonian, _problem.Scheme, _duration, Around(), analysis));
        if (!Report.Conclusive)
        {
            _remarks.Warn(new Finding(Causes.Step, "The estimate saw no growth, "
                + $"but cannot rule out a spectral radius of up to {NearOne(Report.RadiusBound)}, which would be unstable over this run."));
        }
        return new StabilityResult(_problem, _remarks, Report, suggested, scan);
    }

    private T Work<T>(string task, Func<AnalysisOptions, T> work) => _remarks.Analyse(_problem, task, _engine, work);
}

using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>Examines one problem and scheme at one step count at a time. Safe to share between threads.</summary>
internal sealed class StabilityProbe
{
    // What an estimate may spend, in stages times points: a few seconds.
    private const double Budget = 3e9;

    // One growing mode stands out from a spectrum of bounded ones within a few iterations.
    private const int Iterations = 8;

    private readonly Hamiltonian _hamiltonian;
    private readonly Scheme _scheme;
    private readonly double _duration;

    public StabilityProbe(Hamiltonian hamiltonian, Scheme scheme, double duration, PropagatorOptions engine)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        ArgumentNullException.ThrowIfNull(scheme);
        _hamiltonian = hamiltonian;

        // A processor runs once and not in every step, so the kernel alone decides what grows.
        _scheme = scheme.Kernel;
        _duration = duration;
        if (!double.IsNormal(duration))
            throw new ArgumentException($"The duration of the run must be finite and not 0, but it is {duration}.");
        if (Refusal(hamiltonian, scheme) is { } refusal)
            throw new ArgumentException(refusal);
        Propagator.Check(hamiltonian, scheme, engine);
    }

    private bool IsSmall =>
        _hamiltonian.Grid.Points <= Stability.ExactPoints && _hamiltonian.Levels * _hamiltonian.Grid.Points <= Stability.ExactValues;

    public static bool IsUnitary(Hamiltonian hamiltonian, Scheme scheme) => scheme.IsReal && hamiltonian.Has(Traits.Hermitian);

    /// <summary>Why no one linear step decides this problem's stability, or null if one does.</summary>
    public static string? Refusal(Hamiltonian hamiltonian, Scheme scheme)
    {
        if (hamiltonian.Lacking(Traits.Linear) is { } nonlinear)
        {
            return $"With {nonlinear} the step is not linear, so it has no spectrum. "
                + "Leave it out to analyse the linear part, or compare runs in a study.";
        }
        if (hamiltonian.DependsOnTime && !IsUnitary(hamiltonian, scheme))
        {
            return "The Hamiltonian depends on time, so every step is a different operator, and no one spectrum decides. "
                + "Analyse it frozen at some time, or compare runs in a study. "
                + "Without losses or gain, a real scheme such as rkn4 is always stable.";
        }
        return null;
    }

    /// <summary>Analyses the run with one step count.</summary>
    /// <param name="steps">The step count.</param>
    /// <param name="effort">The share of the budget that an estimate may spend.</param>
    /// <param name="options">Threads, progress and cancellation.</param>
    public StabilityReport Analyze(long steps, double effort, AnalysisOptions options)
    {
        var report =
            new StabilityReport { Steps = steps, Step = Step(steps), SpectralRadius = 1, SpectralNorm = 1, RadiusBound = 1, Exact = true };
        if (IsUnitary(_hamiltonian, _scheme))
            return report;
        using var propagator = new Propagator(_hamiltonian, _scheme, report.Step, options.Propagator);
        using var norms = new PowerNorm(propagator, options);
        double affordable = effort * Budget / ((double)propagator.StateLength * _scheme.Stages);
        double norm = norms.Of(1, IsSmall ? 2 * propagator.StateLength + 32 : (int)Math.Clamp(affordable / 32, Iterations, 512));
        if (IsSmall)
        {
            double exact = StepMatrix.SpectralRadius(propagator, options.Cancellation);
            return report with { SpectralRadius = exact, SpectralNorm = norm, RadiusBound = exact };
        }

        long longest = (long)Math.Clamp(affordable / (3 * Iterations), Math.Min(4, steps), steps);
        (double radius, double bound) = EstimateRadius(norms, norm, longest, options);
        return report with { SpectralRadius = radius, SpectralNorm = norm, RadiusBound = bound, Exact = false };
    }

    /// <summary>The verdict alone, as cheaply as it can be had.</summary>
    public bool IsStable(long steps, AnalysisOptions options)
    {
        double step = Step(steps);
        if (IsUnitary(_hamiltonian, _scheme))
            return true;
        using (var propagator = new Propagator(_hamiltonian, _scheme, step, options.Propagator))
        {
            if (NoiseGrows(propagator, steps, options))
                return false;
            if (IsSmall)
                return new StabilityReport
                {
                    Steps = steps,
                    SpectralRadius = StepMatrix.SpectralRadius(propagator, options.Cancellation),
                }.Stable;
        }
        return Analyze(steps, effort: 0.5, options).Stable;
    }

    // ln ‖Uᵏ‖ levels off if the run is bounded, and otherwise comes to rise with the slope ln(radius). k grows fourfold.
    private static (double Radius, double Bound) EstimateRadius(PowerNorm norms, double norm, long longest, AnalysisOptions options)
    {
        if (longest == 1 || !double.IsFinite(Math.Log(norm)))
            return (norm, norm);
        long power = 1;
        double log = Math.Log(norm);
        double rate = 0;
        for (int shift = 2 * (int)Math.Log(Math.Max(1, longest / 2.0), 4); shift >= 0 && double.IsFinite(log); shift -= 2)
        {
            long shorter = power;
            double earlier = log;
            power = longest >> shift;
            log = Math.Log(norms.Of(power, Iterations));
            bool rises = log > 2 * earlier || log > earlier + 1;
            if (log < 0)
                rate = log / power;
            else
                rate = rises ? Math.Min((log - earlier) / (power - shorter), log / power) : 0;
            options.Progress?.Report((double)power / longest);
            if (log > earlier + 8)
                break;
        }
        return (Math.Exp(rate), Math.Exp(log / power));
    }

    // Most unstable counts give themselves away in one run from noise, which costs much less than the analysis.
    private bool NoiseGrows(Propagator propagator, long steps, AnalysisOptions options)
    {
        Complex[] psi = PowerNorm.Noise(propagator.StateLength);
        double stages = IsSmall ? psi.Length * psi.Length / 4 : Budget / 8 / psi.Length;
        long piece = Math.Min(steps, (long)stages / _scheme.Stages) / 16;
        double least = double.PositiveInfinity;
        for (int k = 0; k < 16; k++)
        {
            options.Advance(propagator, psi, piece);
            double square = PowerNorm.Dot(psi, psi);
            least = Math.Min(least, square);
            if (!(square < 1e4 * least))
                return true;
        }
        return false;
    }

    private double Step(long steps) =>
        steps > 0 ? _duration / steps : throw new ArgumentException($"A run needs at least one step, not {steps}.");
}

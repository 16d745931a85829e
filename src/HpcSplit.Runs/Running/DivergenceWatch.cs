using HpcSplit.Analysis;
using HpcSplit.Terms;

namespace HpcSplit.Runs;

/// <summary>Tells a run that blows up from one whose norm or energy is meant to change, and says why it probably did.</summary>
internal sealed class DivergenceWatch(Problem problem, RunSummary summary, RunFolder folder, Baseline baseline, Action<string> warn)
{
    /// <summary>The bounded errors of a usable step are far below these factors, and growth passes them soon.</summary>
    private const double NormFactor = 2, EnergyFactor = 10;

    /// <summary>Errors above this share of their scale deserve a warning.</summary>
    private const double Coarse = 0.01;

    /// <summary>Under a real scheme the norm rises only where the step does not resolve the absorber, so far less is a sign.</summary>
    private const double Rise = 1e-4;

    /// <summary>The squares of a state that is absorbed beyond this come near underflow.</summary>
    private const double Vanished = 1e-100;

    private const string AbsorberRemedy = "Take more steps, limit the absorber with min(…), or use a scheme with no negative b, "
        + "such as strang or sc4r.";

    private double _lastGoodTime = summary.Time;

    public Baseline Baseline { get; private set; } = baseline;

    /// <summary>Null until the run diverges.</summary>
    public string? Message { get; private set; }

    private string Remedy =>
        $"'hpcsplit stability{(folder.Path == "" ? "" : $" {folder.Problem}")}' finds a number of steps that stays bounded";

    /// <summary>A gain is a source of probability, and so is an absorber backwards in time.</summary>
    private bool HasSource => !summary.ConservesNorm && (summary.Step <= 0 || !problem.Hamiltonian.Has(Traits.Passive));

    private double AllowedRise =>
        (problem.Scheme.IsReal ? Rise : Coarse) + SingleRounding.After(summary.FftPairs, problem.Grid, problem.Precision);

    public void Check(Measurement now, double time, long step)
    {
        if (Symptom(now) is { } symptom)
            Message = $"The run diverged between t = {_lastGoodTime:G6} and t = {time:G6} (step {step} of {summary.Steps}): "
                + $"{symptom}. {Cause()}";
        else if (now.Norm < Baseline.LowestNorm)
            Baseline = Baseline with { LowestNorm = Math.Max(now.Norm, Vanished * Baseline.Norm) };
        else if (!summary.ConservesNorm && !HasSource && now.Norm > (1 + AllowedRise) * Baseline.LowestNorm)
            warn($"The norm has risen, which an absorber cannot cause, so the step is too large to trust the result. {AbsorberRemedy}");
        _lastGoodTime = time;
    }

    /// <summary>A warning for a run that got to its end with large errors; otherwise null.</summary>
    public string? Doubt()
    {
        bool normIsOff = summary.ConservesNorm && summary.MaxNormError > Coarse * Baseline.Norm;
        bool energyIsOff = summary.ConservesEnergy && summary.MaxEnergyError > Coarse * Baseline.EnergyScale;
        string? error = normIsOff ? $"The norm error reached {summary.MaxNormError:0.0e0}"
            : energyIsOff ? $"The energy error reached {summary.MaxEnergyError:0.0e0}"
            : null;
        return error is null
            ? null
            : $"{error}, so the step is too large to trust the result. Take more steps{(problem.Scheme.IsReal ? "" : $"; {Remedy}")}.";
    }

    private string? Symptom(Measurement now)
    {
        if (!double.IsFinite(now.Norm) || !double.IsFinite(now.Energy))
            return "the state overflowed";

        double reference = summary.ConservesNorm ? Baseline.Norm : Baseline.LowestNorm;
        if (now.Norm > NormFactor * reference && !HasSource)
            return $"the norm grew from {reference:G3} to {now.Norm:G3}";
        if (summary.ConservesNorm && now.Norm < reference / NormFactor)
            return $"the norm fell from {reference:G3} to {now.Norm:G3} with no absorber";

        // A linear unitary step may be inaccurate, but nothing can grow under it.
        bool canGrow = !problem.Scheme.IsReal || !problem.Hamiltonian.Has(Traits.Linear);
        double error = Math.Abs(now.Energy - Baseline.Energy);
        return canGrow && summary.ConservesEnergy && error > EnergyFactor * Baseline.EnergyScale
            && error > (Math.Abs(now.Kinetic) + Math.Abs(now.Potential)) / 2
            ? $"the energy went from {Baseline.Energy:G3} to {now.Energy:G3}"
            : null;
    }

    private string Cause()
    {
        Scheme scheme = problem.Scheme;
        if (!problem.Hamiltonian.Has(Traits.Passive))
            return "Nothing limits the growth under a gain. Lower it, add an absorber, or end the run sooner.";
        if (!scheme.IsReal)
        {
            string what = scheme.HasComplexA ? "the highest momenta or the extremes of the potential" : "some states";
            return $"The scheme {scheme.Name} has complex coefficients, so it is not unitary, "
                + $"and a step of {summary.Step:G6} probably amplifies {what}. "
                + $"{Remedy}, and a real scheme such as rkn4 always does.";
        }
        if (!summary.ConservesNorm && scheme.B.Any(b => b.Real < 0))
            return $"The scheme {scheme.Name} has negative coefficients b, under which a strong absorber amplifies. {AbsorberRemedy}";
        return !problem.Hamiltonian.Has(Traits.Linear)
            ? "With the nonlinear term, a step above π over the grid's highest kinetic energy is unstable, "
                + "and an attractive gas can collapse. "
                + "Take more steps; 'hpcsplit stability' covers linear problems."
            : $"The scheme {scheme.Name} is unitary, so a huge potential is the likely cause. Take more steps or set a cutoff; {Remedy}.";
    }
}

using HpcSplit.Integration;
using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>
/// First converges a reference state with a sixth-order scheme, then brackets the fewest steps whose final state is close
/// enough to it. Orders only suggest the next trial: every count that is accepted has been run and compared.
/// </summary>
internal sealed class StepSearch(TrialRuns trials, Scheme scheme, double tolerance, long multiple)
{
    private const long MaxSteps = 1L << 34;

    /// <summary>The part of the tolerance that the reference's own error may take.</summary>
    private const double ReferenceShare = 0.25;

    /// <summary>The search ends when the counts that fail and pass are within this factor.</summary>
    private const double Bracket = 1.25;

    /// <summary>Rounding adds between these errors for each FFT pair, relative to the norm.</summary>
    private const double LeastRounding = 2e-18, MostRounding = 1e-15;

    /// <summary>Coarser references could all step over a short pulse, and agree.</summary>
    private const long LeastDrivenSteps = 1000, LeastStaticSteps = 20;

    private double Bound => tolerance * (trials.Norm > 0 ? Math.Min(1, trials.Norm) : 1);

    public StepChoice Run()
    {
        (double uncertainty, string? obstacle) = ConvergeReference();
        return obstacle is null ? Search(uncertainty) : OutOfReach(obstacle, uncertainty);
    }

    private static double ObservedOrder(Trial coarse, Trial fine) =>
        Math.Log(coarse.Error / fine.Error) / Math.Log((double)fine.Steps / coarse.Steps);

    /// <summary>Leaves the reference as the kept state, and bounds its error.</summary>
    private (double Uncertainty, string? Obstacle) ConvergeReference()
    {
        Hamiltonian hamiltonian = trials.Hamiltonian;
        Scheme reference = Compatibility.Order(hamiltonian, Scheme.Rkn6) < 6 ? Scheme.Bm6 : Scheme.Rkn6;
        long leastSteps = hamiltonian.DependsOnTime ? LeastDrivenSteps : LeastStaticSteps;
        leastSteps = (long)Math.Clamp(4 * trials.ShortestSpans, leastSteps, MaxSteps);
        if (leastSteps == MaxSteps)
            return (double.PositiveInfinity, "equal steps cannot resolve its shortest pulse");
        double before = double.PositiveInfinity, least = double.PositiveInfinity;
        trials.Run(reference, leastSteps / 4);
        trials.Keep();

        // Counts of 2n + 1 share no times with the one before, so a periodic drive cannot fool both alike.
        for (long steps = leastSteps / 2 + 1, stalls = 0; steps <= MaxSteps; steps = 2 * steps + 1)
        {
            double change = trials.Run(reference, steps), gain = before / change;
            trials.Keep();
            bool atRounding = change <= Rounding(MostRounding, reference, steps);

            // The changes still to come are summed at the observed rate. A fall beyond the scheme's order is luck, and is not believed.
            double uncertainty = atRounding && !(gain > 2) ? change
                : gain > 1 ? Math.Max(change, before / (2 << reference.Order)) * Math.Max(1, 1 / (gain - 1))
                : double.PositiveInfinity;
            uncertainty = Math.Max(uncertainty, Rounding(LeastRounding, reference, steps));
            if (uncertainty <= ReferenceShare * Bound && uncertainty <= 0.01 * trials.Norm)
                return (uncertainty, null);
            if (atRounding && !(gain > 2))
                return (uncertainty, uncertainty < Bound / 2 ? null : "rounding errors are larger");

            stalls = change < least / 1.2 || steps < trials.FastestPhase ? 0 : stalls + 1;
            (before, least) = (change, Math.Min(least, change));
            if (stalls == 5)
                return (least, "smaller steps no longer help, as when unstable or chaotic motion amplifies rounding errors");
        }
        return (least, $"it needs more than {MaxSteps} steps");
    }

    private StepChoice Search(double uncertainty)
    {
        double target = Bound - uncertainty, least = double.PositiveInfinity;
        Trial failed = new(0, double.PositiveInfinity), latest = Try(1);
        for (int stalls = 0; latest.Error > target;)
        {
            double order = ObservedOrder(failed, latest);
            bool converging = failed.Error < 0.1 * trials.Norm && order > 0.5;
            double factor = converging ? Math.Pow(latest.Error / (0.9 * target), 1 / Math.Max(order, scheme.Order)) : 2;
            stalls = latest.Error < least ? 0 : stalls + 1;
            least = Math.Min(least, latest.Error);

            // Only a steady order is trusted to foretell that the run would be hopeless.
            double needed = latest.Steps * (converging && Math.Abs(order - scheme.Order) < 0.1 ? factor : 1);
            if (Rounding(LeastRounding, scheme, needed) > Bound
                || (stalls >= 2 && latest.Error <= Rounding(MostRounding, scheme, latest.Steps)))
                return OutOfReach($"{scheme.Name} needs so many steps that rounding errors are larger", least + uncertainty);
            if (needed > MaxSteps)
                return OutOfReach($"{scheme.Name} needs more than {MaxSteps} steps", least + uncertainty);
            (failed, latest) = (latest, Try(latest.Steps * Math.Clamp(factor, 1.1, 8)));
        }

        Trial passed = latest;
        while (passed.Steps > Bracket * failed.Steps && passed.Steps > failed.Steps + multiple && passed.Error < 0.85 * target)
        {
            double fraction = Math.Log(failed.Error / (0.9 * target)) / Math.Log(failed.Error / passed.Error);
            double share = double.IsNaN(fraction) ? 0.5 : Math.Clamp(fraction, 0.25, 0.75);
            double steps = failed.Steps * Math.Pow((double)passed.Steps / failed.Steps, share);
            latest = Try(Math.Min(steps, passed.Steps - multiple));
            (failed, passed) = latest.Error <= target ? (failed, latest) : (latest, passed);
        }
        double error = passed.Error + uncertainty;
        return new(passed.Steps, error, trials.FftPairs,
            Invariant($"The tolerance {tolerance:0.##e0} takes {passed.Steps} step{(passed.Steps == 1 ? "" : "s")} of {scheme.Name}, with an estimated error of {error:0.0e0}."));
    }

    private Trial Try(double atLeast)
    {
        long steps = (long)Math.Ceiling(atLeast / multiple) * multiple;
        return new(steps, trials.Run(scheme, steps));
    }

    /// <summary>Even one step has the rounding errors of some tens of operations.</summary>
    private double Rounding(double perPair, Scheme of, double steps) => perPair * (50 + steps * of.Stages) * trials.Norm;

    private StepChoice OutOfReach(string cause, double least) => new(0, least, trials.FftPairs,
        Invariant($"The tolerance {tolerance:0.##e0} is out of reach: {cause}. ")
            + (double.IsFinite(least) ? Invariant($"The least error seen was {least:0.0e0}. ") : "")
            + (cause.StartsWith(scheme.Name, StringComparison.Ordinal) && scheme.Order < 6
                ? "Raise the tolerance, or use a scheme of higher order such as rkn6."
                : "Raise the tolerance, or shorten the run."));

    private readonly record struct Trial(long Steps, double Error);
}

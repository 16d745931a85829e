using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>The largest errors in norm and energy within each of the equal windows of a run, up to where it blew up.</summary>
internal sealed record ErrorHistory(List<double> Times, List<double> NormErrors, List<double> EnergyErrors)
{
    private const double Overflow = 1e150;

    /// <summary>The time of the first sample at which the norm had doubled, if there was one.</summary>
    public double? DivergedAt { get; private set; }

    /// <summary>Whether the equation itself can raise the norm. Backwards in time an absorber does.</summary>
    public static bool CanAmplify(Hamiltonian hamiltonian, double step) => !hamiltonian.Has(step < 0 ? Traits.Hermitian : Traits.Passive);

    /// <summary>
    /// Advances the state, measuring it at evenly spaced steps, until the end or until the norm has grown by
    /// <paramref name="stopAt"/>.
    /// </summary>
    public static ErrorHistory Record(Propagator propagator, Complex[] psi, long steps, long samples,
        AnalysisOptions options, int windows = 1, double stopAt = 2)
    {
        var history = new ErrorHistory([], [], []);
        (double norm0, double energy0) = propagator.Measure(psi);
        samples = Math.Min(samples, steps);

        // Where the true norm can grow, only overflow shows divergence.
        if (CanAmplify(propagator.Hamiltonian, propagator.Step))
            stopAt = Overflow;
        double divergesAt = stopAt == Overflow ? Overflow : 2;
        for (long sample = 1, done = 0; sample <= samples; sample++)
        {
            long next = (long)((Int128)sample * steps / samples);
            options.Advance(propagator, psi, next - done);
            done = next;
            (double norm, double energy) = propagator.Measure(psi);
            if (history.Times.Count * samples <= (sample - 1) * windows)
            {
                history.Times.Add(0);
                history.NormErrors.Add(0);
                history.EnergyErrors.Add(0);
            }
            history.Times[^1] = propagator.Time;
            history.NormErrors[^1] = Math.Max(history.NormErrors[^1], Math.Abs(norm - norm0));
            history.EnergyErrors[^1] = Math.Max(history.EnergyErrors[^1], Math.Abs(energy - energy0));
            if (!(norm <= divergesAt * norm0))
                history.DivergedAt ??= propagator.Time;
            if (!(norm <= stopAt * norm0))
                break;
            if (sample % 64 == 0)
                options.Progress?.Report((double)sample / samples);
        }
        return history;
    }
}

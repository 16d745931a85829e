using System.Collections.Concurrent;
using System.Diagnostics;
using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>Measures error against step, FFT pairs and time.</summary>
/// <remarks>Calls may overlap, and each evaluates the Hamiltonian's fields from several threads at once.</remarks>
public static class Study
{
    /// <summary>Norm and energy are measured after every step, or at this many evenly spaced steps of a longer run.</summary>
    private const int MaxSamples = 20_000;

    // One interruption can be most of a short run's time, so such runs are timed several times.
    private const int Timings = 3;
    private const double ShortRunSeconds = 0.05;

    /// <summary>
    /// Runs each scheme with each step count from <paramref name="initial"/> over <paramref name="duration"/>, on all threads.
    /// The initial state is neither changed nor normalised.
    /// </summary>
    /// <exception cref="ArgumentException">A scheme cannot run this problem. Nothing has run by then.</exception>
    public static StudyResult Run(
        Hamiltonian hamiltonian, ReadOnlySpan<Complex> initial, double duration, IReadOnlyList<Scheme> schemes,
        IReadOnlyList<long> steps, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(schemes);
        ArgumentNullException.ThrowIfNull(steps);
        return Run(hamiltonian, initial.ToArray(), duration,
            [.. schemes.SelectMany(scheme => steps.Order().Select(count => (scheme, count)))], options ?? new());
    }

    internal static StudyResult Run(Hamiltonian hamiltonian, Complex[] initial, double duration,
        IEnumerable<(Scheme Scheme, long Steps)> plan, AnalysisOptions options)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        (Scheme Scheme, long Steps)[] jobs = [.. plan.Distinct()];
        if (jobs.Length == 0 || jobs.Any(job => job.Steps < 1))
            throw new ArgumentException("A study needs at least one scheme and one step count, and every count must be positive.");
        if (!double.IsNormal(duration))
            throw new ArgumentException($"The duration of a study must be finite and not 0, but it is {duration}.");
        Grid grid = hamiltonian.Grid;
        if (initial.Length != hamiltonian.Levels * grid.Points)
            throw new ArgumentException(
                $"The initial state has {initial.Length} values, but the problem needs {hamiltonian.Levels * grid.Points}.");
        double norm = grid.Norm(initial);
        if (!double.IsNormal(norm))
            throw new ArgumentException($"The initial state has the norm {norm}.");
        foreach ((Scheme scheme, _) in jobs)
            Propagator.Check(hamiltonian, scheme, options.Propagator);

        static double Cost((Scheme Scheme, long Steps) job) => (double)job.Scheme.Stages * job.Steps;
        ReferenceState reference = ReferenceState.Of(hamiltonian, initial, duration, jobs.Max(Cost), options.Part(0, 0.3));
        ConcurrentDictionary<string, bool> warnings = [];
        double energyScale = 0;
        StudyRun[] runs = options.Part(0.3, 1).Map(jobs, grid.Points, Cost, (job, each) =>
        {
            using var propagator = new Propagator(hamiltonian, job.Scheme, duration / job.Steps, each.Propagator);
            foreach (string warning in propagator.Warnings)
                warnings[warning] = true;
            Measurement start = propagator.Measure(initial);
            energyScale = Math.Abs(start.Kinetic) + Math.Abs(start.Potential);
            return Measure(propagator, initial, job.Steps, reference, each);
        });

        for (int k = 1; k < runs.Length; k++)
        {
            StudyRun coarse = runs[k - 1];
            StudyRun fine = runs[k];
            if (coarse.Scheme != fine.Scheme)
                continue;

            // Rounding adds to the energy error, but is nearly orthogonal to the state's, which can therefore come closer to it.
            double rounding = 1e-14 + 1e-15 * Cost(jobs[k]);
            double ratio = (double)fine.Steps / coarse.Steps;
            runs[k] = fine with
            {
                StateOrder = Slope(coarse.StateError, fine.StateError, ratio, rounding / 3 * norm + 5 * reference.Error, 0.5 * norm),
                EnergyOrder = Slope(coarse.MaxEnergyError, fine.MaxEnergyError, ratio, rounding * energyScale, energyScale),
            };
        }
        return new StudyResult
        {
            Runs = runs,
            Reference = reference.Method,
            ReferenceError = reference.Error,
            Warnings = [.. warnings.Keys.Order()],
        };
    }

    private static StudyRun Measure(Propagator propagator, Complex[] initial, long steps, ReferenceState reference, AnalysisOptions options)
    {
        Hamiltonian hamiltonian = propagator.Hamiltonian;
        var run = new StudyRun(propagator.Scheme) { Steps = steps, Step = propagator.Step };
        Complex[] psi = [.. initial];
        ErrorHistory history = ErrorHistory.Record(propagator, psi, steps, MaxSamples, options.Part(0, 0.6));
        if (history.DivergedAt is not null)
            return run with { DivergedAt = history.DivergedAt };

        // Samples cost transforms and time of their own, so the cost comes from a second run without them.
        double seconds = double.PositiveInfinity;
        long pairs = 0;
        for (int timing = 0; timing < Timings && (timing == 0 || seconds < ShortRunSeconds); timing++)
        {
            initial.CopyTo(psi, 0);
            propagator.StepIndex = 0;
            long before = propagator.FftPairs;
            long start = Stopwatch.GetTimestamp();
            options.Advance(propagator, psi, steps);
            seconds = Math.Min(seconds, Stopwatch.GetElapsedTime(start).TotalSeconds);
            pairs = propagator.FftPairs - before;
        }
        return run with
        {
            Seconds = seconds,
            FftPairs = pairs,
            MaxEnergyError = hamiltonian.ConservesEnergy() ? history.EnergyErrors[0] : null,
            MaxNormError = hamiltonian.Has(Traits.Hermitian) ? history.NormErrors[0] : null,
            StateError = ReferenceState.Distance(hamiltonian.Grid, psi, reference.State),
        };
    }

    private static double? Slope(double? coarse, double? fine, double ratio, double floor, double ceiling) =>
        coarse > floor && fine > floor && coarse < ceiling && fine < ceiling ? Math.Log(coarse.Value / fine.Value, ratio) : null;
}

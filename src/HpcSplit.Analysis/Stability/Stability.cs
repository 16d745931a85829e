namespace HpcSplit.Analysis;

/// <summary>
/// Predicts whether a run blows up. A step with complex coefficients is not unitary, and its eigenvalues leave the unit
/// circle at some step sizes. Every method throws <see cref="ArgumentException"/> for a problem that has no one linear step.
/// </summary>
/// <remarks>
/// The analysis is exact up to 1024 grid points and 2048 values of the state, and an estimate beyond. Calls may overlap,
/// and each evaluates the Hamiltonian's fields from several threads at once.
/// </remarks>
public static class Stability
{
    /// <summary>The most grid points for which the analysis is exact.</summary>
    internal const int ExactPoints = 1024;

    /// <summary>The same for the values of a state, which are the levels times the points.</summary>
    internal const int ExactValues = 2048;

    /// <summary>
    /// Analyses a run of <paramref name="steps"/> equal steps over <paramref name="duration"/>, which is negative if it
    /// runs backwards.
    /// </summary>
    public static StabilityReport Analyze(Hamiltonian hamiltonian, Scheme scheme, double duration, long steps,
        AnalysisOptions? options = null) =>
        Scan(hamiltonian, scheme, duration, [steps], options)[0];

    /// <summary>Analyses the same run with each of the step counts, on all threads.</summary>
    public static IReadOnlyList<StabilityReport> Scan(Hamiltonian hamiltonian, Scheme scheme, double duration,
        IReadOnlyList<long> steps, AnalysisOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(steps);
        options ??= new();
        var probe = new StabilityProbe(hamiltonian, scheme, duration, options.Propagator);

        // A long scan of estimates shares the effort of a few.
        return options.Map(steps, hamiltonian.Grid.Points, _ => 1,
            (count, each) => probe.Analyze(count, Math.Min(1, 8.0 / steps.Count), each));
    }

    /// <summary>
    /// The stable step count nearest to <paramref name="steps"/>, which may be that count itself, or null if none is found
    /// up to 64 times as many. The closest counts are tried one by one, and the rest at growing distances.
    /// </summary>
    public static long? NearestStableSteps(Hamiltonian hamiltonian, Scheme scheme, double duration,
        long steps, AnalysisOptions? options = null) =>
        SuggestSteps(hamiltonian, scheme, duration, steps, options ?? new(), knownUnstable: false);

    /// <summary>The step counts of evenly spaced step sizes within a fraction of the given count's, without repeats.</summary>
    internal static long[] Around(long steps, double fraction, int count) =>
        [.. Enumerable.Range(0, count).Select(k => Math.Max(1, (long)Math.Round(steps / (1 + fraction * (2.0 * k / (count - 1) - 1)))))
            .Distinct()];

    internal static long? SuggestSteps(Hamiltonian hamiltonian, Scheme scheme, double duration, long steps,
        AnalysisOptions options, bool knownUnstable)
    {
        var probe = new StabilityProbe(hamiltonian, scheme, duration, options.Propagator);
        if (!knownUnstable && probe.IsStable(steps, options))
            return steps;

        // Each trial costs the cube of the size, so larger problems take longer strides.
        long size = hamiltonian.Levels * hamiltonian.Grid.Points;
        (int oneByOne, double stride, int halvings) = size <= 256 ? (64, 1.25, 8) : size <= 512 ? (8, 2.0, 5) : (1, 4.0, 3);
        List<long> offsets = [];
        for (double offset = 1; offset < 63.0 * steps && offset < long.MaxValue / 2 - steps;
            offset = offset < oneByOne ? offset + 1 : Math.Ceiling(offset * stride))
            offsets.AddRange(offset <= steps / 10 ? [(long)offset, -(long)offset] : [(long)offset]);

        long points = hamiltonian.Grid.Points;
        for (int tried = 0, batch = options.Workers(points); tried < offsets.Count; tried += batch)
        {
            List<long> trial = offsets[tried..Math.Min(tried + batch, offsets.Count)];
            AnalysisOptions part = options.Part((double)tried / offsets.Count, (double)(tried + trial.Count) / offsets.Count);
            int found = Array.IndexOf(part.Map(trial, points, _ => 1, (offset, each) => probe.IsStable(steps + offset, each)), true);
            if (found < 0)
                continue;
            long stable = trial[found], unstable = offsets[..(tried + found)].LastOrDefault(offset => offset > 0 == stable > 0);
            for (; halvings > 0 && Math.Abs(stable - unstable) > 1; halvings--)
            {
                long middle = (stable + unstable) / 2;
                if (probe.IsStable(steps + middle, options with { Progress = null }))
                    stable = middle;
                else
                    unstable = middle;
            }
            return steps + stable;
        }
        return null;
    }
}

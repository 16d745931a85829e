namespace HpcSplit.Integration;

/// <summary>Which schemes and options suit which Hamiltonians.</summary>
internal static class Compatibility
{
    /// <summary>Throws where the answer would be wrong.</summary>
    public static void Check(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        CheckOptions(hamiltonian.Grid, options);
        bool complexA = scheme.A.Any(a => a.Imaginary != 0), complexB = scheme.B.Any(b => b.Imaginary != 0);
        string it = $"The scheme {scheme.Name}";
        if (options.ImaginaryTime)
        {
            if (scheme.A.Concat(scheme.B).Any(weight => weight.Real < 0))
                throw new ArgumentException($"{it} has coefficients with negative real parts, which amplify the highest energies without bound in imaginary time. Use bccm4, bccm6 or strang.");
            if (hamiltonian.DependsOnTime || hamiltonian.Absorber is not null)
                throw new ArgumentException("Imaginary time needs a potential that does not depend on t, and no absorber.");
        }
        else if (hamiltonian.Interaction != 0 && (complexA || complexB))
        {
            throw new ArgumentException($"{it} has complex coefficients, and the interaction term |ψ|² has no flow in complex time. Use rkn4 or rkn6.");
        }
        if (hamiltonian.DependsOnTime && complexA)
            throw new ArgumentException($"{it} has complex kinetic coefficients a, so it would need the potential at complex times. Use sc4r or rkn4.");

        if (!UsesForces(scheme))
            return;
        if (hamiltonian.Levels == 2 || hamiltonian.Interaction != 0)
        {
            string cause = hamiltonian.Levels == 2 ? "two levels" : "the interaction term";
            throw new ArgumentException($"{it} uses the force of a scalar potential, which is wrong for {cause}. Use {(options.ImaginaryTime ? "bccm4" : "rkn4")}.");
        }
        _ = Gradient(hamiltonian, scheme);
    }

    /// <summary>Where the answer converges, but not as the user may expect.</summary>
    public static IReadOnlyList<string> Warnings(Hamiltonian hamiltonian, Scheme scheme, double step)
    {
        List<string> warnings = [];
        bool absorbs = hamiltonian.Absorber is not null;
        string? cause = hamiltonian.Levels == 2 ? "two levels" : absorbs && hamiltonian.Interaction != 0 ? "both an absorber and the interaction term" : null;
        if (cause is not null && scheme.GeneralOrder < scheme.Order)
            warnings.Add($"With {cause}, {scheme.Name} has order {scheme.GeneralOrder}, not {scheme.Order}. bm6 keeps order 6.");
        if (absorbs && UsesForces(scheme))
            warnings.Add($"{scheme.Name} leaves out the gradient of the absorber, so it has order 2 where the state meets it. rkn4 keeps order 4.");
        if (absorbs && step < 0)
            warnings.Add("Backwards in time the absorber amplifies the state, and its rounding errors with it.");
        return warnings.AsReadOnly();
    }

    /// <summary>∂V/∂x along each axis, or nothing if the scheme needs none.</summary>
    public static IReadOnlyList<Field> Gradient(Hamiltonian hamiltonian, Scheme scheme) => !UsesForces(scheme) ? []
        : hamiltonian.Gradient ?? [.. Enumerable.Range(0, hamiltonian.Grid.Rank).Select(axis => hamiltonian.Potential[0].Derivative(axis)
            ?? throw new ArgumentException($"The scheme {scheme.Name} needs the gradient of the potential. Give the potential as a formula, give its gradient, or use rkn4."))];

    private static bool UsesForces(Scheme scheme) => scheme.C.Any(c => c != Complex.Zero);

    private static void CheckOptions(Grid grid, PropagatorOptions options)
    {
        if (!Enum.IsDefined(options.Backend))
            throw new ArgumentException($"There is no back end {options.Backend}.");
        if (options.Threads < 1)
            throw new ArgumentException($"The number of threads must be at least 1, not {options.Threads}.");
        if (!double.IsFinite(options.StartTime))
            throw new ArgumentException($"The start time must be finite, not {options.StartTime}.");
        if (options.TableBudget < 0)
            throw new ArgumentException($"The table budget cannot be negative, but is {options.TableBudget}.");
        if (options.FftwPlanningLimit < TimeSpan.Zero)
            throw new ArgumentException("FFTW's planning limit cannot be negative.");
        ArgumentNullException.ThrowIfNull(options.Observables);
        foreach (Observable observable in options.Observables)
        {
            ArgumentNullException.ThrowIfNull(observable);
            observable.Field.Check(grid);
        }
        if (options.Decomposition is not null && (grid.Rank == 1 || options.Backend == Backend.Fftw))
            throw new ArgumentException("A distributed grid needs two or more axes, and the fused back end.");
    }
}

using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Schemes;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Which schemes and options suit which Hamiltonians, decided from the traits alone.</summary>
internal static class Compatibility
{
    // What the squared force of a force-gradient scheme is derived for.
    private const Traits Newtonian = Traits.Linear | Traits.Scalar | Traits.Massive;

    /// <summary>Throws where the answer would be wrong.</summary>
    public static void Check(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        CheckOptions(hamiltonian, options);
        CheckBoundaries(hamiltonian);
        if (Refusal(hamiltonian, scheme, options.ImaginaryTime) is { } reason)
            throw new ArgumentException(reason);
    }

    /// <summary>Why the scheme would give a wrong answer, with one that works; or null.</summary>
    public static string? Refusal(Hamiltonian hamiltonian, Scheme scheme, bool imaginaryTime = false)
    {
        string it = $"The scheme {scheme.Name}";
        bool complexWeights = scheme.HasComplexA || scheme.B.Any(b => b.Imaginary != 0);
        if (imaginaryTime && scheme.HasNegativeRealPart)
        {
            return $"{it} has coefficients with negative real parts, which amplify the highest energies without bound in "
                + "imaginary time. Use bccm4, bccm6 or strang.";
        }
        if (imaginaryTime && !hamiltonian.Has(Traits.Static | Traits.Hermitian))
            return "Imaginary time needs a potential that does not depend on t, and no absorber, gain or damping.";
        if (!imaginaryTime && complexWeights && hamiltonian.Lacking(Traits.Linear) is { } nonlinear)
            return $"{it} has complex coefficients, and {nonlinear}, a function of |ψ|², has no flow in complex time. Use rkn4 or rkn6.";
        if (hamiltonian.DependsOnTime && scheme.HasComplexA)
            return $"{it} has complex kinetic coefficients a, so it would need the potential at complex times. Use sc4r or rkn4.";
        if ((imaginaryTime || scheme.HasComplexA || hamiltonian.Damping != 0) && Drifts.TurnsDispersion(hamiltonian))
        {
            return "A rotating frame turns this dispersion, which has no meaning through a complex angle. Use real time and rkn4, "
                + "without damping; or masses; or a dispersion in px^2 + py^2 without adjustable parameters.";
        }
        if (scheme.IsProcessed && ProcessingRefusal(hamiltonian, scheme, imaginaryTime) is { } cause)
            return $"{it} has a processor, {cause}. Use a scheme without one.";
        if (!scheme.UsesGradient)
            return null;
        if (hamiltonian.Lacking(Newtonian) is { } other)
            return $"{it} uses the force of a scalar potential, which is wrong for {other}. Use {(imaginaryTime ? "bccm4" : "rkn4")}.";
        if (Slopes(hamiltonian) is null)
            return $"{it} needs the gradient of the potential. Give the potential as a formula, give its gradient, or use rkn4.";
        return null;
    }

    /// <summary>The order that a scheme keeps on a Hamiltonian.</summary>
    public static int Order(Hamiltonian hamiltonian, Scheme scheme)
    {
        if (scheme.UsesGradient && hamiltonian.LocalTerms.Any(term => !term.Has(Traits.Hermitian)))
            return Math.Min(2, scheme.Order);
        if (DampsMeanField(hamiltonian))
            return Math.Min(MeanDensitySurvey.DampedOrder, scheme.Order);
        if (SpoilerOfOrder(hamiltonian) is null)
            return scheme.Order;
        return hamiltonian.Has(Traits.Linear) ? scheme.GeneralOrder : Math.Min(scheme.GeneralOrder, KickRecipe.HighestOrder);
    }

    /// <summary>Where the answer converges, but not as the user may expect.</summary>
    public static IReadOnlyList<string> Warnings(Hamiltonian hamiltonian, Scheme scheme, double step)
    {
        List<string> warnings = [];
        if (DampsMeanField(hamiltonian) && Order(hamiltonian, scheme) < scheme.Order)
        {
            warnings.Add($"With both damping and {hamiltonian.Lacking(Traits.Pointwise)}, every scheme has order "
                + $"{MeanDensitySurvey.DampedOrder}. The error of that order is in proportion to the damping.");
        }
        else if (SpoilerOfOrder(hamiltonian) is { } cause && Order(hamiltonian, scheme) < scheme.Order)
            warnings.Add($"With {cause}, {scheme.Name} has order {Order(hamiltonian, scheme)}, not {scheme.Order}. bm6 keeps order 6.");
        if (scheme.UsesGradient && hamiltonian.LocalTerms.FirstOrDefault(term => !term.Has(Traits.Hermitian)) is { } loss)
        {
            warnings.Add($"{scheme.Name} leaves out the gradient of {loss.Name}, so it has order 2 where the state meets it. "
                + "rkn4 keeps order 4.");
        }
        if (scheme.IsProcessed && Drives(hamiltonian).Any(TimeLandmarks.IsOpaque))
            warnings.Add(
                $"The processor of {scheme.Name} reads the drive about a step before and after the run, where it must go on smoothly.");
        if (step < 0 && hamiltonian.Lacking(Traits.Hermitian) is { } dissipation)
            warnings.Add($"Backwards in time {dissipation} amplifies the state, and its rounding errors with it.");
        return warnings.AsReadOnly();
    }

    /// <summary>∂V/∂x along each axis, or nothing if the scheme needs none.</summary>
    public static IReadOnlyList<Field> Gradient(Hamiltonian hamiltonian, Scheme scheme) =>
        scheme.UsesGradient ? Slopes(hamiltonian) ?? [] : [];

    /// <summary>The flows on the way in that suit the Hamiltonian, if there are any.</summary>
    public static Substep[] Processor(Hamiltonian hamiltonian, Scheme scheme) =>
        scheme.IsProcessed ? scheme.Processor(scalarPotential: SpoilerOfOrder(hamiltonian) is null) : [];

    private static string? ProcessingRefusal(Hamiltonian hamiltonian, Scheme scheme, bool imaginaryTime)
    {
        if (imaginaryTime || hamiltonian.Damping != 0)
            return "whose flows run backwards, "
                + $"and so amplify the highest energies {(imaginaryTime ? "in imaginary time" : "under damping")}";
        if (!scheme.IsReal && hamiltonian.Lacking(Traits.Linear) is { } nonlinear)
            return $"whose coefficients are complex, and {nonlinear} has no flow in complex time";
        if (Drives(hamiltonian).Any(TimeLandmarks.MayBreak))
            return "which looks beyond each output in time, so it loses its order where the drive jumps or has a kink";
        return null;
    }

    private static IEnumerable<Field> Drives(Hamiltonian hamiltonian) =>
        hamiltonian.Fields.Select(input => input.Field).Where(field => field.DependsOnTime);

    /// <summary>What breaks [V,[V,[V,T]]] = 0, on which the schemes for scalar potentials rely; or null.</summary>
    private static string? SpoilerOfOrder(Hamiltonian hamiltonian)
    {
        if (hamiltonian.Lacking(Traits.Diagonal | Traits.Quadratic) is { } term)
            return term;
        if (hamiltonian.Lacking(Traits.Hermitian) is { } loss && hamiltonian.Lacking(Traits.Linear) is { } nonlinear)
            return $"both {loss} and {nonlinear}";
        return null;
    }

    private static bool DampsMeanField(Hamiltonian hamiltonian) => hamiltonian.Damping != 0 && !hamiltonian.Has(Traits.Pointwise);

    /// <summary>Sines and cosines mix p with −p, so K must not tell them apart. This waits for planning, when ħ is known.</summary>
    private static void CheckBoundaries(Hamiltonian hamiltonian)
    {
        Grid grid = hamiltonian.Grid;
        for (int axis = 0; axis < grid.Rank; axis++)
        {
            bool IsEven(Field energy) => Symbol.IsEven(energy, AxisSet.Of(axis), grid, hamiltonian.Hbar);
            if (grid.Axes[axis].IsPeriodic || hamiltonian.KineticTerm.Symbols.All(IsEven))
                continue;
            throw new ArgumentException($"The dispersion must be even in {FieldSampler.MomentumName(grid, axis)}, since the modes "
                + "of an axis that is not periodic are standing waves. Make the axis periodic, and confine the state with a "
                + "potential or an absorber.");
        }
    }

    private static Field[]? Slopes(Hamiltonian hamiltonian)
    {
        var slopes = new Field[hamiltonian.Grid.Rank];
        for (int axis = 0; axis < slopes.Length; axis++)
        {
            slopes[axis] = 0;
            foreach (LocalTerm term in hamiltonian.LocalTerms.Where(term => term.Has(Traits.Hermitian)))
            {
                if (term.Slope(axis) is not { } slope)
                    return null;
                slopes[axis] = slopes[axis].Expression.Is(0) ? slope : slopes[axis] + slope;
            }
        }
        return slopes;
    }

    private static void CheckOptions(Hamiltonian hamiltonian, PropagatorOptions options)
    {
        if (!Enum.IsDefined(options.Backend))
            throw new ArgumentException($"There is no back end {options.Backend}.");
        if (!Enum.IsDefined(options.Precision))
            throw new ArgumentException($"There is no precision {options.Precision}.");
        if (options is { Precision: Precision.Single, Backend: Backend.Fftw })
            throw new ArgumentException("The FFTW back end runs in double precision only. Use the fused back end, or double precision.");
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
            foreach (ObservablePart part in observable.Parts)
            {
                part.Field.Check(hamiltonian.Grid);
                if (part.Field.UsesDensity)
                    throw new ArgumentException("An observable cannot depend on the density.");
                _ = Basis.Of(part, hamiltonian);
            }
        }
        if (options.Decomposition is not null && (hamiltonian.Grid.Rank == 1 || options.Backend == Backend.Fftw))
            throw new ArgumentException("A distributed grid needs two or more axes, and the fused back end.");
        if (options is { Decomposition: not null, ImaginaryTime: true } && !hamiltonian.Has(Traits.Linear))
            throw new ArgumentException("A nonlinear problem relaxes in one process only. Run it without MPI.");
    }
}

using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>Which searches for stationary states make sense, and what they need.</summary>
internal static class SearchRules
{
    /// <summary>Beyond this size of H the squares of its products would overflow.</summary>
    private const double LargestEnergy = 1e150;

    /// <summary>Whether the states are eigenvectors of a matrix, rather than a minimum of the energy under constraints.</summary>
    public static bool IsLinear(Hamiltonian hamiltonian, EigenstateOptions options) =>
        hamiltonian.Has(Traits.Linear) && options.Particles is not { Count: > 1 };

    /// <summary>The refusals that allocate nothing large. Returns H without damping, which moves no stationary state.</summary>
    public static Hamiltonian Check(Hamiltonian hamiltonian, int count, EigenstateOptions options)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        if (!options.Frozen && hamiltonian.LocalTerms.FirstOrDefault(term => !term.Has(Traits.Hermitian)) is Term lossy)
            throw new ArgumentException($"There are no stationary states, because {lossy.Name} changes the norm.");
        hamiltonian = hamiltonian.Only(Traits.Hermitian);
        if (!options.Frozen && hamiltonian.Lacking(Traits.Static) is string driven)
            throw new ArgumentException($"There are no stationary states, because {driven} depends on t.");
        if (!hamiltonian.DerivesFromAnEnergy())
            throw new ArgumentException("There is no energy to minimise, because the nonlinear term's ∂U_a/∂n_b and ∂U_b/∂n_a differ.");
        CheckParticles(hamiltonian, options.Particles);
        CheckExchange(hamiltonian, options);

        long most = StateCoordinates.DimensionOf(hamiltonian, options.Exchange);
        if (count < 1 || count > most)
            throw new ArgumentException(Invariant($"The number of states must be from 1 to {most}, not {count}."));
        if (count > 1 && !IsLinear(hamiltonian, options))
        {
            string cause = hamiltonian.Has(Traits.Linear) ? "With particles for each level" : "The equation is not linear, so";
            throw new ArgumentException($"{cause} the search finds only the ground state. Ask for one state.");
        }
        if (!(options.Residual > 0 && double.IsFinite(options.Residual)))
            throw new ArgumentException(Invariant($"The residual must be positive and finite, not {options.Residual}."));
        if (options.MaxSteps < 1)
            throw new ArgumentException(Invariant($"The limit on steps must be at least 1, not {options.MaxSteps}."));
        if (options.RandomStarts < 0)
            throw new ArgumentException(Invariant($"The number of random starts cannot be negative, but is {options.RandomStarts}."));
        Propagator.Check(hamiltonian, Scheme.Strang, options.Propagator with { Observables = [] });
        if (options.GivenScheme is Scheme scheme)
            Propagator.Check(hamiltonian.Only(Traits.Linear), scheme, ImaginaryTime.Configure(options.Propagator));
        CheckMemory(hamiltonian, count, options);
        return hamiltonian;
    }

    /// <summary>How many complex states' worth of memory a search takes, its propagator aside.</summary>
    public static double StatesInMemory(Hamiltonian hamiltonian, int count, EigenstateOptions options)
    {
        const int Scratch = 5;
        if (!IsLinear(hamiltonian, options))
            return Scratch + CondensateSearch.StatesInMemory;
        double points = StateCoordinates.DimensionOf(hamiltonian, options.Exchange);
        double size = Math.Min(BlockSearch.BlockSize(Math.Min(count, int.MaxValue / 2)), points);

        // Four rows for each state of the block, and the matrices of three times its size with their eigensolver's share.
        double entries = 4 * size * points + 50 * size * size + (points <= 8 * size ? 3 * points * points : 0);
        double share = hamiltonian.Has(Traits.Real) ? 0.5 : 1;
        return Scratch + count + share * entries / (hamiltonian.Levels * hamiltonian.Grid.Points);
    }

    /// <summary>Plans a search that has passed <see cref="Check"/>, and makes the refusals that need the plan.</summary>
    public static SearchSpace Open(Hamiltonian hamiltonian, EigenstateOptions options, bool isReal, ReadOnlySpan<Complex> start = default)
    {
        var space = new SearchSpace(hamiltonian, options, !isReal);
        try
        {
            if (!(space.Range.Size < LargestEnergy))
                throw new ArgumentException("The energies are beyond double precision. Set a cutoff, or rescale the problem.");
            if (options.Exchange != Exchange.None)
                CheckSymmetry(space, start);
            return space;
        }
        catch
        {
            space.Dispose();
            throw;
        }
    }

    /// <summary>H must keep the symmetry, which it does if it keeps that of one random state. A start must have some of it.</summary>
    private static void CheckSymmetry(SearchSpace space, ReadOnlySpan<Complex> start)
    {
        MatrixView row = space.NewRows(1);
        if (!start.IsEmpty)
        {
            space.Coordinates.Read(start, row);
            if (RowKernels.Norm(row.Row(0)) < 1e-12 * StateAlgebra.Norm(start))
                throw new ArgumentException("The state has no part with the symmetry of the exchange.");
        }
        var random = new Random(1);
        foreach (ref double value in row.Row(0))
            value = random.NextDouble() - 0.5;
        var image = new Complex[space.Propagator.StateLength];
        space.Apply(space.Load(row), image);
        space.Coordinates.Read(image, row);
        if (StateAlgebra.Distance(image, space.Load(row)) > 1e-11 * StateAlgebra.Norm(image))
        {
            throw new ArgumentException("The exchange of two identical particles must leave H unchanged, but swapping the first half "
                + "of the axes with the second changes it. Give both halves the same masses and the same potential.");
        }
    }

    private static void CheckParticles(Hamiltonian hamiltonian, IReadOnlyList<double>? particles)
    {
        if (particles is null)
            return;
        if (particles.Count != 1 && particles.Count != hamiltonian.Levels)
        {
            throw new ArgumentException($"There are {particles.Count} numbers of particles. "
                + $"Give a total, or one for each of the {hamiltonian.Levels} levels.");
        }
        if (particles.Any(number => !(number >= 0)) || !double.IsNormal(particles.Sum()))
            throw new ArgumentException("The numbers of particles must be finite and not negative, and their sum positive.");
        if (particles.Count > 1 && !hamiltonian.Has(Traits.Diagonal))
            throw new ArgumentException("The particles cannot be fixed by level, because the potential couples levels. Give their total.");
    }

    private static void CheckExchange(Hamiltonian hamiltonian, EigenstateOptions options)
    {
        if (!Enum.IsDefined(options.Exchange))
            throw new ArgumentException($"The exchange is None, Bosons or Fermions, not {options.Exchange}.");
        if (options.Exchange == Exchange.None)
            return;
        IReadOnlyList<Axis> axes = hamiltonian.Grid.Axes;
        if (!axes.Take(axes.Count / 2).SequenceEqual(axes.Skip(axes.Count / 2)))
            throw new ArgumentException("The exchange swaps the first half of the axes with the second, so the halves must be equal.");
        if (!IsLinear(hamiltonian, options))
            throw new ArgumentException("The exchange needs a linear H and one norm. Put the particles' interaction in the potential.");
    }

    private static void CheckMemory(Hamiltonian hamiltonian, int count, EigenstateOptions options)
    {
        const double Gigabyte = 1e9;
        double needed = 16.0 * hamiltonian.Levels * hamiltonian.Grid.Points * StatesInMemory(hamiltonian, count, options);
        if (needed < 0.1 * Gigabyte)
            return;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > available)
        {
            throw new ArgumentException(Invariant($"The search needs {needed / Gigabyte:0.0} GB of memory, ")
                + Invariant($"but {available / Gigabyte:0.0} GB is available. Ask for fewer states, or use fewer points."));
        }
    }
}

using HpcSplit.Terms;
using static System.FormattableString;

namespace HpcSplit.Analysis;

/// <summary>The lowest stationary states of a Hamiltonian.</summary>
public sealed class Eigenstates
{
    private Eigenstates(Eigenstate[] states, string? failure, SearchSpace space)
    {
        States = Array.AsReadOnly(states);
        Failure = failure;
        Steps = space.Steps;
        FftPairs = space.FftPairs;
    }

    /// <summary>The states by ascending energy. They are orthogonal, also where energies are equal.</summary>
    public IReadOnlyList<Eigenstate> States { get; }

    /// <summary>
    /// Whether every residual is within the bound, and no gas has collapsed. If not, <see cref="States"/> are as far as the search came.
    /// </summary>
    public bool Converged => Failure is null;

    /// <summary>Why the search has not converged, or null if it has.</summary>
    public string? Failure { get; }

    /// <summary>The steps of the search, over all states.</summary>
    public long Steps { get; }

    /// <summary>All FFT pairs of the search. One pair serves two real states.</summary>
    public long FftPairs { get; }

    /// <summary>
    /// Finds the lowest states; with a nonlinear term, the state of least energy. Deterministic. Each state's first value
    /// whose density is at least 0.3 of the largest is real and positive. The states of a real, linear H are real.
    /// </summary>
    /// <param name="hamiltonian">A Hamiltonian that has no absorber or gain, and does not depend on time.</param>
    /// <param name="count">The number of states, which only memory limits.</param>
    /// <param name="options">The stopping rule, the numbers of particles and the symmetry.</param>
    public static Eigenstates Lowest(Hamiltonian hamiltonian, int count = 1, EigenstateOptions? options = null)
    {
        options ??= new EigenstateOptions();
        hamiltonian = SearchRules.Check(hamiltonian, count, options);
        bool isLinear = SearchRules.IsLinear(hamiltonian, options);
        IReadOnlyList<double> particles = options.Particles ?? [1];
        bool isReal = hamiltonian.Has(isLinear ? Traits.Real : CondensateSearch.Positive);
        using SearchSpace space = SearchRules.Open(hamiltonian, options, isReal);
        using Preconditioner preconditioner = Preconditioner.For(space);
        Eigenstates found;
        if (isLinear)
        {
            var stop = new StoppingRule(options, space.Range);
            using var search = new BlockSearch(space, preconditioner, count);
            Eigenstate[] states = search.Run(stop);
            found = new(Array.ConvertAll(states, state => Filled(state, particles[0])), stop.Failure, space);
        }
        else
        {
            found = One(new CondensateSearch(space, preconditioner, particles).Run(), space);
        }
        foreach (Eigenstate state in found.States)
            FixPhase(state.Psi);
        return found;
    }

    /// <summary>
    /// Takes a state down to the nearest stationary one, and leaves the given one as it is. It keeps the norm, and that
    /// of each level if nothing couples them, unless the options give other numbers of particles. A symmetry of both the
    /// state and H is kept too, as far as rounding lets it.
    /// </summary>
    public static Eigenstates Relax(Hamiltonian hamiltonian, ReadOnlySpan<Complex> psi, EigenstateOptions? options = null)
    {
        Complex[] start = psi.ToArray();
        using SearchSpace space = SpaceAround(hamiltonian, start, options);
        using Preconditioner preconditioner = Preconditioner.For(space);
        return One(new CondensateSearch(space, preconditioner, space.Options.Particles!).Polish(start), space);
    }

    /// <summary>
    /// Like <see cref="Relax"/>, but follows ħ ∂ψ/∂τ = −(H − μ)ψ for a set imaginary time, with a relative error of about
    /// 1e-5. It has converged if it has covered that time. The options' scheme and residual play no part.
    /// </summary>
    public static Eigenstates RelaxFor(
        Hamiltonian hamiltonian, ReadOnlySpan<Complex> psi, double duration, EigenstateOptions? options = null)
    {
        if (!(duration >= 0 && double.IsFinite(duration)))
            throw new ArgumentException(Invariant($"The imaginary time must be finite and not negative, not {duration}."));
        using SearchSpace space = SpaceAround(hamiltonian, psi, options is null ? null : options with { GivenScheme = null });
        return One(new GradientFlow(space, space.Options.Particles!).Run(psi, duration), space);
    }

    /// <summary>Σ|ψ|² dV of each level if H couples none, and otherwise of the whole state.</summary>
    internal static double[] ConservedParticles(Hamiltonian hamiltonian, ReadOnlySpan<Complex> psi)
    {
        double[] particles = new double[hamiltonian.Has(Traits.Diagonal) ? hamiltonian.Levels : 1];
        int length = psi.Length / particles.Length;
        for (int group = 0; group < particles.Length; group++)
        {
            ReadOnlySpan<Complex> part = psi.Slice(group * length, length);
            particles[group] = StateAlgebra.RealDot(part, part) * hamiltonian.Grid.CellVolume;
        }
        return particles;
    }

    /// <summary>The space of a search that starts from a state. Its options have the numbers of particles.</summary>
    private static SearchSpace SpaceAround(Hamiltonian hamiltonian, ReadOnlySpan<Complex> psi, EigenstateOptions? options)
    {
        ArgumentNullException.ThrowIfNull(hamiltonian);
        long length = hamiltonian.Levels * hamiltonian.Grid.Points;
        if (psi.Length != length)
            throw new ArgumentException($"The state has {psi.Length} values, not {length}.", nameof(psi));
        options ??= new EigenstateOptions();
        double[] present = ConservedParticles(hamiltonian, psi);
        IReadOnlyList<double> particles = options.Particles ?? (options.Exchange == Exchange.None ? present : [present.Sum()]);
        bool fillsEmptyLevel = particles.Count == present.Length && particles.Where((n, level) => n > 0 && present[level] == 0).Any();
        if (!double.IsNormal(present.Sum()) || fillsEmptyLevel)
            throw new ArgumentException("The state must be finite, and not zero where it is to have particles.", nameof(psi));
        options = options with { Particles = particles };
        hamiltonian = SearchRules.Check(hamiltonian, 1, options);

        bool isReal = hamiltonian.Has(Traits.Real);
        foreach (Complex value in psi)
            isReal &= value.Imaginary == 0;
        return SearchRules.Open(hamiltonian, options, isReal, psi);
    }

    private static Eigenstates One((Eigenstate State, string? Failure) found, SearchSpace space) =>
        new([found.State], found.Failure, space);

    private static Eigenstate Filled(Eigenstate state, double particles)
    {
        if (particles != 1)
            StateAlgebra.Scale(state.Psi, Math.Sqrt(particles));
        return new Eigenstate(state.Psi, particles * state.Energy, state.Energy, state.Residual);
    }

    /// <summary>Makes the first large value positive. The largest itself would depend on rounding in an odd state.</summary>
    private static void FixPhase(Complex[] psi)
    {
        double large = 0.3 * StateAlgebra.LargestDensity(psi, levels: 1);
        Complex first = Array.Find(psi, z => StateAlgebra.Density(z) >= large);
        if (first != 0)
            StateAlgebra.Scale(psi, Complex.Conjugate(first) / first.Magnitude);
    }
}

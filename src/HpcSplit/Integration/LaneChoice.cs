using HpcSplit.Simd;
using HpcSplit.Terms;
using HpcSplit.Transforms;

namespace HpcSplit.Integration;

/// <summary>Whether members run side by side, one in each lane. It follows from the problem and the width, never from timing.</summary>
internal static class LaneChoice
{
    // A larger state gains little, and with its tables the lanes would outgrow the cache. The benchmark's verb "batch" shows the gains.
    private const int MostValues = 256;

    /// <summary>How many members go side by side; 1 where they run one at a time.</summary>
    public static int Lanes(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        Kernels kernels = Kernels.For(options.VectorWidth, options.Precision);
        return IsPossible(hamiltonian, options) && IsFaster(hamiltonian, scheme, kernels) ? kernels.Width : 1;
    }

    /// <summary>Empty lanes cost as much as full ones.</summary>
    public static bool Fills(int members, int lanes) => members > 1 && 4 * members > 3 * lanes;

    /// <summary>Whether two Hamiltonians differ at most in the values of their fields of position and time.</summary>
    public static bool AreAlike(Hamiltonian first, Hamiltonian second)
    {
        if (first == second)
            return true;
        static Term[] Parts(Hamiltonian whole) =>
            [.. whole.Terms.SelectMany(term => (term as LocalTerm)?.Parts() ?? (IEnumerable<Term>)[term])];
        Term[] ours = Parts(first);
        Term[] theirs = Parts(second);
        return first.Grid.Axes.SequenceEqual(second.Grid.Axes) && first.Hbar == second.Hbar
            && ours.Length == theirs.Length && ours.Zip(theirs).All(pair => pair.First.IsLike(pair.Second));
    }

    /// <summary>Padding gains nothing from lanes, and a drive other than a tilt would have to be dealt out at each stage.</summary>
    private static bool IsFaster(Hamiltonian hamiltonian, Scheme scheme, Kernels kernels)
    {
        int points = hamiltonian.Grid.Axes[0].Points;
        if ((long)hamiltonian.Levels * points > MostValues || RadixPlan.For(points, AxisKind.Strided, kernels) is null)
            return false;
        return hamiltonian.Has(Traits.Static) || (KickRecipe.TabulatesApart(hamiltonian, scheme, imaginaryTime: false)
            && hamiltonian.LocalTerms.All(term => term.Has(Traits.Linear) || term.Has(Traits.Static)));
    }

    /// <summary>The lanes share one drift, and no kick may look beyond its own point or hand a density to a formula.</summary>
    private static bool IsPossible(Hamiltonian hamiltonian, PropagatorOptions options) =>
        options is { Backend: not Backend.Fftw, Decomposition: null, ImaginaryTime: false }
        && hamiltonian.Grid.Rank == 1
        && (hamiltonian.Grid.Axes[0].IsPeriodic || hamiltonian.Levels == 1)
        && hamiltonian.Has(Traits.Pointwise | Traits.AtMostCubic)
        && !hamiltonian.KineticTerm.Symbols.Any(energy => energy.Parameters.Any());
}

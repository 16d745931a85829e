using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Integration;
using HpcSplit.Propagation;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit;

// H as an operator.
public sealed partial class Propagator
{
    private HamiltonianProduct? _product;
    private KineticFilter? _filter;

    /// <summary>The plan's threads, which a method may borrow between calls.</summary>
    internal Memory.Workers Workers => _workspace.Workers;

    /// <summary>
    /// Writes Hψ at <see cref="Time"/>, for about the cost of one stage. Nonlinear terms take their densities from ψ.
    /// Losses, gain and damping are left out, as from the energy. Only the first call allocates.
    /// </summary>
    /// <param name="psi">The state, which is only read.</param>
    /// <param name="result">A span as long as the state, which does not overlap it.</param>
    [MethodImpl(Hot.Inline)]
    public void ApplyHamiltonian(ReadOnlySpan<Complex> psi, Span<Complex> result) => ApplyHamiltonian(psi, result, new Combination());

    /// <summary>Combines Hψ with ψ and the old result, and adds that to a sum, in the same pass.</summary>
    [MethodImpl(Hot.Path)]
    internal void ApplyHamiltonian(ReadOnlySpan<Complex> psi, Span<Complex> result, in Combination combination)
    {
        using Claim claim = Begin(psi);
        if (result.Length != psi.Length || psi.Overlaps(result))
            throw new ArgumentException("The result must be a separate span as long as the state.", nameof(result));
        Span<Complex> sum = combination.Sum;
        if (!sum.IsEmpty && (sum.Length != psi.Length || sum.Overlaps(psi) || sum.Overlaps(result)))
            throw new ArgumentException("The sum must be a separate span as long as the state.", nameof(combination));
        _product ??= new HamiltonianProduct(_bound);
        _product.Apply(psi, Time, result, combination);
    }

    /// <summary>
    /// Safe bounds on the eigenvalues of the linear, Hermitian terms at <see cref="Time"/> and the present parameters.
    /// On a distributed grid the call is collective.
    /// </summary>
    internal (double Lowest, double Highest) SpectralBounds()
    {
        using Claim claim = Begin();
        _bound.Samplers[0].SetTime(Time);
        (double lowest, double highest) = LocalBounds.Of(_bound.Terms[0].Where(term => term.Has(Traits.Linear | Traits.Hermitian)));
        if (Options.Decomposition is { } decomposition)
        {
            lowest = FromEachProcess(decomposition, lowest).Min();
            highest = FromEachProcess(decomposition, highest).Max();
        }
        (double leastKinetic, double mostKinetic) = Hamiltonian.KineticBounds(_bound.Parameters);
        return (lowest + leastKinetic, highest + mostKinetic);
    }

    /// <summary>
    /// Sets what <see cref="ApplyFilter"/> multiplies a mode by, given its level's K(p). Every worker calls the function.
    /// </summary>
    internal void SetFilter(Func<double, double> ofKineticEnergy)
    {
        using Claim claim = Begin();
        _filter ??= new KineticFilter(_bound);
        _filter.Set(ofKineticEnergy);
    }

    /// <summary>Filters a state in place, for one pair of transforms.</summary>
    internal unsafe void ApplyFilter(Span<Complex> psi)
    {
        using Claim claim = Begin(psi);
        fixed (Complex* state = psi)
            (_filter ?? throw new InvalidOperationException("No filter is set.")).Apply(state);
    }

    private static double[] FromEachProcess(Decomposition decomposition, double value)
    {
        double[] values = new double[decomposition.Size];
        values[decomposition.Rank] = value;
        decomposition.Sum(values);
        return values;
    }
}

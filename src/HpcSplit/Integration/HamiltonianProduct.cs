using HpcSplit.Backends;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>Hψ on any back end. T is a sum over the axes, and each term is a drift whose factor is the energy itself.</summary>
internal sealed unsafe class HamiltonianProduct(Hamiltonian hamiltonian, Stepper stepper, PotentialTerms[] terms, int length)
{
    private readonly Complex* _term = terms[0].Space.Workspace.Arena.Take<Complex>(length);
    private readonly Kick _none = new(default, 0, terms);
    private readonly Drift[] _energies = [.. hamiltonian.Grid.Axes.Select((along, term) =>
        stepper.Tabulate((axis, mode) => axis == term ? hamiltonian.Kinetic(axis, along.Momentum(mode)) : 1))];

    public void Apply(ReadOnlySpan<Complex> psi, double t, Span<Complex> result)
    {
        terms[0].SetTime(t);
        terms[0].Multiply(psi, result);
        foreach (Drift energy in _energies)
        {
            fixed (Complex* state = psi)
                stepper.Enter(state, _none, energy);
            stepper.Leave(energy, _none, _term);
            for (int j = 0; j < result.Length; j++)
                result[j] += _term[j];
        }
    }
}

using HpcSplit.Terms;

namespace HpcSplit;

// Whether there is an energy, and whether it is conserved. Both sample the nonlinear term, so ask once.
public sealed partial class Hamiltonian
{
    internal bool DerivesFromAnEnergy() => Find<NonlinearTerm>() is not { } nonlinear || Reciprocity.Holds(nonlinear, Grid, Levels);

    internal bool ConservesEnergy() => Has(Traits.Static | Traits.Hermitian) && DerivesFromAnEnergy();
}

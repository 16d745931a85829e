using HpcSplit.Terms;

namespace HpcSplit.Analysis;

/// <summary>Bounds on the linear part of a Hamiltonian.</summary>
/// <param name="Floor">The potential's least eigenvalue at any point.</param>
/// <param name="Ceiling">Its greatest.</param>
/// <param name="LeastKinetic">The least kinetic energy above zero.</param>
/// <param name="MostKinetic">The greatest kinetic energy.</param>
/// <param name="IsReal">Whether H has no imaginary coupling, so that its eigenstates can be real.</param>
internal readonly record struct EnergyRange(double Floor, double Ceiling, double LeastKinetic, double MostKinetic, bool IsReal)
{
    public double Width => Ceiling - Floor + MostKinetic;

    public static EnergyRange Of(Hamiltonian hamiltonian, double t)
    {
        (double floor, double ceiling) = hamiltonian.LinearBounds(t);
        double leastKinetic = hamiltonian.Grid.Axes.Select((along, axis) => hamiltonian.Kinetic(axis, along.MomentumSpacing)).Min();
        return new(floor, ceiling, leastKinetic, hamiltonian.KineticBounds().Highest, hamiltonian.Has(Traits.Real));
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>The spectral norm, kinetic energy and observables of momentum.</summary>
internal sealed class MomentumTally(Hamiltonian hamiltonian, Space space, Sampler[] observables) : Tally(space, OwnSlots, observables)
{
    public const int Density = 0;
    public const int Kinetic = 1;
    private const int OwnSlots = 2;

    // T in two parts, so that neither table is as large as the grid.
    private readonly TableSampler _firstAxis = new(new KineticEnergy(hamiltonian, 0, 1), space, null);
    private readonly TableSampler _otherAxes = new(new KineticEnergy(hamiltonian, 1, hamiltonian.Grid.Rank), space, null);

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker)
    {
        Span<CompensatedSum> sums = Sums(unit);
        Block first = _firstAxis.Read(stretch, worker);
        Block others = _otherAxes.Read(stretch, worker);
        for (int level = 0; level < psi.Levels; level++)
        {
            (double density, double energy) = Kernels.Weigh(psi.Level(level), psi.Vectors, first, others);
            sums[Density].Add(density);
            sums[Kinetic].Add(energy);
        }
        AddObservables(stretch, psi, sums, worker);
    }

    private sealed class KineticEnergy(Hamiltonian hamiltonian, int firstAxis, int endAxis) : Field
    {
        internal override bool DependsOn(int axis) => axis >= firstAxis && axis < endAxis;

        internal override void Evaluate(in Row row, Span<double> values)
        {
            values.Clear();
            for (int axis = firstAxis; axis < endAxis; axis++)
            {
                for (int j = 0; j < values.Length; j++)
                    values[j] += hamiltonian.KineticAtMomentum(axis, axis < row.Leading.Length ? row.Leading[axis] : row.Last[j]);
            }
        }
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>The spectral norm, the mean of K, and observables of momentum.</summary>
internal sealed class MomentumTally(ModeEnergies energies, Sampler[] observables) : Tally(energies.Samplers.Space, OwnSlots, observables)
{
    public const int Density = 0;
    public const int Kinetic = 1;
    private const int OwnSlots = 2;

    // Known to be tables, so that reading them inlines.
    private readonly TableSampler[] _first = [.. energies.First.Cast<TableSampler>()];
    private readonly TableSampler[] _others = [.. energies.Others.Cast<TableSampler>()];

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker)
    {
        Span<CompensatedSum> sums = Sums(unit);
        for (int level = 0; level < psi.Levels; level++)
        {
            int own = Math.Min(level, _first.Length - 1);
            Block first = _first[own].Read(stretch, worker);
            Block others = _others[own].Read(stretch, worker);
            (double density, double energy) = Kernels.Weigh(psi.Level(level), psi.Vectors, first, others);
            sums[Density].Add(density);
            sums[Kinetic].Add(energy);
        }
        AddObservables(stretch, psi, sums, worker);
    }
}

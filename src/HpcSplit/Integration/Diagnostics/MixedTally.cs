using System.Runtime.CompilerServices;
using HpcSplit.Backends;
using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Integration;

/// <summary>Observables in a basis that takes transforms of its own.</summary>
internal sealed unsafe class MixedTally(Stepper stepper, AxisSet axes, Space space, Sampler[] observables) : Tally(space, 0, observables)
{
    private readonly double _weight = space.Region.Grid.CellVolume / axes.Product(axis => space.Region.Grid.Axes[axis].Points);

    public void Measure(StateView psi, Span<double> totals)
    {
        stepper.Measure(psi, position: null, axes, this);
        End(_weight, totals);
    }

    [MethodImpl(Hot.Path)]
    public override void Add(in Stretch stretch, in Amplitudes psi, int unit, int worker) =>
        AddObservables(stretch, psi, Sums(unit), worker);
}

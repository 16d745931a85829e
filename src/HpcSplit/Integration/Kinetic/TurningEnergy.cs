using HpcSplit.Fields;
using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The mean of K along the arc through which a rotating frame has turned each momentum during a drift.</summary>
internal sealed unsafe class TurningEnergy(Field energy, Space space) : Sampler(space, null)
{
    // On the short arc of one set of shears, this is exact to rounding for a smooth K.
    private static readonly Tableau s_rule = Tableau.Gauss(8);

    private readonly Block _means = space.Workspace.Scratch(Block.MaxPoints);

    /// <summary>Ω times the length of the drift.</summary>
    public double Angle { get; set; }

    public int Arcs { get; set; } = 1;

    public override Block Read(in Stretch stretch, int worker)
    {
        Region region = Space.Region;
        int rank = region.Grid.Rank;
        Span<int> index = stackalloc int[rank];
        region.Locate(stretch.Row, stretch.Vector, index);
        var means = new Span<double>(_means.At(worker), stretch.Count * region.Width);
        means.Clear();
        for (int arc = 0; arc < Arcs; arc++)
        {
            for (int node = 0; node < s_rule.Nodes.Length; node++)
                Add(means[..region.PointsIn(stretch)], index, Angle * (arc + s_rule.Nodes[node]) / Arcs, s_rule.Weights[node] / Arcs);
        }
        return new Block(_means.At(worker), region.Width);
    }

    private void Add(Span<double> means, ReadOnlySpan<int> first, double angle, double weight)
    {
        (double sin, double cos) = Math.SinCos(angle);
        Span<double> momentum = stackalloc double[first.Length];
        for (int j = 0; j < means.Length; j++)
        {
            for (int axis = 0; axis < first.Length; axis++)
                momentum[axis] = Space.Coordinates[axis][first[axis] + (axis == first.Length - 1 ? j : 0)];
            Symbol.Turn(momentum, cos, sin);
            means[j] += weight * Symbol.At(energy, momentum, Space.Parameters);
        }
    }
}

using HpcSplit.Grids;
using HpcSplit.Simd;
using HpcSplit.Terms;

namespace HpcSplit.Integration;

/// <summary>The flow of some local terms on one region, for any weights.</summary>
internal abstract class LocalFlow(BoundTerms terms)
{
    protected readonly BoundTerms Terms = terms;
    protected readonly Kernels Kernels = terms.Space.Workspace.Kernels;
    protected readonly Region Region = terms.Space.Region;

    /// <summary>Whether it subtracts the energy shift, which only one of a kick's flows may do.</summary>
    public bool Shifts { get; init; } = true;

    public abstract void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker);
}

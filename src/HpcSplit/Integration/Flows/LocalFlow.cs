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

    /// <summary>A flow works in doubles, so a table of floats is multiplied faster in a pass of its own.</summary>
    public bool TakesTables { get; } = !terms.Space.Workspace.Kernels.IsSingle;

    public abstract void Apply(in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker);

    /// <summary>Multiplies a single level by a table of phases and applies the flow, if one pass can do both.</summary>
    public virtual bool TryApplyAfter(Block table, in FlowWeights weights, in Stretch stretch, in Amplitudes psi, int worker) => false;
}

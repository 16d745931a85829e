using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>
/// A value for each point of a region, which the engine computes from a state and writes into the blocks that it reads.
/// </summary>
internal sealed unsafe class StoredSampler : Sampler
{
    private readonly Layout _layout;
    private readonly double* _values;

    public StoredSampler(Space space) : base(space, null)
    {
        _layout = space.Region.LayoutOf(space.Region.Width, _ => true);
        _values = space.Workspace.Arena.Doubles(_layout.Size);
    }

    [MethodImpl(Hot.Inline)]
    public override Block Read(in Stretch stretch, int worker) => new(_values + _layout.Offset(stretch), _layout.Step(stretch));
}

using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Transforms;

/// <summary>
/// The middle of a convolution, on one leaf of each line: the last butterflies, the product with the factors, and the
/// first inverse butterflies. The index of each loop is the leaf, and its extra is the address of the factors.
/// </summary>
internal sealed unsafe class Core
{
    public Core(RadixPlan plan, Pass last, int leafVectors, Placement placement, Workspace workspace)
    {
        bool strided = plan.Lanes == 1;
        bool bare = !strided && plan.Core == 1;
        int radix = strided ? plan.Core : plan.Lanes;
        int groupVectors = strided ? plan.Core : workspace.Kernels.Width;
        int groups = (leafVectors * plan.LinesPerGroup + groupVectors - 1) / groupVectors;
        Tables = new CoreTables(plan, leafVectors, groups, workspace);
        double* laneTwiddles = strided ? null : Tables.NewLaneTwiddles();
        bool twiddled = last.InverseTwiddles != null;

        Loop OnGroups(Codelet kind, bool option) => workspace.Kernels.Find(kind, radix, option, placement.Prefetches) with
        {
            Leg = (bare ? leafVectors : 1) * placement.Step,
            Count = groups,
            Blocks = plan.LinesPerGroup,
            Stride = placement.Stride,
            Table = laneTwiddles,
            JoinTable = last.InverseTwiddles,
        };

        if (strided)
        {
            Convolution = OnGroups(Codelet.Core, twiddled);
            WithOwnFactors = OnGroups(Codelet.VectorCore, twiddled);
            Forward = last.Split(groups);
            Backward = last.Join(groups);
        }
        else if (bare)
        {
            Convolution = OnGroups(Codelet.BareCore, twiddled);
            Forward = OnGroups(Codelet.BareForward, false);
            Backward = OnGroups(Codelet.BareBackward, false);
        }
        else
        {
            Convolution = OnGroups(Codelet.LaneCore, twiddled);
            WithOwnFactors = Convolution;
            Forward = OnGroups(Codelet.LaneForward, false);
            Backward = OnGroups(Codelet.LaneBackward, twiddled);
        }
    }

    public CoreTables Tables { get; }

    /// <summary>With the factors of <see cref="Tables"/>.</summary>
    public Loop Convolution { get; }

    /// <summary>With <see cref="LineFactors"/>. Null for a bare core, whose tables are not shaped like its spectrum.</summary>
    public Loop? WithOwnFactors { get; }

    public Loop Forward { get; }

    public Loop Backward { get; }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>One field of several members, each in its lane. Their own samplers evaluate it and check it.</summary>
internal unsafe class LaneSampler(Space space, bool moves) : Sampler(space, null)
{
    private readonly StoredSampler _values = new(space);
    private int _memberWidth;

    /// <summary>The sampler of each lane.</summary>
    protected Sampler[] Members { get; } = new Sampler[space.Region.Width];

    /// <summary>Takes the field at an index of each lane's set, as it is now.</summary>
    public void Seat(ReadOnlySpan<SamplerSet> lanes, int index)
    {
        _memberWidth = lanes[0].Space.Region.Width;
        for (int lane = 0; lane < Members.Length; lane++)
            Members[lane] = lanes[lane][index];
        for (int item = 0; item < Space.Region.Stretches.Items && !moves; item++)
            Gather(Space.Region.Stretch(item));
    }

    [MethodImpl(Hot.Path)]
    public override void SetTime(double t)
    {
        foreach (Sampler member in Members)
            member.SetTime(t);
    }

    [MethodImpl(Hot.Path)]
    public override Block Read(in Stretch stretch, int worker)
    {
        if (moves)
            Gather(stretch);
        return _values.Read(stretch, worker);
    }

    /// <summary>Each vector of the stretch is one point of the members. It begins with a whole vector of theirs.</summary>
    [MethodImpl(Hot.Path)]
    private void Gather(in Stretch stretch)
    {
        int width = _memberWidth;
        int shift = BitOperations.Log2((uint)width);
        var own = new Stretch(0, stretch.Vector >> shift, (stretch.Count + width - 1) >> shift);
        Block to = _values.Read(stretch, 0);
        for (int lane = 0; lane < Members.Length; lane++)
        {
            Block from = Members[lane].Read(own, 0);
            for (int point = 0; point < stretch.Count; point++)
                to.At(point)[lane] = from.At(point >> shift)[point & (width - 1)];
        }
    }
}

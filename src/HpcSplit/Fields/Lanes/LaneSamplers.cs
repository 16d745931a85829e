namespace HpcSplit.Fields;

/// <summary>
/// The fields of several members side by side. A plan in lanes asks for its fields in the order in which the plan of each member
/// did, so a field has the same index in all the sets.
/// </summary>
internal sealed class LaneSamplers(Space space) : SamplerSet(space)
{
    private readonly List<LaneSampler> _fields = [];

    public override Sampler Add(Field field, FieldRole? role) => Keep(new LaneSampler(Space, field.DependsOnTime), field);

    public override Sampler AddTilt(Field field, FieldRole role) => Keep(new LaneTilt(Space), field);

    /// <summary>Takes up the fields of a member for each lane, without allocating.</summary>
    public void Seat(ReadOnlySpan<SamplerSet> lanes)
    {
        for (int index = 0; index < _fields.Count; index++)
            _fields[index].Seat(lanes, index);
    }

    private Sampler Keep(LaneSampler sampler, Field field)
    {
        _fields.Add(sampler);
        return Add(sampler, field);
    }
}

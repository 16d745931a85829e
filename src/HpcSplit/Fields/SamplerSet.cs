using System.Runtime.CompilerServices;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>Samples fields on one space, and keeps them all at the same time and parameter values.</summary>
internal class SamplerSet(Space space)
{
    private readonly List<Sampler> _all = [];
    private Sampler[] _moving = [];

    public Space Space => space;

    public bool DependsOnTime
    {
        [MethodImpl(Hot.Inline)]
        get => _moving.Length > 0;
    }

    /// <summary>The samplers in the order in which they were added.</summary>
    public Sampler this[int index] => _all[index];

    /// <summary>Without a role the values go unchecked.</summary>
    public virtual Sampler Add(Field field, FieldRole? role) =>
        Add(field.Split is null ? new TableSampler(field, space, role) : new TimeSampler(field, space, role), field);

    /// <summary>For a field of time that is linear in the coordinates. The sampler is an <see cref="ITilt"/>.</summary>
    public virtual Sampler AddTilt(Field field, FieldRole role) => Add(new TiltSampler(field, space, role), field);

    /// <summary>Takes over a sampler that was made for a field.</summary>
    public Sampler Add(Sampler sampler, Field field)
    {
        _all.Add(sampler);
        if (field.DependsOnTime)
            _moving = [.. _moving, sampler];
        return sampler;
    }

    [MethodImpl(Hot.Inline)]
    public void SetTime(double t)
    {
        foreach (Sampler sampler in _moving)
            sampler.SetTime(t);
    }

    /// <inheritdoc cref="Sampler.Refresh"/>
    public void Refresh(string parameter)
    {
        foreach (Sampler sampler in _all)
            sampler.Refresh(parameter);
    }

    /// <summary>Frees the static fields. Nothing may read them until they are restored.</summary>
    public void Release()
    {
        foreach (TableSampler table in _all.OfType<TableSampler>())
            table.Release();
    }

    public void Restore()
    {
        foreach (Sampler sampler in _all)
            (sampler as TableSampler)?.Restore();
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A time-dependent field, combined a stretch at a time from its tabulated parts.</summary>
internal sealed unsafe class TimeSampler : Sampler
{
    private const int Points = Block.MaxPoints;

    private readonly TimeSplit _split;
    private readonly TableSampler[] _parts;
    private readonly Kernels _kernels;
    private readonly double* _scalars;

    // For each worker: the result, room to gather each part, and the field's own scratch.
    private readonly Block _scratch;
    private double _time;

    public TimeSampler(TimeSplit split, Space space, FieldRole role) : base(space, role)
    {
        (_split, _kernels) = (split, space.Workspace.Kernels);
        _parts = [.. split.Parts.Select(part => new TableSampler(part, space, null))];
        _scalars = space.Workspace.Arena.Doubles(split.Scalars);
        _scratch = space.Workspace.Scratch((1 + _parts.Length) * Points + split.Scratch + _parts.Length);
    }

    [MethodImpl(Hot.Path)]
    public override void SetTime(double t) => _split.Prepare(_time = t, _scalars);

    [MethodImpl(Hot.Path)]
    public override Block Read(in Stretch stretch, int worker)
    {
        double* values = _scratch.At(worker), own = values + (1 + _parts.Length) * Points;
        var parts = (double**)(own + _split.Scratch);
        int points = stretch.Count * _kernels.Width;
        for (int i = 0; i < _parts.Length; i++)
        {
            Block part = _parts[i].Read(stretch, worker);
            bool usable = part.Step == _kernels.Width && points % 8 == 0;
            parts[i] = usable ? part.Start : values + (1 + i) * Points;
            if (!usable)
                _kernels.Gather(part, parts[i], stretch.Count);
        }
        _split.Combine(_scalars, parts, points, own, values);
        Limit(values, stretch, _time);
        return new Block(values, _kernels.Width);
    }
}

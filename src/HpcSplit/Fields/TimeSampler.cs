using System.Diagnostics;
using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A field of time or density, combined a stretch at a time from its tabulated parts.</summary>
internal unsafe class TimeSampler : Sampler
{
    private const int Points = Block.MaxPoints;

    private readonly TimeSplit _split;
    private readonly TableSampler[] _parts;
    private readonly Kernels _kernels;
    private readonly bool _dependsOnTime;

    // For each worker: the result, a block for each part and each density, the field's own scratch, and their addresses.
    private readonly Block _scratch;
    private readonly int _ownScratch;
    private readonly int _addresses;
    private double _time;

    public TimeSampler(Field field, Space space, FieldRole? role) : base(space, role)
    {
        _split = field.Split!;
        _kernels = space.Workspace.Kernels;
        _dependsOnTime = field.DependsOnTime;
        _parts = [.. _split.Parts.Select(part => new TableSampler(part, space, null))];
        Densities = [.. _split.Densities];
        Scalars = space.Workspace.Arena.Doubles(_split.Scalars);
        int inputs = _parts.Length + Densities.Length;
        _ownScratch = (1 + inputs) * Points;
        _addresses = _ownScratch + _split.Scratch;
        _scratch = space.Workspace.Scratch(_addresses + inputs);
        if (!_dependsOnTime)
            _split.Prepare(0, Scalars, space.Parameters);
    }

    /// <inheritdoc cref="TimeSplit.Densities"/>
    public int[] Densities { get; }

    /// <summary>What is the same at all points, at the present time.</summary>
    protected double* Scalars { get; }

    [MethodImpl(Hot.Path)]
    public override void SetTime(double t)
    {
        _time = t;
        _split.Prepare(t, Scalars, Space.Parameters);
    }

    public override void Refresh(string parameter)
    {
        foreach (TableSampler part in _parts)
            part.Refresh(parameter);
        if (!_dependsOnTime)
            SetTime(0);
    }

    /// <summary>Where the caller writes one of the <see cref="Densities"/> before it reads.</summary>
    [MethodImpl(Hot.Inline)]
    public Block DensityInput(int index, int worker)
    {
        Debug.Assert((uint)index < (uint)Densities.Length);
        return new Block(_scratch.At(worker) + (1 + _parts.Length + index) * Points, _kernels.Width);
    }

    [MethodImpl(Hot.Path)]
    public override Block Read(in Stretch stretch, int worker)
    {
        double* values = _scratch.At(worker);
        var inputs = (double**)(values + _addresses);
        int points = stretch.Count * _kernels.Width;
        for (int i = 0; i < _parts.Length; i++)
        {
            Block part = _parts[i].Read(stretch, worker);
            bool usable = part.Step == _kernels.Width && points % 8 == 0;
            inputs[i] = usable ? part.Start : values + (1 + i) * Points;
            if (!usable)
                _kernels.Gather(part, inputs[i], stretch.Count);
        }
        for (int i = 0; i < Densities.Length; i++)
            inputs[_parts.Length + i] = DensityInput(i, worker).Start;
        _split.Combine(Scalars, inputs, points, values + _ownScratch, values);
        if (!Limit(values, stretch) && !HasBlownUp(points, worker))
            throw Fault(values, stretch, _dependsOnTime ? _time : null);
        return new Block(values, _kernels.Width);
    }

    /// <summary>A state that has blown up is not the formula's fault, and goes on as NaN like any other.</summary>
    private bool HasBlownUp(int points, int worker)
    {
        const double LargestDensity = 1e60;
        for (int i = 0; i < Densities.Length; i++)
        {
            foreach (double density in new ReadOnlySpan<double>(DensityInput(i, worker).Start, points))
            {
                if (!(density < LargestDensity))
                    return true;
            }
        }
        return false;
    }
}

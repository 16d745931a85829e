using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A field of time that is linear in the coordinates. Its slopes follow from its values at a few corners of the grid.</summary>
internal sealed unsafe class TiltSampler : TimeSampler, ITilt
{
    // A block of the first corner and one more for each axis, rounded up to what a formula works on.
    private const int Corners = 8;

    private readonly TimeSplit _split;
    private readonly Region _region;
    private readonly double** _partsAtCorners;
    private readonly double* _values;
    private readonly double[] _rises;

    public TiltSampler(Field field, Space space, FieldRole role) : base(field, space, role)
    {
        _split = field.Split!;
        _region = space.Region;
        _rises = new double[_region.Grid.Rank];
        _values = space.Workspace.Arena.Doubles(Corners + _split.Scratch);
        _partsAtCorners = (double**)space.Workspace.Arena.Take<nint>(_split.Parts.Count);
        for (int part = 0; part < _split.Parts.Count; part++)
            _partsAtCorners[part] = space.Workspace.Arena.Doubles(Corners);
        SampleParts();
    }

    public bool IsFinite { get; private set; }

    [MethodImpl(Hot.Path)]
    public override void SetTime(double t)
    {
        base.SetTime(t);
        _split.Combine(Scalars, _partsAtCorners, _rises.Length + 1, _values + Corners, _values);
        double total = 0;
        for (int axis = 0; axis < _rises.Length; axis++)
        {
            _rises[axis] = (_values[axis + 1] - _values[0]) / Math.Max(1, Space.Coordinates[axis].Length - 1);
            total += _rises[axis];
        }
        IsFinite = double.IsFinite(total);
    }

    public override void Refresh(string parameter)
    {
        base.Refresh(parameter);
        SampleParts();
    }

    [MethodImpl(Hot.Path)]
    public Ramp RampAlong(in Stretch stretch)
    {
        Span<int> index = stackalloc int[Grid.MaxRank];
        _region.Locate(stretch.Row, stretch.Vector, index[.._rises.Length]);
        double first = _values[0];
        for (int axis = 0; axis < _rises.Length; axis++)
            first += index[axis] * _rises[axis];
        return new Ramp(first, PerLane: _rises[^1], PerVector: stretch.Across ? _rises[0] : _rises[^1] * _region.Width);
    }

    private void SampleParts()
    {
        Span<double> point = stackalloc double[_rises.Length];
        for (int corner = 0; corner <= point.Length; corner++)
        {
            for (int axis = 0; axis < point.Length; axis++)
                point[axis] = axis == corner - 1 ? Space.Coordinates[axis][^1] : Space.Coordinates[axis][0];
            var row = new Row(point[..^1], point[^1..], -1, Space.Parameters) { Axis = _region.Order.LaneAxis };
            for (int part = 0; part < _split.Parts.Count; part++)
                _split.Parts[part].Evaluate(row, new Span<double>(_partsAtCorners[part] + corner, 1));
        }
    }
}

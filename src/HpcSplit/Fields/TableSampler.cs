using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A static field, tabulated along only the axes that it depends on.</summary>
internal sealed unsafe class TableSampler : Sampler
{
    private readonly Layout _layout;
    private readonly double* _values;

    /// <summary>Without a role the values go unchecked.</summary>
    public TableSampler(Field field, Space space, FieldRole? role) : base(space, role)
    {
        Region region = space.Region;
        _layout = region.LayoutOf(region.Width, field.DependsOn);
        _values = space.Workspace.Arena.Doubles(_layout.Size);
        space.Workspace.Workers.For(region.Stretches.Units, (unit, _) =>
        {
            for ((int item, int end) = region.Stretches.Of(unit); item < end; item++)
                Fill(field, region.Stretch(item));
        });
    }

    [MethodImpl(Hot.Inline)]
    public override Block Read(in Stretch stretch, int worker) => new(_values + _layout.Offset(stretch), _layout.Step(stretch));

    public void Release() => Space.Workspace.Arena.Release(_values);

    private void Fill(Field field, Stretch stretch)
    {
        Region region = Space.Region;
        int last = region.Grid.Rank - 1;
        Span<int> index = stackalloc int[last + 1];
        region.Locate(stretch.Row, stretch.Vector, index);
        Span<double> leading = stackalloc double[last];
        long point = 0;
        for (int axis = 0; axis <= last; axis++)
        {
            if (_layout.Strides[axis] == 0 && index[axis] != region.Box.First[axis] * (axis == last ? region.Width : 1))
                return;
            point = point * region.Grid.Axes[axis].Points + index[axis];
            if (axis < last)
                leading[axis] = Space.Coordinates[axis][index[axis]];
        }
        bool constant = _layout.Strides[last] == 0;
        int points = constant ? 1 : region.PointsIn(stretch);
        stretch = constant ? stretch with { Count = 1 } : stretch;

        double* start = _values + _layout.Offset(stretch);
        var values = new Span<double>(start, stretch.Count * region.Width);
        field.Evaluate(new Row(leading, Space.Coordinates[last].AsSpan(index[last], points), Space.IsMomentum ? -1 : point), values[..points]);
        // Spare lanes repeat a true value, so they are finite wherever the field is.
        values[points..].Fill(values[points - 1]);
        Limit(start, stretch, null);
    }
}

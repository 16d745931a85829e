using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A static field, tabulated along only the axes that it depends on.</summary>
internal sealed unsafe class TableSampler : Sampler
{
    private readonly Field _field;
    private readonly Layout _layout;
    private readonly Action<int, int> _fillUnit;
    private double* _values;

    /// <summary>Without a role the values go unchecked.</summary>
    public TableSampler(Field field, Space space, FieldRole? role) : base(space, role)
    {
        _field = field;
        _layout = space.Region.LayoutOf(space.Region.Width, field.DependsOn);
        _fillUnit = FillUnit;
        Restore();
    }

    [MethodImpl(Hot.Inline)]
    public override Block Read(in Stretch stretch, int worker) => new(_values + _layout.Offset(stretch), _layout.Step(stretch));

    public override void Refresh(string parameter)
    {
        if (_values != null && _field.UsesParameter(parameter))
            Fill();
    }

    public void Release()
    {
        Space.Workspace.Arena.Release(_values);
        _values = null;
    }

    public void Restore()
    {
        if (_values != null)
            return;
        _values = Space.Workspace.Arena.Doubles(_layout.Size);
        Fill();
    }

    private void Fill() => Space.Workspace.Workers.For(Space.Region.Stretches.Units, _fillUnit);

    private void FillUnit(int unit, int worker)
    {
        (int first, int end) = Space.Region.Stretches.Of(unit);
        for (int item = first; item < end; item++)
            Fill(Space.Region.Stretch(item));
    }

    private void Fill(Stretch stretch)
    {
        Region region = Space.Region;
        if (!region.IsFirstAlongIgnoredAxes(_layout, stretch))
            return;
        int last = region.Grid.Rank - 1;
        Span<int> index = stackalloc int[last + 1];
        region.Locate(stretch.Row, stretch.Vector, index);
        Span<double> shared = stackalloc double[last];
        for (int place = 0; place < last; place++)
            shared[place] = Space.Coordinates[place][index[place]];
        long point = 0;
        for (int axis = 0; axis <= last; axis++)
        {
            int place = region.Order.PlaceOf(axis);
            point = point * region.Grid.Axes[place].Points + index[place];
        }
        bool constant = _layout.Strides[last] == 0;
        int points = constant ? 1 : region.PointsIn(stretch);
        if (constant)
            stretch = stretch with { Count = 1 };

        double* start = _values + _layout.Offset(stretch);
        var values = new Span<double>(start, stretch.Count * region.Width);
        ReadOnlySpan<double> along = Space.Coordinates[last].AsSpan(index[last], points);
        var row = new Row(shared, along, Space.IsMomentum ? -1 : point, Space.Parameters)
        {
            Axis = region.Order.LaneAxis,
            IndexStep = region.PointStep,
        };
        _field.Evaluate(row, values[..points]);
        // Spare lanes repeat a true value, so they are finite wherever the field is.
        values[points..].Fill(values[points - 1]);
        if (!Limit(start, stretch))
            throw Fault(start, stretch, null);
    }
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Memory;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>A region with the coordinate at each index of each axis: positions, or momenta in a back end's order.</summary>
internal sealed record Space(Region Region, double[][] Coordinates, bool IsMomentum, Workspace Workspace)
{
    public static Space Of(Region region, Workspace workspace, Func<int, int, int>? mode = null)
    {
        var coordinates = new double[region.Grid.Rank][];
        for (int axis = 0; axis < coordinates.Length; axis++)
        {
            Axis along = region.Grid.Axes[axis];
            coordinates[axis] = new double[along.Points];
            for (int index = 0; index < along.Points; index++)
                coordinates[axis][index] = mode is null ? along.Position(index) : along.Momentum(mode(axis, index));
        }
        return new Space(region, coordinates, mode is not null, workspace);
    }
}

/// <summary>What a field is called in errors, what it is clamped to, and the least value that it may take.</summary>
internal sealed record FieldRole(string Name, double Cutoff = double.PositiveInfinity, double Floor = double.NegativeInfinity);

/// <summary>The values of a field along any stretch of a region.</summary>
internal abstract unsafe class Sampler(Space space, FieldRole? role)
{
    protected Space Space { get; } = space;

    public static Sampler For(Field field, Space space, FieldRole role) =>
        field.Split is { } split ? new TimeSampler(split, space, role) : new TableSampler(field, space, role);

    public virtual void SetTime(double t) { }

    /// <summary>Valid until this worker's next read. The stretch is at most <see cref="Region.StretchVectors"/> long.</summary>
    public abstract Block Read(in Stretch stretch, int worker);

    /// <summary>Clamps consecutive values of a stretch, and throws if one is still unusable.</summary>
    [MethodImpl(Hot.Inline)]
    protected void Limit(double* values, in Stretch stretch, double? t)
    {
        if (role is not null && !Space.Workspace.Kernels.Limit(values, stretch.Count, role.Cutoff, role.Floor))
            throw Fault(values, stretch, role, t);
    }

    private FieldValueException Fault(double* values, in Stretch stretch, FieldRole role, double? t)
    {
        Region region = Space.Region;
        int bad = 0;
        while (double.IsFinite(values[bad]) && values[bad] >= role.Floor)
            bad++;
        Stretch at = region.Part(stretch, bad / region.Width);
        int[] index = new int[region.Grid.Rank];
        region.Locate(at.Row, at.Vector, index);
        index[^1] = Math.Min(index[^1] + bad % region.Width, region.RowPoints - 1);

        string point = string.Join(", ", index.Select((j, axis) => FormattableString.Invariant($"{CoordinateName(axis)} = {Space.Coordinates[axis][j]:G10}")));
        double value = values[bad];
        string what = double.IsNaN(value) ? "not a real number" : double.IsInfinity(value) ? "infinite" : FormattableString.Invariant($"negative ({value:G6})");
        string advice = role.Name != "potential" ? ""
            : double.IsNaN(value) ? " A cutoff clamps infinite values, but cannot mend undefined ones: change the potential or shift the grid off that point."
            : " Set a cutoff to clamp it, or shift the grid off that point.";
        return new FieldValueException(role.Name, FormattableString.Invariant($"The {role.Name} is {what} at {point}{(t is null ? "" : ", t = ")}{t:G10}.{advice}"));
    }

    private string CoordinateName(int axis) =>
        !Space.IsMomentum ? Space.Region.Grid.AxisName(axis) : Space.Coordinates.Length <= 3 ? $"p{Space.Region.Grid.AxisName(axis)}" : $"p{axis + 1}";
}

using System.Runtime.CompilerServices;
using HpcSplit.Grids;
using HpcSplit.Simd;

namespace HpcSplit.Fields;

/// <summary>What a field is called in errors, what it is clamped to, and the least value that it may take.</summary>
internal sealed record FieldRole(string Name, double Cutoff = double.PositiveInfinity, double Floor = double.NegativeInfinity);

/// <summary>The values of a field along any stretch of a region.</summary>
internal abstract unsafe class Sampler(Space space, FieldRole? role)
{
    protected Space Space { get; } = space;

    public virtual void SetTime(double t) { }

    /// <summary>Takes up the new value of an adjustable parameter, without allocating.</summary>
    public virtual void Refresh(string parameter) { }

    /// <summary>Valid until this worker's next read. The stretch is at most <see cref="Region.StretchVectors"/> long.</summary>
    public abstract Block Read(in Stretch stretch, int worker);

    /// <summary>Clamps consecutive values of a stretch, and says whether all are then usable.</summary>
    [MethodImpl(Hot.Inline)]
    protected bool Limit(double* values, in Stretch stretch) =>
        role is null || Space.Workspace.Kernels.Limit(values, stretch.Count, role.Cutoff, role.Floor);

    /// <summary>Names the first value that <see cref="Limit"/> found unusable.</summary>
    protected FieldValueException Fault(double* values, in Stretch stretch, double? t)
    {
        int bad = 0;
        while (double.IsFinite(values[bad]) && values[bad] >= role!.Floor)
            bad++;
        double value = values[bad];
        string what = value switch
        {
            double.NaN => "not a real number",
            double.PositiveInfinity or double.NegativeInfinity => "infinite",
            _ => FormattableString.Invariant($"negative ({value:G6})"),
        };
        string when = t is null ? "" : FormattableString.Invariant($", t = {t:G10}");
        return new FieldValueException(role!.Name, $"The {role.Name} is {what} at {PointOf(stretch, bad)}{when}.{Advice(value)}");
    }

    private string Advice(double value)
    {
        if (role!.Name != "potential")
            return "";
        return double.IsNaN(value)
            ? " A cutoff clamps infinite values, but cannot mend undefined ones: change the potential or shift the grid off that point."
            : " Set a cutoff to clamp it, or shift the grid off that point.";
    }

    private string PointOf(in Stretch stretch, int offset)
    {
        Region region = Space.Region;
        Stretch at = region.Part(stretch, offset / region.Width);
        int[] index = new int[region.Grid.Rank];
        region.Locate(at.Row, at.Vector, index);
        index[^1] = Math.Min(index[^1] + offset % region.Width, region.RowPoints - 1);
        return string.Join(", ", Enumerable.Range(0, index.Length).Select(Coordinate));

        string Coordinate(int axis)
        {
            int place = region.Order.PlaceOf(axis);
            string name = Space.IsMomentum ? FieldSampler.MomentumName(region.Grid, axis) : region.Grid.AxisName(axis);
            return FormattableString.Invariant($"{name} = {Space.Coordinates[place][index[place]]:G10}");
        }
    }
}

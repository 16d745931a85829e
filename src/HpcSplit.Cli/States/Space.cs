using HpcSplit.Fields;

namespace HpcSplit.Cli;

/// <summary>The words and units of position space or of momentum space.</summary>
internal sealed class Space(Grid grid, int levels, UnitLabels units, bool isMomentum = false)
{
    public UnitLabels Units => units;

    public bool IsMomentum => isMomentum;

    public string Title(string what, int level) => levels == 1 ? what : $"{what} of level {level + 1}";

    public string Coordinate(int axis) => isMomentum ? units.Momentum(Name(axis)) : units.Length(Name(axis));

    /// <summary>The label of a level's density along some axes, integrated over the others.</summary>
    public string Density(int level, params int[] kept)
    {
        string[] others = [.. Enumerable.Range(0, grid.Rank).Except(kept).Select(axis => "d" + Name(axis))];
        string density = $"|{(isMomentum ? "φ" : "ψ")}{(levels == 1 ? "" : LevelNames.Subscript(level))}|²";
        string name = others.Length == 0 ? density : $"∫ {density} {string.Join(' ', others)}";
        return isMomentum ? units.MomentumDensity(name, kept.Length) : units.Density(name, kept.Length);
    }

    /// <summary>Where a slice lies, such as "z = 0.5".</summary>
    public string Place(Plane plane, int[] point) => string.Join(", ", plane.Others(grid.Rank).Select(axis =>
    {
        Axis line = grid.Axes[axis];
        double position = line.Position(point[axis]);
        position = Math.Abs(position) < 1e-6 * line.Spacing ? 0 : position;
        return $"{Name(axis)} = {UnitLabels.Quantity(position, units.LengthUnit, Math.Max(-line.Min, line.Max), "g3")}";
    }));

    private string Name(int axis) => isMomentum ? FieldSampler.MomentumName(grid, axis) : grid.AxisName(axis);
}

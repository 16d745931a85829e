using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>Bounds a field between grid points and between steps, without allocating. It serves one thread.</summary>
internal sealed class FieldBounds(Field field)
{
    private readonly BoundsProgram _program = new(field.Expression);

    public static Bounds[] BoxOf(Grid grid) => [.. grid.Axes.Select(axis => new Bounds(axis.Min, axis.Max))];

    /// <summary>
    /// Holds all values up to rounding, and tightens as the box and the interval shrink. Tables and delegates are
    /// unbounded.
    /// </summary>
    public Bounds Over(ReadOnlySpan<Bounds> box, Bounds time) => _program.Over(box, time);
}

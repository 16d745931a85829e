using HpcSplit.Fields;

namespace HpcSplit.Terms;

/// <summary>
/// <see cref="YPx"/>·y·px + <see cref="XPy"/>·x·py: the −ΩL_z of a rotating frame, and the part of (p − A)²/2m that is
/// linear in the magnetic field.
/// </summary>
internal sealed record RotationTerm(double Rotation, double MagneticField, double MassX, double MassY) : Term
{
    public override string Name => Rotation != 0 ? "the rotation" : "the magnetic field";

    public double YPx => Rotation + MagneticField / (2 * MassX);

    public double XPy => -Rotation - MagneticField / (2 * MassY);

    /// <summary>The term as an observable.</summary>
    public IReadOnlyList<ObservablePart> Parts
    {
        get
        {
            Field product = Field.Coordinate(0) * Field.Coordinate(1);
            return [new(YPx * product, MomentumAxes: 0b01), new(XPy * product, MomentumAxes: 0b10)];
        }
    }

    protected override Traits OwnTraits => Traits.All & ~(Traits.Real | Traits.Even | Traits.Separable);

    public override void Check(Grid grid)
    {
        if (grid.Rank < 2)
            throw new ArgumentException($"A grid of one axis has no plane of x and y for {Name}. Add a second axis.");
        if (grid.Axes[0].IsPeriodic && grid.Axes[1].IsPeriodic)
            return;
        throw new ArgumentException($"The axes of x and y must be periodic for {Name}, since px and py have no modes between walls. "
            + "Make them periodic, and confine the state with a steep potential.");
    }

    public override Term Transposed() => this with { Rotation = -Rotation, MagneticField = -MagneticField };
}

using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>A rise of the potential between two points, so far above the state's energy that no usable step follows it.</summary>
internal sealed record Wall(double Height, int Axis, double Position)
{
    /// <summary>A wall of so many times the state's energy turns it back nearly as a higher one would.</summary>
    private const double Enough = 80;

    /// <summary>The highest wall that the state touches, or null.</summary>
    public static Wall? Find(Subject subject, in Moment now, double step)
    {
        Wall? highest = null;
        double least = Math.Max(3 * Enough * subject.EnergyScale, Math.Tau * subject.Hbar / step);
        foreach (long anchor in subject.Lines.Anchors(now.State, subject.Grid.Rank == 1 ? 1 : 8, 0))
        {
            for (int axis = 0; axis < subject.Grid.Rank; axis++)
            {
                Axis along = subject.Grid.Axes[axis];
                double[] density = subject.Lines.Density(subject.Lines.Line(now.State, anchor, axis));
                double touching = 1e-10 * density.Max();
                foreach (AuditedField audited in subject.Fields.Where(audited => audited.IsPotential && audited.MayBeRough(axis)))
                {
                    double[] values = Cut.Of(audited.Field, axis, subject.Lines.Coordinates(anchor),
                        now.Time, cutoff: audited.Cutoff).On(along);
                    for (int j = 1; j < values.Length; j++)
                    {
                        double height = Math.Max(values[j], values[j - 1]);
                        int foot = values[j] > values[j - 1] ? j - 1 : j;
                        if (values[foot] < height / 4 && density[foot] > touching && height > (highest?.Height ?? least))
                            highest = new Wall(height, axis, along.Position(j));
                    }
                }
            }
        }
        return highest;
    }

    public string Advice(Subject subject)
    {
        double cutoff = RoundDown(Enough * subject.EnergyScale);
        double step = RoundDown(subject.Hbar / Math.Max(cutoff, subject.KineticRange));
        return $"The potential has a wall of height {Show(Height)} near {subject.Grid.AxisName(Axis)} = {Show(Position)}, and the state's "
            + $"energy is about {Show(subject.EnergyScale)}, so more steps alone help little. "
            + $"Lower the wall or set cutoff = {Show(cutoff)}, "
            + $"with a step of {Show(step)} or less.";
    }
}

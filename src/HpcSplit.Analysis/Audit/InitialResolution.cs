using static HpcSplit.Analysis.Subject;

namespace HpcSplit.Analysis;

/// <summary>Finds an initial formula that the grid takes for another, as it takes a fast packet for a slow one.</summary>
internal sealed class InitialResolution(Subject subject, EdgeWatch edges, IReadOnlyList<Field> parts)
{
    /// <summary>The misrepresented share of the state, in L², that draws a warning.</summary>
    private const double Threshold = 1e-3;

    /// <summary>Advice is sought only on lines up to this long.</summary>
    private const int MostPoints = 1 << 17;

    public void Judge(in Moment now)
    {
        if (parts.Count == 0 || parts.Any(part => part.HoldsTable))
            return;
        long[] anchors = subject.Lines.Anchors(now.State, subject.Grid.Rank == 1 ? 1 : 3, 0);
        for (int axis = 0; axis < subject.Grid.Rank; axis++)
        {
            foreach (long anchor in anchors)
            {
                List<Cut> cuts = [];
                foreach (Field part in parts)
                    cuts.Add(Cut.Of(part, axis, subject.Lines.Coordinates(anchor), now.Time));
                if (Misrepresented(cuts, Window(anchor, axis)) <= Threshold)
                    continue;
                Report(cuts, axis);
                break;
            }
        }
    }

    /// <summary>All of a short axis, and of a long one the part around the anchor.</summary>
    private Axis Window(long anchor, int axis)
    {
        const int LongestWindow = 1 << 14;
        Axis along = subject.Grid.Axes[axis];
        if (along.Points <= LongestWindow)
            return along;
        int middle = (int)((subject.Lines.Coordinates(anchor)[axis] - along.Min) / along.Spacing);
        double from = along.Position(Math.Clamp(middle - LongestWindow / 2, 0, along.Points - LongestWindow));
        return new Axis(LongestWindow, from, from + LongestWindow * along.Spacing);
    }

    private static double Misrepresented(List<Cut> cuts, Axis axis)
    {
        double defect = 0;
        double whole = 0;
        foreach (Cut cut in cuts)
        {
            foreach (double value in Aliasing.Of(cut, axis))
                defect += value * value;
            foreach (double value in cut.On(axis))
                whole += value * value;
        }
        return whole > 0 ? Math.Sqrt(defect / whole) : 0;
    }

    private void Report(List<Cut> cuts, int axis)
    {
        Axis along = subject.Grid.Axes[axis];
        string name = subject.Grid.AxisName(axis);
        string remedy = "It jumps or has a cusp, which more points mend only slowly: make it smoother.";
        for (long points = 2L * along.Points; points <= Math.Min(MostPoints, 256L * along.Points); points *= 2)
        {
            if (Misrepresented(cuts, new Axis((int)points, along.Min, along.Max, along.Boundary)) > Threshold / 100)
                continue;
            remedy = $"Use {points} points along {name}.";
            break;
        }
        edges.IgnoreMomenta(axis);
        subject.Report(new Finding(Causes.Grid,
            $"The grid does not resolve the initial state along {name}: the formula varies between the points, faster than "
            + $"the grid's highest momentum, {Show(subject.Hbar * Math.PI / along.Spacing)}, allows. {remedy}"));
    }
}

namespace HpcSplit.Cli;

/// <summary>The part of the box that pictures of a state show, and the density that gets their brightest colour.</summary>
internal sealed record View
{
    /// <summary>The share of a level's highest marginal density that the view must hold. A map shows less of a tail than a curve.</summary>
    private const double Visible = 1e-3, VisibleInMap = 5e-3;

    /// <summary>A level this much weaker than the strongest holds only errors, and is not magnified further.</summary>
    public const double Faintest = 1e-8;

    private const double Margin = 0.1, NearlyWhole = 0.9, ThinnestShape = 0.5;
    private const int FewestPoints = 16;

    public View(Marginals state)
    {
        int rank = state.Grid.Rank;
        double strongest = state.Peaks.Max();
        Peaks = Array.ConvertAll(state.Peaks, peak => strongest > 0 ? Math.Max(peak, Faintest * strongest) : 1);
        int[] axes = [.. Enumerable.Range(0, rank)];
        Cells[] occupied = Array.ConvertAll(axes, axis => Occupied(state, axis, rank == 1 ? Visible : VisibleInMap));
        IsConfined = [.. axes.Select(axis => Occupied(state, axis, Visible)).Select(cells => cells.IsInside)];
        double longest = occupied.Max(cells => cells.Points * cells.Axis.Spacing);
        Axes = Array.ConvertAll(occupied, cells => Widened(cells, ThinnestShape * longest));
        Centre = rank == 3 ? Array.ConvertAll(axes, axis => Middle(state, axis)) : state.Summit;
    }

    public Cells[] Axes { get; init; }

    public double[] Peaks { get; }

    /// <summary>The indices of the point through which slices go.</summary>
    public int[] Centre { get; }

    /// <summary>For each axis, whether the state stays clear of both ends.</summary>
    public bool[] IsConfined { get; }

    private static Cells Occupied(Marginals state, int axis, double visible)
    {
        double[][] levels = [.. Enumerable.Range(0, state.Peaks.Length).Select(level => state.Along(level, axis))];
        double strongest = levels.Max(level => level.Max());
        Cells cells = state.Cells[axis];
        int first = cells.Count;
        int last = -1;
        foreach (double[] level in levels.Where(level => level.Max() > Faintest * strongest))
        {
            double least = visible * level.Max();
            first = Math.Min(first, Array.FindIndex(level, density => density >= least));
            last = Math.Max(last, Array.FindLastIndex(level, density => density >= least));
        }
        return last < 0
            ? Cells.Whole(cells.Axis)
            : new Cells(cells.Axis, first << cells.Shift, ((last - first) << cells.Shift) + cells.PointsIn(last));
    }

    private static Cells Widened(Cells cells, double leastLength)
    {
        int all = cells.Axis.Points;
        double wanted = Math.Max(Math.Max(cells.Points, leastLength / cells.Axis.Spacing) * (1 + 2 * Margin), FewestPoints);
        if (wanted >= NearlyWhole * all)
            return Cells.Whole(cells.Axis);
        int added = (int)Math.Ceiling((wanted - cells.Points) / 2);
        int first = Math.Max(cells.First - added, 0);
        return new Cells(cells.Axis, first, Math.Min(cells.End + added, all) - first);
    }

    /// <summary>The plane through the centre of mass shows a shell or a ring best, unless it is a node.</summary>
    private static int Middle(Marginals state, int axis)
    {
        const double LeastShare = 0.2;
        double[] total = [.. Enumerable.Range(0, state.Cells[axis].Count)
            .Select(cell => Enumerable.Range(0, state.Peaks.Length).Sum(level => state.Along(level, axis)[cell]))];
        double mean = total.Select((density, cell) => density * cell).Sum() / total.Sum();
        int middle = double.IsFinite(mean) ? (int)Math.Round(mean) : 0;
        return (total[middle] >= LeastShare * total.Max() ? middle : Array.IndexOf(total, total.Max())) << state.Cells[axis].Shift;
    }
}

namespace HpcSplit.Runs;

/// <summary>Reads [grid].</summary>
internal static class GridReader
{
    /// <summary>In the order of <see cref="Boundary"/>.</summary>
    private static readonly string[] BoundaryNames = ["periodic", "wall", "neumann"];

    public static int Rank(Section grid)
    {
        Setting points = grid.Required("points", "128");
        return points.Value is not Setting[] items ? 1
            : items.Length is >= 1 and <= Grid.MaxRank ? items.Length
            : throw points.Error($"A grid has 1 to {Grid.MaxRank} axes, not {items.Length}.");
    }

    /// <summary>The grid of another problem file, or null if it has no valid one.</summary>
    public static Grid? TryRead(string path)
    {
        try
        {
            return Read(TomlReader.Read(TextFile.Read(path, ProblemFile.MaxBytes), path));
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>The grid alone, of a problem's settings.</summary>
    public static Grid Read(Section root)
    {
        Section grid = root.Child("grid");
        return Read(grid, new Scope(root.Child("parameters"), root.Child("system"), Rank(grid)));
    }

    public static Grid Read(Section grid, Scope scope)
    {
        Setting[] points = scope.PerAxis(grid["points"]!);
        Setting[] min = scope.PerAxis(grid.Required("min", "-8"));
        Setting[] max = scope.PerAxis(grid.Required("max", "8"));
        Setting[]? boundaries = grid["boundary"] is Setting given ? scope.PerAxis(given) : null;
        var axes = new Axis[points.Length];
        Setting blamed = max[0];
        try
        {
            for (int axis = 0; axis < axes.Length; axis++)
            {
                blamed = Overrides.Gave(min[axis]) ? min[axis] : max[axis];
                int count = (int)scope.Count(points[axis], 2, Axis.MaxPoints);
                Boundary boundary = boundaries is null ? Boundary.Periodic : ReadBoundary(boundaries[axis]);
                axes[axis] = new Axis(count, scope.Real(min[axis]), scope.Real(max[axis]), boundary);
            }
            blamed = points[0];
            return new Grid(axes);
        }
        catch (ArgumentException e)
        {
            throw blamed.Error(Wording.Cause(e), e);
        }
    }

    /// <summary>A boundary as a problem file spells it.</summary>
    public static string NameOf(Boundary boundary) => BoundaryNames[(int)boundary];

    private static Boundary ReadBoundary(Setting setting)
    {
        if (setting.Value is string text && Section.SameName(text, "dirichlet"))
            return Boundary.Wall;
        return (Boundary)Array.IndexOf(BoundaryNames, setting.AsChoice(BoundaryNames));
    }
}

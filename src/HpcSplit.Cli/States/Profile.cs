using HpcSplit.Analysis;

namespace HpcSplit.Cli;

/// <summary>|ψ|² and the phase of one level along the only axis.</summary>
internal sealed class Profile
{
    private const int MostHues = 1024, MostTravel = 50;

    /// <summary>Fewer points in view would show as corners, and are interpolated if the whole state stays this small.</summary>
    private const int SmoothPoints = 300, MostRefined = 1 << 14;

    private readonly Cells _cells;
    private readonly Envelope _density;
    private readonly Complex[] _waves;
    private readonly double[] _weights;

    private Profile(Cells shown)
    {
        _cells = shown.AtMost(MostHues);
        _density = new Envelope(shown.Points);
        _waves = new Complex[_cells.Count];
        _weights = new double[_cells.Count];
    }

    /// <summary>A curve for each level.</summary>
    public static Curve[] Of(StateStream state, Cells shown, bool smooth)
    {
        if (smooth)
            (state, shown) = Refined(state, shown);
        Profile[] levels = [.. Enumerable.Range(0, state.Levels).Select(_ => new Profile(shown))];
        state.Read((level, start, line) => levels[level].Add(start[0], line));
        return Array.ConvertAll(levels, level => level.ToCurve());
    }

    /// <summary>Between the points, the state is the sum of its modes, as it is for the solver.</summary>
    public static (StateStream State, Cells Shown) Refined(StateStream state, Cells shown)
    {
        Cells fine = Refined(shown);
        if (fine == shown)
            return (state, shown);
        var grid = new Grid(fine.Axis);
        return (StateStream.Of(grid, Regridding.Extend(state.ToArray(), state.Grid, grid)), fine);
    }

    /// <summary>The same stretch of a finer axis, if it needs one.</summary>
    public static Cells Refined(Cells shown)
    {
        int step = Regridding.LeastRefinement(shown.Axis);
        int factor = 1;
        while (shown.Points * factor < SmoothPoints && (long)shown.Axis.Points * factor * step <= MostRefined)
            factor *= step;
        return new Cells(Regridding.Refined(shown.Axis, factor), shown.First * factor, shown.Points * factor);
    }

    private Curve ToCurve()
    {
        Curve curve = _density.ToCurve("");

        // How far the pen goes up and down, against the height of the curve.
        double travel = curve.Y.Zip(curve.Y.Skip(1), (from, to) => Math.Abs(to - from)).Sum() / curve.Y.Max();
        return curve with
        {
            Phases = [.. _waves.Select((sum, cell) => Colours.Phase(sum.Real, sum.Imaginary, _weights[cell] * _cells.PointsIn(cell)))],
            IsThin = travel > MostTravel,
        };
    }

    private void Add(int first, ReadOnlySpan<Complex> line)
    {
        for (int point = Math.Max(first, _cells.First); point < Math.Min(first + line.Length, _cells.End); point++)
        {
            double density = StateStream.Density(line[point - first]);
            _density.Add(_cells.Axis.Position(point), density);
            _waves[_cells.Of(point)] += line[point - first];
            _weights[_cells.Of(point)] += density;
        }
    }
}

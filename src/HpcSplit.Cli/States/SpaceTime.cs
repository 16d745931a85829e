namespace HpcSplit.Cli;

/// <summary>The density along each of the first three axes against time.</summary>
internal sealed class SpaceTime(Grid grid, int levels)
{
    private const int MostPanels = 16, UnevenColumns = 600;

    private readonly int _axes = levels * Math.Min(grid.Rank, 3) <= MostPanels ? Math.Min(grid.Rank, 3) : 1;
    private readonly List<double[][]> _states = [];
    private Cells[] _cells = [];

    public void Add(Marginals state)
    {
        _cells = state.Cells;
        _states.Add([.. Enumerable.Range(0, levels * _axes).Select(panel => state.Along(panel / _axes, panel % _axes).ToArray())]);
    }

    /// <summary>The film has the frames that were added.</summary>
    public Chart[] Panels(Film film, Space space)
    {
        double start = film.Frames[0].Time;
        int[] columns = EvenCells.Nearest(Array.ConvertAll(film.Frames, frame => Math.Abs(frame.Time - start)), UnevenColumns, 0.49);
        return [.. Enumerable.Range(0, levels * _axes).Select(panel =>
        {
            int axis = panel % _axes;
            Cells cells = _cells[axis];
            int first = cells.Of(film.View.Axes[axis].First);
            int last = cells.Of(film.View.Axes[axis].End - 1);
            double[,] values = new double[columns.Length, last - first + 1];
            var brightness = new Brightness();
            for (int column = 0; column < columns.Length; column++)
            {
                ReadOnlySpan<double> shown = _states[columns[column]][panel].AsSpan(first, values.GetLength(1));
                brightness.Add(shown);
                for (int cell = 0; cell < shown.Length; cell++)
                    values[column, cell] = shown[cell];
            }
            string label = space.Density(panel / _axes, axis);
            var map = new HeatMap(values, (start, film.Frames[^1].Time), (cells.Centre(first), cells.Centre(last)), label);
            return new Chart($"{space.Title("Density", panel / _axes)} over time", space.Units.Time, space.Coordinate(axis))
            {
                Map = brightness.Apply(map with { Smooth = true }).WithoutBackground(),
            };
        })];
    }
}

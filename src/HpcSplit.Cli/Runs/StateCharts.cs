using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>Charts of the stored states. They stream from their files, so their size does not matter.</summary>
internal sealed class StateCharts(StoredRun run, CancellationToken cancellation)
{
    private const int MostTimes = 600;

    /// <summary>Where all views of all levels would make more panels, each level gets only its first view.</summary>
    private const int MostPanels = 16;

    /// <summary>With more levels, the legend names only their final densities. The other curves share those colours.</summary>
    private const int MostLevelsNamedInFull = 3;

    /// <summary>How much of a deep well is shown, in units of the state's energy above its bottom.</summary>
    private const double WellHeight = 5;

    private readonly Grid _grid = run.Problem.Grid;
    private readonly int _levels = run.Problem.Levels;
    private readonly UnitLabels _labels = new(run.Problem.Units);

    /// <summary>The final state, or else the last snapshot; no charts if there is neither.</summary>
    public Chart[] Density() => (run.Final ?? run.Snapshots().LastOrDefault()) is not { } state ? []
        : _grid.Rank == 1 ? [Profile(state)]
        : Maps(state);

    /// <summary>The density along each of the first three axes against time.</summary>
    public Chart[] SpaceTime()
    {
        StoredState[] all = [.. run.Snapshots()];
        if (all.Length < 2)
            return [];

        // Snapshots need not be evenly spaced, so each column of the map shows the nearest one.
        int columns = Math.Min(all.Length, MostTimes);
        int axes = Views(Math.Min(_grid.Rank, 3));
        double[] elapsed = Array.ConvertAll(all, state => Math.Abs(state.Time - all[0].Time));
        Projection[][] slices = [.. Enumerable.Range(0, columns).Select(column =>
            Project(all[Nearest(elapsed, elapsed[^1] * column / (columns - 1))], axes, axis => new Projection(_grid, axis)))];
        return [.. Enumerable.Range(0, _levels * axes).Select(panel =>
        {
            double[,] values = new double[columns, slices[0][panel].Values.Length];
            for (int column = 0; column < columns; column++)
                Buffer.BlockCopy(slices[column][panel].Values, 0, values, column * values.GetLength(1) * sizeof(double),
                    values.GetLength(1) * sizeof(double));
            int axis = panel % axes;
            return new Chart($"Density over time{Level(panel / axes)}", _labels.Time, Coordinate(axis))
            {
                Map = new HeatMap(values, (all[0].Time, all[^1].Time), slices[0][panel].Range(axis), Integral(axis, axis)),
            };
        })];
    }

    public static int Nearest(double[] sorted, double value)
    {
        int found = Array.BinarySearch(sorted, value), above = Math.Clamp(found < 0 ? ~found : found, 1, sorted.Length - 1);
        return value - sorted[above - 1] < sorted[above] - value ? above - 1 : above;
    }

    private Chart Profile(StoredState state)
    {
        List<Curve> curves = [.. Profiles(state)];
        if (run.Snapshots().FirstOrDefault() is { } first && first.Time != state.Time)
            curves.AddRange(Profiles(first).Select((curve, level) => Secondary(curve, level) with { Stroke = Stroke.Dotted }));
        Curve[] potentials = [.. Enumerable.Range(0, _levels).Select(level => Potential(level, state.Time))];
        return new Chart($"Density at t = {state.Time:G6}", Coordinate(0), Integral(0, 0))
        {
            Curves = [.. curves, .. potentials],
            RightLabel = _labels.Energy("V"),
            RightRange = Well(potentials),
        };
    }

    private Curve Secondary(Curve curve, int level) =>
        curve with { Colour = level, Label = _levels <= MostLevelsNamedInFull || level == 0 ? curve.Label : "" };

    /// <summary>Walls far above the state's energy would flatten the part of the potential that it feels, so they are cut off.</summary>
    private (double Min, double Max)? Well(Curve[] potentials)
    {
        double bottom = potentials.Min(curve => curve.Y.Min());
        double energy = run.Summary.Energy / (run.Summary.Norm * run.Summary.Norm);
        double height = WellHeight * (energy - bottom);
        return height > 0 && bottom + 2 * height < potentials.Max(curve => curve.Y.Max())
            ? (bottom - Scale.Margin * height, bottom + (1 + Scale.Margin) * height)
            : null;
    }

    private IEnumerable<Curve> Profiles(StoredState state)
    {
        Envelope[] levels = [.. Enumerable.Range(0, _levels).Select(_ => new Envelope(_grid.Points))];
        foreach (StateBlock block in run.Blocks(state))
        {
            for (int k = 0; k < block.Count; k++)
                levels[block.Level].Add(_grid.Axes[0].Position(block.First + k), Math.Pow(block.Values[k].Magnitude, 2));
        }
        return levels.Select((curve, level) =>
            curve.ToCurve($"|ψ{(_levels == 1 ? "" : LevelNames.Subscript(level))}|² at t = {state.Time:G6}"));
    }

    private Curve Potential(int level, double time)
    {
        Hamiltonian hamiltonian = run.HamiltonianAt(time);
        var curve = new Envelope(_grid.Points);
        double[] values = hamiltonian.Energies[level].Sample(_grid, time);
        for (int k = 0; k < values.Length; k++)
            curve.Add(_grid.Axes[0].Position(k), Math.Clamp(values[k], -hamiltonian.Cutoff, hamiltonian.Cutoff));
        Curve dashed = curve.ToCurve(LevelNames.Potential(level, _levels)) with { OnRight = true, Stroke = Stroke.Dashed };
        return _levels == 1 ? dashed with { Colour = -1 } : Secondary(dashed, level);
    }

    private Chart[] Maps(StoredState state)
    {
        // Beyond three axes, every axis appears in one picture at least.
        (int Across, int Up)[] pairs = _grid.Rank == 3 ? [(0, 1), (0, 2), (1, 2)]
            : [.. Enumerable.Range(0, (_grid.Rank + 1) / 2).Select(k => 2 * k + 1 < _grid.Rank ? (2 * k, 2 * k + 1) : (0, 2 * k))];
        pairs = pairs[..Views(pairs.Length)];
        return [.. Project(state, pairs.Length, k => new Projection(_grid, pairs[k].Across, pairs[k].Up)).Select((projection, panel) =>
        {
            (int across, int up) = pairs[panel % pairs.Length];
            return new Chart($"Density at t = {state.Time:G6}{Level(panel / pairs.Length)}", Coordinate(across), Coordinate(up))
            {
                Map = new HeatMap(projection.Values, projection.Range(across), projection.Range(up),
                    Integral(across, up)) { ToScale = true },
            };
        })];
    }

    /// <summary>Several views of each level, from one pass over the file.</summary>
    private Projection[] Project(StoredState state, int views, Func<int, Projection> view)
    {
        Projection[] projections = [.. Enumerable.Range(0, _levels * views).Select(panel => view(panel % views))];
        foreach (StateBlock block in run.Blocks(state))
        {
            cancellation.ThrowIfCancellationRequested();
            for (int k = 0; k < views; k++)
                projections[block.Level * views + k].Add(block);
        }
        return projections;
    }

    private int Views(int wanted) => _levels * wanted <= MostPanels ? wanted : 1;

    private string Coordinate(int axis) => _labels.Length(_grid.AxisName(axis));

    private string Level(int level) => _levels == 1 ? "" : $", level {level + 1}";

    private string Integral(int kept, int alsoKept)
    {
        string[] others = [.. Enumerable.Range(0, _grid.Rank).Where(axis => axis != kept && axis != alsoKept)
            .Select(axis => "d" + _grid.AxisName(axis))];
        return _labels.Density(others.Length == 0 ? "|ψ|²" : $"∫ |ψ|² {string.Join(' ', others)}", _grid.Rank - others.Length);
    }
}

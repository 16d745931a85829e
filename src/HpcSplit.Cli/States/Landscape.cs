using System.Collections.Concurrent;
using HpcSplit.Fields;

namespace HpcSplit.Cli;

/// <summary>Each level's own potential within a view: as a curve or as contours, with one scale for all times.</summary>
/// <param name="view">The part of the box.</param>
/// <param name="hamiltonianAt">The Hamiltonian at a time.</param>
/// <param name="times">The times whose potentials set the scale.</param>
/// <param name="energy">The energy for each particle, or NaN.</param>
/// <param name="units">For the note on the contours.</param>
internal sealed class Landscape(View view, Func<double, Hamiltonian> hamiltonianAt, double[] times, double energy, UnitLabels units)
{
    /// <summary>How much of a deep well is shown, in units of the state's energy above its bottom.</summary>
    private const double WellHeight = 5;

    private const int MostCells = 128, BlockPoints = 4096;

    /// <summary>More pieces of contours would hide the map: in all, and for each point along its two sides.</summary>
    private const int MostPieces = 12_000, PiecesForEachPoint = 16;

    private readonly ConcurrentDictionary<(Field, int, Plane), object> _static = [];
    private readonly ConcurrentDictionary<(int, Plane), double[]> _heights = [];

    /// <summary>The limits for the curves of all levels, or null if they are all zero.</summary>
    public (double Min, double Max)? Range => Limits.Value;

    private Lazy<(double Min, double Max)?> Limits => field ??= new(Well);

    public Curve CurveOf(int level, double time) => Remembered(level, time, default, () =>
    {
        Hamiltonian hamiltonian = hamiltonianAt(time);

        // A formula has values between the points, too.
        bool isFormula = hamiltonian.Energies[level].IsFormula;
        Cells shown = isFormula ? Profile.Refined(view.Axes[0]) : view.Axes[0];
        Grid grid = isFormula ? new Grid(shown.Axis) : hamiltonian.Grid;
        var curve = new Envelope(shown.Points);
        double[] values = new double[Math.Min(BlockPoints, shown.Points)];
        for (int first = shown.First; first < shown.End; first += values.Length)
        {
            int count = Math.Min(values.Length, shown.End - first);
            FieldSampler.Fill(hamiltonian.Energies[level], grid, time, values.AsSpan(0, count), first);
            for (int k = 0; k < count; k++)
                curve.Add(shown.Axis.Position(first + k), Math.Clamp(values[k], -hamiltonian.Cutoff, hamiltonian.Cutoff));
        }
        string name = LevelNames.Potential(level, hamiltonian.Levels);
        return curve.ToCurve(name) with { OnRight = true, Stroke = Stroke.Dashed, Colour = Curve.Grey };
    });

    /// <summary>In the plane through the view's centre.</summary>
    public Contours ContoursOf(int level, Plane plane, double time) => Remembered(level, time, plane, () =>
    {
        Contours contours = Trace(level, plane, time, _heights.GetOrAdd((level, plane), _ => Sparse(level, plane)));
        return contours.Pieces.Count <= MostPieces ? contours : contours with { Pieces = [] };
    });

    private Contours Trace(int level, Plane plane, double time, double[] heights)
    {
        double[] Positions(int axis) => Array.ConvertAll(Points(axis), view.Axes[axis].Axis.Position);
        return Contours.Of(Sample(level, plane, time), Positions(plane.Across), Positions(plane.Up), heights, Note(level, heights));
    }

    /// <summary>A lattice gets fewer lines, and a speckle none.</summary>
    private double[] Sparse(int level, Plane plane)
    {
        double[] heights = Heights(level, plane);
        int most = PiecesForEachPoint * (Points(plane.Across).Length + Points(plane.Up).Length);
        while (heights.Length > 0 && Trace(level, plane, times[0], heights).Pieces.Count > (heights.Length > 1 ? most : MostPieces / 2))
            heights = EveryOther(heights);
        return heights;
    }

    private T Remembered<T>(int level, double time, Plane plane, Func<T> make) where T : class
    {
        Field potential = hamiltonianAt(time).Energies[level];
        return potential.DependsOnTime ? make() : (T)_static.GetOrAdd((potential, level, plane), _ => make());
    }

    /// <summary>The times, but only one for each static potential.</summary>
    private IEnumerable<double> Distinct(int level) =>
        times.DistinctBy(time => hamiltonianAt(time).Energies[level] is { DependsOnTime: false } potential ? potential : (object)time);

    /// <summary>Walls far above the state's energy would flatten the part of the potential that it feels, so they are cut off.</summary>
    private (double Min, double Max)? Well()
    {
        double[] values = [.. times.SelectMany(time => Enumerable.Range(0, view.Peaks.Length).SelectMany(level => CurveOf(level, time).Y))
            .Where(double.IsFinite)];
        if (Array.TrueForAll(values, value => value == 0))
            return null;
        double bottom = values.Min();
        double height = WellHeight * (energy - bottom);
        Scale scale = Scale.Of([bottom, height > 0 && bottom + 2 * height < values.Max() ? bottom + height : values.Max()], log: false);
        return (scale.Min, scale.Max);
    }

    /// <summary>Round values across the bulk of the potential, so that a singular well or a high wall does not take them all.</summary>
    private double[] Heights(int level, Plane plane)
    {
        const double Low = 0.01, High = 0.85;
        double[] values = [.. Distinct(level).SelectMany(time => MapImage.Flat(Sample(level, plane, time)).ToArray())];
        values = Array.FindAll(values, double.IsFinite);
        Array.Sort(values);
        if (values.Length == 0 || !(values[^1] - values[0] > 1e-9 * Math.Abs(values[0])))
            return [];
        double low = values[(int)(Low * values.Length)];
        double high = values[(int)(High * values.Length)];

        // A narrow barrier or well in a flat plain has room for few lines.
        if (high - low < 1e-2 * (values[^1] - values[0]) && values[values.Length / 2] - low <= 1e-2 * (high - low))
            return EveryOther(Round(values[0], values[^1]));
        return Round(low, high);
    }

    private static double[] EveryOther(double[] heights) => [.. heights.Where((_, index) => index % 2 == 1)];

    private static double[] Round(double low, double high)
    {
        double margin = 0.02 * (high - low);
        return [.. Scale.Of([low + margin, high - margin], log: false, padded: false).Ticks().Select(tick => tick.Place)];
    }

    private string Note(int level, double[] heights)
    {
        if (heights.Length == 0)
            return "";
        int power = Notation.Power(heights.Max(Math.Abs), hasPrefix: false);
        string[] values = Array.ConvertAll(heights, height => Notation.Number(height / Math.Pow(10, power), "g6"));
        string list = string.Join(", ", values.Length > 3 ? [values[0], values[1], "…", values[^1]] : values);
        string unit = (power == 0 ? "" : "× ") + Notation.Unit(units.EnergyUnit, power);
        return $"lines: {LevelNames.Potential(level, view.Peaks.Length)} = {list} {unit}".TrimEnd();
    }

    private int[] Points(int axis)
    {
        Cells shown = view.Axes[axis];
        int count = Math.Min(shown.Points, MostCells);
        return [.. Enumerable.Range(0, count).Select(k => shown.First + (int)((long)k * (shown.Points - 1) / (count - 1)))];
    }

    private double[,] Sample(int level, Plane plane, double time)
    {
        Hamiltonian hamiltonian = hamiltonianAt(time);
        Grid grid = hamiltonian.Grid;
        int[] across = Points(plane.Across);
        int[] up = Points(plane.Up);
        bool upIsLine = plane.Up == grid.Rank - 1;
        double[] line = new double[upIsLine ? up[^1] - up[0] + 1 : 1];
        double[,] values = new double[across.Length, up.Length];
        int[] index = [.. view.Centre];
        for (int i = 0; i < across.Length; i++)
        {
            index[plane.Across] = across[i];
            for (int j = 0; j < up.Length; j++)
            {
                index[plane.Up] = up[j];
                if (j == 0 || !upIsLine)
                    FieldSampler.Fill(hamiltonian.Energies[level], grid, time, line, PointOf(grid, index));
                values[i, j] = Math.Clamp(line[upIsLine ? up[j] - up[0] : 0], -hamiltonian.Cutoff, hamiltonian.Cutoff);
            }
        }
        return values;
    }

    private static long PointOf(Grid grid, int[] index) =>
        Enumerable.Range(0, grid.Rank).Aggregate(0L, (point, axis) => point * grid.Axes[axis].Points + index[axis]);
}

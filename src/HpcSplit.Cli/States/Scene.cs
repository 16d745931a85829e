namespace HpcSplit.Cli;

/// <summary>Turns states into panels, all with one view and one scale.</summary>
internal sealed record Scene(Space Space, View View)
{
    /// <summary>Where all planes of all levels would make more panels, each level keeps its first plane, and then its density.</summary>
    public int MostPanels { get; init; } = 16;

    public Landscape? Potential { get; init; }

    /// <summary>Whether there are panels of the phase. Beyond two axes they are slices.</summary>
    public bool ShowsPhase { get; init; } = true;

    /// <summary>For each axis, whether the state has values only at the points, as the momenta of a ring do.</summary>
    public bool[] IsDiscrete { get; init; } = new bool[View.Axes.Length];

    /// <summary>Whether other states are drawn to the same scale, so that it cannot give way to this one.</summary>
    public bool IsShared { get; init; }

    /// <summary>In one dimension, a curve for each level to compare with.</summary>
    public Curve?[]? Earlier { get; init; }

    private int Rank => View.Axes.Length;

    private int Levels => View.Peaks.Length;

    private string Quantity => Space.IsMomentum ? "Momentum density" : "Density";

    public Chart[] Panels(StateStream state, double time, string moment)
    {
        IEnumerable<Chart> panels = Rank == 1
            ? Profile.Of(state, View.Axes[0], smooth: !Space.IsMomentum).Select((curve, level) => Line(curve, level, time))
            : Maps(state, time);
        return [.. panels.Select(panel => panel with { Moment = moment })];
    }

    private Chart Line(Curve density, int level, double time)
    {
        // The waves between the points may rise a little above them.
        const double Headroom = 1.1;
        double top = IsShared ? View.Peaks[level] : density.Y.Where(double.IsFinite).Append(View.Peaks[level]).Max();
        List<Curve> curves =
        [
            Space.IsMomentum
                ? density with { Phases = null, IsThin = false, Colour = 0, Markers = IsDiscrete[0] && density.X.Count <= 128 }
                : density with { Colour = Curve.Black },
        ];
        if (Earlier?[level] is { } earlier)
            curves.Add(earlier with { Label = "", Phases = null, Stroke = Stroke.Dotted, Colour = Curve.Black });
        if (Potential?.Range is not null)
            curves.Add(Potential.CurveOf(level, time) with { Label = "" });
        Cells shown = View.Axes[0];
        return new Chart(Space.Title(Quantity, level), Space.Coordinate(0), Space.Density(level, 0))
        {
            Curves = curves,
            Remark = Earlier?[level] is { } dotted ? $"dotted: {dotted.Label}" : "",
            XRange = shown.Points == shown.Axis.Points ? (shown.Axis.Min, shown.Axis.Max) : shown.Range,
            YRange = (0, Headroom * top),
            RightLabel = Space.Units.Energy($"{LevelNames.Potential(level, Levels)}, dashed"),
            RightRange = Potential?.Range,
        };
    }

    private IEnumerable<Chart> Maps(StateStream state, double time)
    {
        Plane[] planes = Plane.All(Rank);
        if (Levels * planes.Length * (ShowsPhase ? 2 : 1) > MostPanels)
            planes = planes[..1];
        bool withPhase = ShowsPhase && 2 * Levels <= MostPanels;

        // With two axes, the slice is the whole state and serves for both panels.
        int[]?[] cuts = !withPhase ? [null] : Rank == 2 ? [View.Centre] : [null, View.Centre];
        Projection[][] levels = [.. Enumerable.Range(0, Levels).Select(_ =>
            cuts.SelectMany(through => planes.Select(plane => new Projection(View, plane, through))).ToArray())];
        state.Read((level, start, line) =>
        {
            foreach (Projection projection in levels[level])
                projection.Add(start, line);
        });
        for (int level = 0; level < Levels; level++)
        {
            for (int k = 0; k < planes.Length; k++)
                yield return Density(levels[level][k], level, planes[k], time);
            for (int k = 0; withPhase && k < planes.Length; k++)
                yield return Phase(levels[level][^(planes.Length - k)], level, planes[k], time);
        }
    }

    private Chart Density(Projection projection, int level, Plane plane, double time)
    {
        HeatMap map = projection.ToMap(Space.Density(level, plane.Across, plane.Up));
        map = map with { Waves = null, IsDiscrete = (IsDiscrete[plane.Across], IsDiscrete[plane.Up]) };
        map = Rank > 2 ? map : Whole(map, level, plane, time);
        return Panel(Space.Title(Quantity, level), plane, IsShared ? map : map.WithoutBackground());
    }

    private Chart Phase(Projection slice, int level, Plane plane, double time)
    {
        string title = Space.Title("Phase", level) + (Rank > 2 ? $" in the slice {Space.Place(plane, View.Centre)}" : "");
        return Panel(title, plane, Whole(slice.ToMap(""), level, plane, time));
    }

    /// <summary>A map of ψ itself, not of an integral, has the level's scale and a potential.</summary>
    private HeatMap Whole(HeatMap map, int level, Plane plane, double time) =>
        map with { Top = View.Peaks[level], Contours = Potential?.ContoursOf(level, plane, time) };

    private Chart Panel(string title, Plane plane, HeatMap map) =>
        new(title, Space.Coordinate(plane.Across), Space.Coordinate(plane.Up)) { Map = map };
}

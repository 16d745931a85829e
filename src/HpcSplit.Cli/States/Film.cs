namespace HpcSplit.Cli;

/// <summary>States in a row, with one view and one scale that fit them all. It holds none of them.</summary>
internal sealed class Film
{
    private const int SurveyCells = 2048, TimesOfPotential = 9;

    private readonly Scene _scene;
    private readonly Lazy<Brightness[]> _scales;

    /// <param name="frames">At least one.</param>
    /// <param name="space">For the labels.</param>
    /// <param name="potential">Makes the potential for a view and some of the times.</param>
    /// <param name="surveyed">Sees where each state is, in order.</param>
    public Film(Frame[] frames, Space space, Func<View, double[], Landscape?> potential, Action<Marginals>? surveyed = null)
    {
        Frames = frames;
        Marginals? all = null;
        Brightness[] levels = [.. Enumerable.Range(0, frames[0].State.Levels).Select(_ => new Brightness())];
        foreach (Frame frame in frames)
        {
            var marginals = new Marginals(frame.State, SurveyCells);
            surveyed?.Invoke(marginals);
            for (int level = 0; level < levels.Length; level++)
                levels[level].Add(marginals.Peaks[level], marginals.Weight(level));
            (all ??= marginals).Include(marginals);
        }
        var view = new View(all!);
        double[] times = Array.ConvertAll(Evenly(frames, TimesOfPotential), frame => frame.Time);

        // A fixed slice would lose a state that moves.
        _scene = new Scene(space, view)
        {
            IsShared = true,
            MostPanels = 6,
            ShowsPhase = view.Axes.Length <= 2,
            Potential = potential(view, times),
        };
        _scales = view.Axes.Length <= 2 ? new(levels) : new(OfProjections);
    }

    private Film(Frame[] frames, Film whole)
    {
        Frames = frames;
        _scene = whole._scene;
        _scales = View.Axes.Length <= 2 ? whole._scales : new(OfProjections);
    }

    public Frame[] Frames { get; }

    public View View => _scene.View;

    /// <summary>At most so many items, a whole stride apart, and always the last.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        int stride = Math.Max(1, (items.Count - 2) / (most - 1) + 1);
        return [.. items.Where((_, index) => index % stride == 0 || index == items.Count - 1)];
    }

    public Film Thinned(int most) => new(Evenly(Frames, most), this);

    /// <summary>Any thread may ask. Beyond two axes, the scale takes one more pass over the states.</summary>
    public Chart[] Panels(Frame frame)
    {
        Chart[] panels = Unscaled(frame);
        double least = View.Axes.Length == 2 ? View.Faintest * View.Peaks.Max() : 0;
        return [.. panels.Select((panel, k) => panel.Map is not { } map
            ? panel
            : panel with { Map = _scales.Value[k * _scales.Value.Length / panels.Length].Apply(map, least) })];
    }

    private Brightness[] OfProjections()
    {
        Brightness[]? panels = null;
        foreach (Frame frame in Frames)
        {
            HeatMap[] maps = Array.ConvertAll(Unscaled(frame), panel => panel.Map!);
            panels ??= Array.ConvertAll(maps, _ => new Brightness());
            for (int k = 0; k < maps.Length; k++)
                panels[k].Add(MapImage.Flat(maps[k].Values));
        }
        return panels!;
    }

    private Chart[] Unscaled(Frame frame) => _scene.Panels(frame.State, frame.Time, frame.Moment);
}

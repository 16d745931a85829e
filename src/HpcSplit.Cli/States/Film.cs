namespace HpcSplit.Cli;

/// <summary>States in a row, with one view and one scale that fit them all. It holds none of them.</summary>
internal sealed class Film
{
    private const int SurveyCells = 2048, TimesOfPotential = 9;

    private readonly Scene _scene;
    private readonly Lazy<double[]> _tops;

    /// <param name="frames">At least one.</param>
    /// <param name="space">For the labels.</param>
    /// <param name="potential">Makes the potential for a view and some of the times.</param>
    /// <param name="surveyed">Sees where each state is, in order.</param>
    public Film(Frame[] frames, Space space, Func<View, double[], Landscape?> potential, Action<Marginals>? surveyed = null)
    {
        Frames = frames;
        Marginals? all = null;
        foreach (Frame frame in frames)
        {
            var marginals = new Marginals(frame.State, SurveyCells);
            surveyed?.Invoke(marginals);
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
        _tops = new Lazy<double[]>(Tops);
    }

    private Film(Frame[] frames, Scene scene)
    {
        Frames = frames;
        _scene = scene;
        _tops = new Lazy<double[]>(Tops);
    }

    public Frame[] Frames { get; }

    public View View => _scene.View;

    /// <summary>At most so many items, a whole stride apart, and always the last.</summary>
    public static T[] Evenly<T>(IReadOnlyList<T> items, int most)
    {
        int stride = Math.Max(1, (items.Count - 2) / (most - 1) + 1);
        return [.. items.Where((_, index) => index % stride == 0 || index == items.Count - 1)];
    }

    public Film Thinned(int most) => new(Evenly(Frames, most), _scene);

    /// <summary>Any thread may ask. Beyond two axes, the scale takes one more pass over the states.</summary>
    public Chart[] Panels(Frame frame) => View.Axes.Length <= 2
        ? Unscaled(frame)
        : [.. Unscaled(frame).Select((panel, k) => panel with { Map = panel.Map! with { Top = _tops.Value[k] } })];

    private double[] Tops() => Frames
        .Select(frame => Array.ConvertAll(Unscaled(frame), panel => panel.Map!.Top ?? 0))
        .Aggregate((highest, tops) => [.. highest.Zip(tops, Math.Max)]);

    private Chart[] Unscaled(Frame frame) => _scene.Panels(frame.State, frame.Time, frame.Moment);
}

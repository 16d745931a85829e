namespace HpcSplit.Cli;

/// <summary>A film in the report: its panels, each with a hidden group for every frame, and the slider that picks one.</summary>
internal static class Player
{
    /// <summary>The most characters in all frames. Where they would take more, only some are kept.</summary>
    public const int Budget = 3_000_000;

    private const int MostCurveFrames = 101, MostMapFrames = 51, FewestFrames = 11;

    /// <summary>Along a side of a map, and in the maps of all frames. The report's time follows the second.</summary>
    private const int MostPixels = 224, AllPixels = 2_700_000;

    public static string Of(Film whole, int threads)
    {
        Film film = whole.Thinned(Math.Max(Affordable(whole.View), FewestFrames));
        Chart[] first = film.Panels(film.Frames[0]);
        ChartAxes[] axes = Array.ConvertAll(first, panel => new ChartAxes(panel));
        var shots = new Shot[film.Frames.Length];
        Together.Run(shots.Length, threads, k =>
        {
            Chart[] panels = k == 0 ? first : film.Panels(film.Frames[k]);
            shots[k] = new Shot(film.Frames[k].Moment, [.. panels.Select((panel, place) => SvgLayers.Of(panel, axes[place], MostPixels))]);
        });

        string[][] layers = Layers(shots);
        for (long size; shots.Length > 2 && (size = layers.Sum(panel => panel.Sum(layer => (long)layer.Length))) > Budget;)
        {
            shots = Film.Evenly(shots, Math.Max((int)(shots.Length * (long)Budget / size), 2));
            layers = Layers(shots);
        }
        string moments = Html.Text(string.Join('\n', shots.Select(shot => shot.Moment)), most: int.MaxValue);
        return $"""
            <div id="player" data-moments="{moments}"><div class="controls"><button type="button">Play</button>
            <input type="range" min="0" max="{shots.Length - 1}" value="0" autocomplete="off" aria-label="Frame">
            <output>{Html.Text(shots[0].Moment)}</output></div><div class="figures">
            {string.Concat(first.Select((panel, place) => Figure.Of(panel, axes[place], layers[place], panel.Title)))}</div></div>
            """;
    }

    private static int Affordable(View view)
    {
        int levels = view.Peaks.Length;
        if (view.Axes.Length == 1)
            return MostCurveFrames / ((levels + 2) / 3);
        int pixels = SvgLayers.Pixels(view.Axes[0].Points, MostPixels) * SvgLayers.Pixels(view.Axes[1].Points, MostPixels);
        return Math.Min(AllPixels / (2 * levels * pixels), MostMapFrames);
    }

    /// <summary>For each panel. A layer that never changes, such as a static potential, is there only once.</summary>
    private static string[][] Layers(Shot[] shots) => [.. shots[0].Panels.Select((panel, place) => panel.Select((layer, depth) =>
        Array.TrueForAll(shots, shot => shot.Panels[place][depth] == layer)
            ? layer
            : string.Concat(shots.Select((shot, frame) =>
                $"""<g data-frame="{frame}"{(frame == 0 ? " class=\"shown\"" : "")}>{shot.Panels[place][depth]}</g>"""))).ToArray())];

    /// <summary>One frame: the layers of each panel.</summary>
    private sealed record Shot(string Moment, string[][] Panels);
}

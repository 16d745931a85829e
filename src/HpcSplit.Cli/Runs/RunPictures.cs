using HpcSplit.Grids;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The pictures of a run folder.</summary>
internal static class RunPictures
{
    /// <summary>Returns the files that were drawn, and whether that is all of them.</summary>
    public static (List<string> Drawn, bool All) Draw(CommandContext context, StoredRun run)
    {
        var series = new Lazy<SeriesCharts>(() => new SeriesCharts(run));
        var states = new StateCharts(run, context.Cancellation);
        (string Name, Func<Chart[]> Panels)[] pictures =
        [
            ("errors.png", () => series.Value.Errors()),
            ("observables.png", () => series.Value.Observables()),
            ("density.png", states.Density),
            ("spacetime.png", states.SpaceTime),
            ("spectrum.png", () => Spectrum(run)),
        ];
        if (run.Problem.Sweep is not null)
            pictures = [("sweep.png", () => new SweepCharts(run).Panels())];

        using ProgressDisplay progress = context.Progress("pictures");
        List<string> drawn = [];
        bool all = true;
        InputException? fault = null;
        for (int k = 0; k < pictures.Length; k++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            progress.Report((double)k / pictures.Length);
            Chart[] panels = [];
            try
            {
                panels = Array.ConvertAll(pictures[k].Panels(), panel => WithBoundaries(panel, run));
            }
            catch (InputException unreadable)
            {
                // One damaged file does not cost the pictures of the others.
                fault ??= unreadable;
            }
            string path = run.Folder.PathOf(pictures[k].Name);
            if (panels.Length == 0)
                continue;
            if (context.Draw(path, Columns(panels.Length), panels))
                drawn.Add(path);
            else
                all = false;
        }
        return fault is null ? (drawn, all) : throw fault;
    }

    private static int Columns(int panels) => panels switch
    {
        > 12 => 4,
        _ when panels % 3 == 0 => 3,
        _ => Math.Min(panels, 2),
    };

    /// <summary>Marks the entries of a sequence on a chart against time, unless they would hide it.</summary>
    private static Chart WithBoundaries(Chart panel, StoredRun run)
    {
        const int MostBoundaries = 64;
        Guide[] lines = [.. run.Boundaries.Select(time => new Guide(time, Vertical: true))];
        return panel.XLabel == "t" && lines.Length <= MostBoundaries ? panel with { Guides = [.. panel.Guides, .. lines] } : panel;
    }

    private static Chart[] Spectrum(StoredRun run)
    {
        if (!File.Exists(run.Folder.Spectrum))
            return [];
        using var table = new SeriesReader(run.Folder.Spectrum);
        (double Energy, double Intensity)[] lines = [.. table.Rows().Select(row => (row[0], row[^1]))];
        if (lines.Length == 0)
            return [];

        // Most of the range is empty, so each panel shows only where its visible lines are.
        double highest = lines.Max(line => line.Intensity);
        Chart Panel(string title, double visible, double floor)
        {
            int first = Array.FindIndex(lines, line => line.Intensity >= visible);
            int last = Array.FindLastIndex(lines, line => line.Intensity >= visible);
            int margin = (last - first) / 10 + 10;
            (double Energy, double Intensity)[] part = lines[Math.Max(first - margin, 0)..Math.Min(last + margin, lines.Length)];
            var curve = new Envelope(part.Length);
            Array.ForEach(part, line => curve.Add(line.Energy, Math.Max(line.Intensity, floor)));
            return new Chart(title, new UnitLabels(run.Problem.Units).Energy("energy"), "weight") { Curves = [curve.ToCurve("")] };
        }

        // The window's side lobes dip below zero, which would leave gaps on a log axis.
        return
        [
            Panel("Energy spectrum", highest / 300, double.NegativeInfinity),
            Panel("Weak lines", 1e-5 * highest, 1e-6 * highest) with { LogY = true, YRange = (1e-5 * highest, 2 * highest) },
        ];
    }
}

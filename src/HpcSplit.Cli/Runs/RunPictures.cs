using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The pictures of a run folder, and its report.</summary>
internal sealed class RunPictures(CommandContext context, StoredRun run)
{
    private readonly StateCharts _states = new(run, context.Cancellation);
    private InputException? _fault;

    /// <summary>Whether the user asked for the pictures, and so will wait for the slow ones.</summary>
    public bool IsAsked { get; init; }

    /// <summary>Whether every file that had something to show was written.</summary>
    public bool IsWhole { get; private set; } = true;

    public bool HasReport { get; private set; }

    /// <summary>Draws the still pictures and writes the report. Returns the pictures that were drawn.</summary>
    public List<string> Draw()
    {
        Picture[] pictures = Pictures();
        string?[] drawn = new string?[pictures.Length];
        using (ProgressDisplay progress = context.Progress("pictures"))
        {
            Together.Run(pictures.Length, context.Threads, k =>
            {
                context.Cancellation.ThrowIfCancellationRequested();
                progress.Report((double)k / pictures.Length);
                drawn[k] = Draw(pictures[k]);
            });
            WriteReport(pictures);
        }
        return _fault is null ? [.. drawn.OfType<string>()] : throw _fault;
    }

    public void Animate()
    {
        using ProgressDisplay progress = context.Progress("animation");
        Animation.Write(run.Folder.Animation, _states.Film ?? throw NoFrames(), context.Threads, progress);
    }

    private InputException NoFrames() => new(
        run.Problem.Sweep is not null ? "The animation of a sweep shows its final states, so it needs two members and a run that is done."
        : run.Problem.Output.Snapshots > 0 ? $"An animation needs two snapshots, and {run.Folder.Snapshots} has fewer."
        : "An animation needs snapshots, and this run saved none. Run the problem again with --set output.snapshots=100.");

    private Picture[] Pictures()
    {
        if (run.Problem.Sweep is not null)
            return [Of("sweep.png", "The members at the end", () => new SweepCharts(run).Panels())];
        var series = new Lazy<SeriesCharts>(() => new SeriesCharts(run));
        return
        [
            Of("density.png", "The last state", _states.Density),
            Of("spacetime.png", "Space and time", _states.SpaceTime),
            Of("momentum.png", "Momenta", Momentum),
            Of("observables.png", "Observables", () => series.Value.Observables()),
            Of("errors.png", "Norm and energy", () => series.Value.Errors()),
            Of("spectrum.png", "Spectrum", () => Spectrum(run)),
        ];
    }

    /// <summary>Like a picture, a report that cannot be written is only a warning.</summary>
    private void WriteReport(Picture[] pictures)
    {
        try
        {
            var page = new ReportPage(run, context.Threads)
            {
                Summary = RunReport.Lines(run),
                Film = Readable(() => _states.Film),
                Sections = Array.ConvertAll(pictures, picture => (picture.Heading, picture.Panels.Value)),
            };
            AtomicFile.Write(run.Folder.Report, page.ToHtml());
            HasReport = true;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            context.Warn($"Could not write {run.Folder.Report}: {exception.GetBaseException().Message}");
            IsWhole = false;
        }
    }

    private Chart[] Momentum()
    {
        if (IsAsked || Momenta.IsQuick(run.Problem.Grid, run.Problem.Levels))
            return _states.Momentum();
        context.Note("The momentum density of so large a state takes a while. `hpcsplit plot` draws it.");
        return [];
    }

    private Picture Of(string name, string heading, Func<Chart[]> panels) =>
        new(name, heading, new Lazy<Chart[]>(() => Array.ConvertAll(Readable(panels) ?? [], panel => WithBoundaries(panel, run))));

    /// <summary>One damaged file, or a state too large to transform, does not cost the other pictures.</summary>
    private T? Readable<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException unreadable)
        {
            _fault ??= unreadable;
        }
        catch (Exception exception) when (exception is not OperationCanceledException)
        {
            context.Warn($"Not all pictures were drawn: {exception.Message}");
            IsWhole = false;
        }
        return default;
    }

    private string? Draw(Picture picture)
    {
        Chart[] panels = picture.Panels.Value;
        string path = run.Folder.PathOf(picture.Name);
        if (panels.Length == 0)
            return null;
        if (context.Draw(path, Sheet.Columns(panels), panels))
            return path;
        IsWhole = false;
        return null;
    }

    /// <summary>Marks the entries of a sequence on a chart against time, unless they would hide it.</summary>
    private static Chart WithBoundaries(Chart panel, StoredRun run)
    {
        const int MostBoundaries = 64;
        Guide[] lines = [.. run.Boundaries.Select(time => new Guide(time, Vertical: true))];
        bool isAgainstTime = panel.XLabel == new UnitLabels(run.Problem.Units).Time;
        return isAgainstTime && lines.Length <= MostBoundaries ? panel with { Guides = [.. panel.Guides, .. lines] } : panel;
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

    private sealed record Picture(string Name, string Heading, Lazy<Chart[]> Panels);
}

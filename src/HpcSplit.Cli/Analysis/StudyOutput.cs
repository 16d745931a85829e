using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>A study as a table, CSV, JSON and log-log plots.</summary>
internal static class StudyOutput
{
    public static void Write(CommandContext context, OutputFolder folder, ConvergenceResult convergence)
    {
        Scheme[] schemes = [.. convergence.Schemes];
        StudyResult result = convergence.Study;
        convergence.Table().WriteCsv(folder.PathOf("study.csv"));
        string text = Text(schemes, result);
        AtomicFile.Write(folder.PathOf("study.txt"), text + "\n");
        JsonObject json = convergence.Summary;
        AtomicFile.Write(folder.PathOf("study.json"), JsonText.Of(json));

        Draw(context, folder.PathOf("state_error.png"), "error of the final state", run => run.StateError, schemes, result,
            floor: result.ReferenceError);
        Draw(context, folder.PathOf("energy_error.png"), "largest error in energy", run => run.MaxEnergyError, schemes, result);
        Draw(context, folder.PathOf("norm_error.png"), "largest error in norm", run => run.MaxNormError, schemes, result);
        context.Print($"{text}\n\nThe results are in {folder.Path}.");
        json["folder"] = folder.Path;
        context.PrintJson(json);
    }

    private static string Text(Scheme[] schemes, StudyResult result)
    {
        static string Cell(double? value, string format) => value?.ToString(format, null) ?? "-";
        string runs = TextColumns.Align(
        [
            ["scheme", "steps", "step", "FFT pairs", "seconds", "norm error", "energy error", "order", "state error", "order"],
            .. result.Runs.Select(run => (string[])
            [
                run.Scheme.Name, $"{run.Steps}", $"{run.Step:G4}",
                .. run.DivergedAt is double time ? (string[])["-", "-", "diverged", $"by t = {time:G4}"] :
                [
                    $"{run.FftPairs}", Cell(run.Seconds, "0.0e0"), Cell(run.MaxNormError, "0.00e0"), Cell(run.MaxEnergyError, "0.00e0"),
                    Cell(run.EnergyOrder, "F2"), Cell(run.StateError, "0.00e0"), Cell(run.StateOrder, "F2"),
                ],
            ]),
        ]);
        string orders = TextColumns.Align(
        [
            ["scheme", "order", "observed"],
            .. schemes.Select(scheme => (string[])[scheme.Name, $"{scheme.Order}", Cell(result.ObservedOrder(scheme), "F2")]),
        ]);
        return $"{runs}\n\n{orders}\n\nReference: {result.Reference}; its own error is about {result.ReferenceError:0e0}.";
    }

    private static void Draw(
        CommandContext context, string path, string label, Func<StudyRun, double?> error, Scheme[] schemes, StudyResult result,
        double? floor = null)
    {
        // A picture from an earlier study must not pass for this one's.
        File.Delete(path);
        if (!result.Runs.Any(run => error(run) > 0))
            return;

        // Diverged runs have no error, and are marked above all that have one.
        double top = 30 * result.Runs.Max(run => error(run) ?? 0);
        Chart Panel(string title, string axis, Func<StudyRun, double?> x)
        {
            List<Curve> curves = [];
            foreach ((int colour, Scheme scheme) in schemes.Index())
            {
                StudyRun[] runs = [.. result.Runs.Where(run => run.Scheme == scheme)];
                StudyRun[] diverged = [.. runs.Where(run => run.DivergedAt is not null && x(run) is not null)];
                double[] positions = [.. runs.Select(run => x(run) ?? double.NaN)];
                double[] errors = [.. runs.Select(run => error(run) ?? double.NaN)];
                curves.Add(new(scheme.Name, positions, errors) { Markers = true, Colour = colour });
                if (diverged.Length > 0)
                {
                    double[] lost = [.. diverged.Select(run => x(run) ?? 0)];
                    curves.Add(new("", lost, [.. lost.Select(_ => top)]) { Stroke = Stroke.None, Colour = colour });
                }
            }
            List<Guide> guides = curves.Count > schemes.Length ? [new(top, "top: diverged")] : [];
            if (floor is double level && result.Runs.Any(run => error(run) < 100 * level))
                guides.Add(new(level, "bottom: reference's error"));
            return new(title, axis, label) { LogX = true, LogY = true, Curves = curves, Guides = guides };
        }
        context.Draw(path,
            Panel("By step", "step", run => Math.Abs(run.Step)),
            Panel("By cost", "FFT pairs", run => run.FftPairs ?? run.Steps * run.Scheme.Stages),
            Panel("By time", "seconds", run => run.Seconds));
    }
}

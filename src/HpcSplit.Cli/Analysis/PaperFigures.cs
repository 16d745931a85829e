using HpcSplit.Analysis;
using HpcSplit.Grids;
using HpcSplit.Runs;
using static HpcSplit.Analysis.PaperExperiments;

namespace HpcSplit.Cli;

/// <summary>One panel, and the names of its axes in the CSV.</summary>
internal sealed record PaperPanel(Chart Chart, string X, string Y);

/// <summary>A picture, with a CSV of the points drawn in each of its panels.</summary>
internal sealed record PaperFigure(string Name, string Caption, params PaperPanel[] Panels)
{
    public string CsvName(int panel) => Panels.Length == 1 ? $"{Name}.csv" : $"{Name}-{(panel == 0 ? "left" : "right")}.csv";

    public void Write(CommandContext context, OutputFolder folder)
    {
        foreach ((int index, PaperPanel panel) in Panels.Index())
        {
            var table = new ResultTable("scheme", panel.X, panel.Y);
            foreach (Curve curve in panel.Chart.Curves.Where(curve => curve.Label != ""))
            {
                foreach ((double x, double y) in curve.X.Zip(curve.Y).Where(point => !double.IsNaN(point.First)))
                    table.Add(curve.Label, x, y);
            }
            table.WriteCsv(folder.PathOf(CsvName(index)));
        }
        context.Draw(folder.PathOf($"{Name}.png"), [.. Panels.Select(panel => panel.Chart)]);
    }
}

/// <summary>The paper's seven figures, and one for its experiment with T and V swapped.</summary>
internal static class PaperFigures
{
    public static IEnumerable<PaperFigure> Of(PaperExperiments experiments)
    {
        yield return new("figure1", "Figure 1. SU(2): the error at t = 10 against cost, and the error in unitarity at equal cost.",
            new(new("SU(2): error at t = 10", "exponentials", "error in the 2-norm")
            { LogX = true, LogY = true, Curves = Curves(Su2Errors, markers: true) }, "exponentials", "error"),
            new(new("SU(2): error in unitarity", "t", "largest | ‖U‖ − 1 | in 10 units of time")
            { LogY = true, Curves = Curves(Su2Unitarity) }, "t", "unitarity_error"));
        Curve[] moduli = Curves(new[] { Scheme.P4c, Scheme.Sc3c, Scheme.Sc4c }.Select(Su2Moduli));
        yield return new("figure2", "Figure 2. SU(2): the moduli of the eigenvalues of one step.",
            new PaperPanel(new("SU(2): eigenvalues of one step", "step h", "|λ|") { YRange = (0, 2.5), Curves = moduli },
                "step", "modulus"));

        int number = 3;
        foreach (PaperProblem problem in (PaperProblem[])[PaperProblem.Quartic, PaperProblem.PoschlTeller])
        {
            (Scheme[], string)[] groups =
                [(FirstGroup, "palindromic schemes and complex a"), (SecondGroup, "real a, symmetric-conjugate or built from such")];
            foreach ((Scheme[] group, string kind) in groups)
                yield return LongRuns($"figure{number}", $"Figure {number++}. The {problem} potential at equal cost: {kind}.",
                    problem.Name, experiments.Runs(problem, group));
        }

        PaperPanel Efficiency(string title, string axis, string column, Func<Scheme, double, double> x) =>
            new(new($"Pöschl–Teller to t = 100, {title}", axis, "largest error in energy")
            {
                LogX = true,
                LogY = true,
                YRange = (1e-11, 10),
                Curves = [.. Curves(experiments.Efficiency.Select(series =>
                series with { X = [.. series.X.Select(steps => x(series.Scheme, steps))] }), markers: true).SelectMany(WithBlowUp)],
            }, column, "max_energy_error");
        yield return new("figure7", "Figure 7. The largest energy error against step and cost. "
            + "A dotted line leaves towards the first run that diverged; such runs have an empty cell in the CSV.",
            Efficiency("by step", "step h", "step", (_, steps) => ShortEnd / steps),
            Efficiency("by cost", "FFT pairs", "fft_pairs", (scheme, steps) => scheme.Stages * steps));
        yield return LongRuns("swapped", "The quartic potential with T and V swapped, which the paper describes without a figure.",
            "quartic, T and V swapped",
            experiments.Runs(PaperProblem.Quartic, [.. FirstGroup, .. SecondGroup], swapped: true));
    }

    private static PaperFigure LongRuns(string name, string caption, string title, LongRun[] runs)
    {
        PaperPanel Panel(string quantity, Func<ErrorHistory, List<double>> errors)
        {
            Series[] series = [.. runs.Select(run => new Series(run.Scheme, [.. run.History.Times], [.. errors(run.History)]))];
            double least = series.SelectMany(each => each.Y).Where(y => y > 0).Append(1e-3).Min();
            return new(new($"{char.ToUpperInvariant(title[0])}{title[1..]}: {quantity}", "t",
                $"largest error in {quantity} in 40 units of time")
            {
                LogY = true,
                XRange = (0, LongRun.End),
                YRange = (least / 5, 100),
                Curves = Curves(series),
            }, "t", $"{quantity}_error");
        }
        return new(name, caption, Panel("norm", history => history.NormErrors), Panel("energy", history => history.EnergyErrors));
    }

    private static Curve[] WithBlowUp(Curve curve) =>
        curve.Y.ToList().FindLastIndex(double.IsNaN) is int k and >= 0 && k + 1 < curve.Y.Count
        ? [curve, new("", [curve.X[k], curve.X[k + 1]], [10, curve.Y[k + 1]]) { Stroke = Stroke.Dotted, Colour = curve.Colour }]
        : [curve];

    // A scheme keeps its colour through all figures.
    private static Curve[] Curves(IEnumerable<Series> series, bool markers = false)
    {
        Scheme[] palette = [.. FirstGroup, Scheme.Sc4c, Scheme.XiSc4r, Scheme.XiP4r, Scheme.Sc4r,
            Scheme.Yoshida4, Scheme.Rkn4, Scheme.Sc3r];
        return [.. series.Select(each =>
            new Curve(each.Scheme.Name, each.X, each.Y) { Markers = markers, Colour = Array.IndexOf(palette, each.Scheme) })];
    }
}

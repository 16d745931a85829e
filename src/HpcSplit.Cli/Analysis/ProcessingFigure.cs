using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The paper's two long runs with and without a processor, each beside a scheme whose blow-up no processor cures.</summary>
internal static class ProcessingFigure
{
    private const int Samples = 8000;
    private const int Windows = 200;

    public static void Write(CommandContext context, OutputFolder folder, long pairs)
    {
        (PaperProblem Problem, Scheme Unstable)[] settings =
            [(PaperProblem.Quartic, Scheme.XiSc4r), (PaperProblem.PoschlTeller, Scheme.Sc3c)];
        (PaperProblem Problem, Scheme Scheme)[] jobs =
        [
            .. from setting in settings
               from scheme in new[] { Scheme.Sc3r, Scheme.Sc3r.Processed(), setting.Unstable, setting.Unstable.Processed() }
               select (setting.Problem, scheme),
        ];
        Run[] runs;
        using (ProgressDisplay progress = context.Progress("paper"))
        {
            var options = new AnalysisOptions { Propagator = context.EngineOptions, Progress = progress };
            runs = options.Map(jobs, points: 0, job => job.Problem.Hamiltonian.Grid.Points, (job, each) =>
                Measure(job.Problem, job.Scheme, pairs, each));
        }

        var table = new ResultTable("problem", "scheme", "max_norm_error", "max_energy_error", "diverged_at");
        foreach ((PaperProblem problem, Scheme scheme, ErrorHistory history) in runs)
        {
            table.Add(problem.Name, scheme.Name, history.NormErrors.Max(), history.EnergyErrors.Max(), history.DivergedAt);
            context.Print($"{problem}, {scheme}: " + (history.DivergedAt is double time
                ? $"blows up at t = {time:F0}"
                : $"errors of {history.NormErrors.Max():0.0e0} in norm and {history.EnergyErrors.Max():0.0e0} in energy"));
        }
        table.WriteCsv(folder.PathOf("processed.csv"));
        context.Draw(folder.PathOf("processed.png"), [.. runs.GroupBy(run => run.Problem).Select(Panel)]);
        context.Print($"\nThe figure and its table are in {folder.Path}.");
        context.PrintJson(new JsonObject { ["fft_pairs"] = pairs, ["runs"] = table.ToJson(), ["folder"] = folder.Path });
    }

    private static Run Measure(PaperProblem problem, Scheme scheme, long pairs, AnalysisOptions options)
    {
        long steps = pairs / scheme.Stages;
        using var propagator = new Propagator(problem.Hamiltonian, scheme, LongRun.End / steps, options.Propagator);
        return new Run(problem, scheme,
            ErrorHistory.Record(propagator, problem.NewInitial(), steps, Samples, options, Windows, stopAt: 1e4));
    }

    private static Chart Panel(IGrouping<PaperProblem, Run> runs) =>
        new($"The {runs.Key} potential", "t", "largest error in norm in 40 units of time")
        {
            LogY = true,
            XRange = (0, LongRun.End),
            YRange = (1e-13, 100),
            Curves = [.. runs.Select((run, index) =>
                new Curve(run.Scheme.Name, run.History.Times, run.History.NormErrors) { Colour = index })],
        };

    private sealed record Run(PaperProblem Problem, Scheme Scheme, ErrorHistory History);
}

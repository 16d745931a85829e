using System.CommandLine;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class PaperCommand : CliCommand
{
    private readonly Option<string?> _out = new("--out")
    {
        Description = "The folder for figures, data and report. Default: a new one, runs/paper.",
        HelpName = "DIR",
    };
    private readonly NumberOption _pairs = new("--fft-pairs", "N",
        "The cost of each long run. Default: 786432; the paper can also be read as 1572864.");
    private readonly Option<bool> _processed = new("--processed")
    {
        Description = "Instead, show what processing does to the paper's long runs.",
    };

    public PaperCommand() : base(
        "paper",
        "Reproduce every figure of the paper on splitting with complex coefficients, and check its claims.",
        "hpcsplit paper --out paper",
        "hpcsplit paper --fft-pairs 1572864 --out paper-doubled")
    {
        Options.Add(_out);
        Options.Add(_pairs);
        Options.Add(_processed);
    }

    /// <summary>Is shown the measurements, which hold more than the report does and take long to repeat.</summary>
    public Action<PaperExperiments>? Measured { get; init; }

    public override int Run(CommandContext context)
    {
        long pairs = _pairs.Count(context, 100_000, 1_000_000_000) ?? LongRun.DefaultFftPairs;
        if (context.Overrides.Count > 0)
            throw new InputException("The paper's problems are fixed, so --set has nothing to change. "
                + "Use 'hpcsplit study' or 'hpcsplit stability' on a problem file.");
        using OutputFolder folder = context.Get(_out) is { } path
            ? context.ClaimFolder(path)
            : OutputFolder.ClaimFresh(Path.Combine("runs", "paper"));
        if (context.Get(_processed))
        {
            ProcessingFigure.Write(context, folder, pairs);
            return ExitCode.Done;
        }
        Claim[] claims;
        using (ProgressDisplay progress = context.Progress("paper"))
        {
            var options = new AnalysisOptions { Propagator = context.EngineOptions, Progress = progress };
            PaperExperiments experiments = PaperExperiments.Run(pairs, options.Part(0, 0.85));
            Measured?.Invoke(experiments);
            claims = PaperClaims.Of(experiments);
            PaperFigure[] figures = [.. PaperFigures.Of(experiments)];
            AtomicFile.Write(folder.PathOf("report.md"), PaperReport.Markdown(experiments, claims, figures, context.Plots));
            foreach ((int done, PaperFigure figure) in figures.Index())
            {
                figure.Write(context, folder);
                progress.Report(0.85 + 0.15 * (done + 1) / figures.Length);
            }
        }

        context.Print($"{claims.Count(claim => claim.Reproduced)} of the paper's {claims.Length} claims are reproduced.");
        foreach (Claim claim in claims.Where(claim => !claim.Reproduced))
            context.Print($"\nNot reproduced ({claim.Where}): {claim.Statement}\n  Measured: {claim.Measured}");
        context.Print($"\nThe figures, their data and report.md are in {folder.Path}.");
        var table = new ResultTable("where", "claim", "measured", "reproduced");
        foreach (Claim claim in claims)
            table.Add(claim.Where, claim.Statement, claim.Measured, claim.Reproduced);
        context.PrintJson(new JsonObject { ["fft_pairs"] = pairs, ["claims"] = table.ToJson(), ["folder"] = folder.Path });
        return ExitCode.Done;
    }
}

using System.CommandLine;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

internal sealed class StudyCommand : CliCommand
{
    private const int MaxCounts = 1000;

    private readonly Argument<string> _file = new("FILE") { Description = "A problem file." };
    private readonly Option<string?> _schemes = new("--schemes")
    {
        Description = $"The schemes, each {SchemeArgument.Forms}; or all that can run the problem. Default: the problem's own.",
        HelpName = "A,B,…|all",
    };

    private readonly NumberOption _steps = new("--steps", "N,N,…|FROM:TO[:COUNT]",
        "The step counts; a range doubles unless COUNT is given. Default: from 1/8 to 4 times the problem's.");
    private readonly NumberOption _pairs = new("--fft-pairs", "N,N,…|FROM:TO[:COUNT]",
        "Instead of --steps, the same costs for every scheme.");
    private readonly Option<string?> _out = new("--out")
    {
        Description = "The folder for the results. Default: a new one, runs/NAME-study.",
        HelpName = "DIR",
    };

    public StudyCommand() : base(
        "study",
        "Measure the errors of schemes against step, FFT pairs and seconds.",
        "hpcsplit study problem.toml --schemes strang,sc4r,rkn4 --out study",
        "hpcsplit study examples/quartic.toml --set time.end=100 --schemes all --fft-pairs 2000:128000:13")
    {
        Arguments.Add(_file);
        foreach (Option option in (Option[])[_schemes, _steps, _pairs, _out])
            Options.Add(option);
    }

    public override int Run(CommandContext context)
    {
        Problem problem = ProblemFile.Load(context.Get(_file)!, context.Overrides);
        string? list = context.Get(_schemes);
        bool isAll = "all".Equals(list?.Trim(), StringComparison.OrdinalIgnoreCase);
        var options = new StudyOptions
        {
            AllSchemes = isAll,
            Schemes = list is null || isAll ? null : SchemeArgument.ReadList(list),
            Steps = Counts(context, _steps),
            FftPairs = Counts(context, _pairs),
        };
        if (options is { Steps: not null, FftPairs: not null })
            throw new InputException("Give --steps or --fft-pairs, not both.");

        using var progress = new TaskProgress(context);
        var verb = new StudyVerb(problem, progress.Attach(options));
        using OutputFolder folder = context.ClaimFolder(context.Get(_out), problem, "study");
        ConvergenceResult result = verb.Run();
        progress.Clear();
        StudyOutput.Write(context, folder, result);
        return ExitCode.Done;
    }

    private static long[]? Counts(CommandContext context, NumberOption option)
    {
        bool range = context.Get(option)?.Contains(':', StringComparison.Ordinal) ?? false;
        long[]? counts = option.List(context, range ? ':' : ',')?.Select(value =>
            option.Count(context, value, 1, TimeSettings.MaxSteps)).ToArray();
        if (!range)
            return counts;
        if (counts is not [long from, long to, .. { Length: 0 } or [>= 2 and <= MaxCounts]] || to <= from)
            throw option.Refuse(context, $"takes a range FROM:TO or FROM:TO:COUNT, with FROM below TO and COUNT from 2 to {MaxCounts}");
        int intervals = counts.Length == 3 ? (int)counts[2] - 1 : Math.Max(1, (int)Math.Round(Math.Log2((double)to / from)));
        return [.. Enumerable.Range(0, intervals + 1)
            .Select(k => (long)Math.Round(from * Math.Pow((double)to / from, (double)k / intervals)))];
    }
}

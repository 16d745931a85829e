using System.CommandLine;
using HpcSplit.Analysis;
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
        PropagatorOptions engine = problem.Configure(context.EngineOptions) with { Observables = [], Precision = Precision.Double };
        double duration = problem.Time.End - problem.Time.Start;
        Scheme[] schemes = Schemes(context, problem, engine);
        (long[]? steps, long[]? pairs) = (Counts(context, _steps), Counts(context, _pairs));
        if (steps is not null && pairs is not null)
            throw new InputException("Give --steps or --fft-pairs, not both.");

        // The initial, running and reference states, their difference, and one more while the reference converges.
        foreach (Scheme scheme in schemes)
            engine = problem.Check(engine, states: 5, scheme);
        foreach (string notice in problem.Notices)
            context.Note(notice);
        IEnumerable<long> StepsOf(Scheme scheme) => steps ?? pairs?.Select(count => count / scheme.Stages)
            ?? Enumerable.Range(-3, 6).Select(k =>
                (long)Math.ScaleB(Math.Max(8, problem.Time.StepsFor(scheme) ?? Math.Min(50 * Math.Abs(duration), 1e6)), k));
        (Scheme, long)[] plan = [.. schemes.SelectMany(scheme => StepsOf(scheme).Order().Select(count => (scheme, Math.Max(1, count))))];
        Complex[] initial = problem.NewInitial();
        using OutputFolder folder = context.Get(_out) is { } path ? context.ClaimFolder(path)
            : OutputFolder.ClaimFresh(Path.Combine("runs", $"{Path.GetFileNameWithoutExtension(problem.Path)}-study"));

        StudyResult result = ProblemAnalysis.Run(context, problem, "study", engine, options =>
            Study.Run(problem.Hamiltonian, initial, duration, plan, options));
        foreach (string warning in result.Warnings)
            context.Warn(warning);
        StudyOutput.Write(context, folder, schemes, result);
        return ExitCode.Done;
    }

    private Scheme[] Schemes(CommandContext context, Problem problem, PropagatorOptions engine)
    {
        if (context.Get(_schemes) is not { } list)
            return [problem.Scheme];
        bool swap = problem.Scheme.IsSwapped;
        bool process = problem.Scheme is { IsProcessed: true, GivenProcessor: null };
        Scheme Applied(Scheme scheme) => process ? Swapped(scheme).Processed() : Swapped(scheme);
        Scheme Swapped(Scheme scheme) => !swap ? scheme
            : scheme.UsesGradient ? throw problem.Locate("time", "swap")
                .Error($"T and V cannot be swapped in {scheme}, which uses the force gradient.")
            : scheme.Swap();
        if (!list.Trim().Equals("all", StringComparison.OrdinalIgnoreCase))
            return [.. SchemeArgument.ReadList(list).Select(Applied).Distinct()];
        return [.. Scheme.All.Where(scheme => !(swap && scheme.UsesGradient)).Select(Applied).Where(scheme =>
        {
            try
            {
                Propagator.Check(problem.Hamiltonian, scheme, engine);
                return true;
            }
            catch (ArgumentException refusal)
            {
                context.Note($"Leaving out {scheme}: {Wording.Cause(refusal)}");
                return false;
            }
        })];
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

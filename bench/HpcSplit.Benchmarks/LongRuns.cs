using HpcSplit.Analysis;
using HpcSplit.Runs;

namespace HpcSplit.Benchmarks;

/// <summary>
/// The FFT pairs that long runs need with this project's schemes, and with the best published one on each problem.
/// Arguments: a folder of problem files, and then schemes in place of the project's own, each a name or a problem file.
/// With HPCSPLIT_SHORT set, only the first goal is measured.
/// </summary>
internal sealed class LongRuns(Problem problem, double end, double tolerance)
{
    private const double RungRatio = 1.03;

    /// <summary>A count passes if the next rungs do too, so that no lucky step wins.</summary>
    private const int RungsInARow = 3;

    private const int HighestRung = 560;

    private static readonly (double End, double Tolerance)[] Goals = [(400, 1e-8), (8000, 1e-6)];

    private readonly Complex[] _exact = ReferenceState.Of(problem.Hamiltonian, problem.NewInitial(), end, 0, new AnalysisOptions
    {
        Propagator = new PropagatorOptions(),
    }).State;

    public static void Run(string[] args)
    {
        string folder = args.FirstOrDefault("bench/schemes/judging");
        Scheme[] ours = args.Length > 1 ? [.. args[1..].Select(Read)] : [.. Scheme.All.Where(IsOurs)];
        Problem[] problems =
            [.. Directory.GetFiles(folder, "*.toml").Order(StringComparer.Ordinal).Select(path => ProblemFile.Load(path, []))];
        foreach ((double end, double tolerance) in Environment.GetEnvironmentVariable("HPCSPLIT_SHORT") is null ? Goals : Goals[..1])
        {
            Console.WriteLine($"\nFFT pairs, with the processor's, for a state error of {tolerance:0e0} at t = {end}, and the saving\n");
            Console.WriteLine($"| problem | best published | pairs | {string.Join(" | ", ours.Select(scheme => scheme.Name))} |");
            double[] logs = new double[ours.Length];
            foreach (Problem problem in problems)
            {
                var runs = new LongRuns(problem, end, tolerance);
                (Scheme rival, int rung) = runs.BestPublished();
                Console.Write($"| {Path.GetFileNameWithoutExtension(problem.Path)} | {rival} | {Pairs(rung):F0} |");
                for (int k = 0; k < ours.Length; k++)
                {
                    double pairs = Pairs(runs.Lowest(ours[k], rung - 10));
                    logs[k] += Math.Log(Pairs(rung) / pairs) / problems.Length;
                    Console.Write($" {pairs:F0} ({Pairs(rung) / pairs:F2}) |");
                }
                Console.WriteLine();
            }
            Console.WriteLine($"| geometric mean | | | {string.Join(" | ", logs.Select(log => $"{Math.Exp(log):F2}"))} |");
        }
    }

    private static Scheme Read(string text)
    {
        if (!File.Exists(text))
            return Scheme.Named(text);
        Section root = TomlReader.Read(File.ReadAllText(text), text);
        var scope = new Scope(root.Child("parameters"), root.Child("system"), 1);
        return SchemeReader.Read(root.Child("time"), scope).WithName(Path.GetFileNameWithoutExtension(text));
    }

    private static bool IsOurs(Scheme scheme) => scheme.Name.StartsWith("hpc", StringComparison.Ordinal);

    private static double Pairs(int rung) => Math.Round(Math.Pow(RungRatio, rung));

    // A scheme that fails one rung below the leader cannot be better, which spares most of the runs.
    private (Scheme Scheme, int Rung) BestPublished()
    {
        Scheme best = Scheme.Named("omf6v");
        int lowest = Lowest(best, (int)Math.Log(60 * end, RungRatio));
        foreach (Scheme scheme in Scheme.All.Where(scheme => !IsOurs(scheme)))
        {
            if (scheme == best || !(Error(scheme, lowest - 1) <= tolerance))
                continue;
            int rung = Lowest(scheme, lowest - 1);
            if (rung >= lowest)
                continue;
            best = scheme;
            lowest = rung;
        }
        return (best, lowest);
    }

    private int Lowest(Scheme scheme, int rung)
    {
        Dictionary<int, double> errors = [];
        double Excess(int at) => (errors.TryGetValue(at, out double error) ? error : errors[at] = Error(scheme, at)) / tolerance;
        for (int jump = 0; jump < 3 && double.IsNormal(Excess(rung)); jump++)
            rung += (int)Math.Clamp(Math.Log(Excess(rung), RungRatio) / (scheme.Order + 1), -25, 25);
        while (rung < HighestRung && !Enumerable.Range(rung, RungsInARow).All(at => Excess(at) <= 1))
            rung++;
        while (Excess(rung - 1) <= 1)
            rung--;
        return rung;
    }

    private double Error(Scheme scheme, int rung)
    {
        using var propagator = new Propagator(problem.Hamiltonian, scheme, 1);
        long steps = ((long)Pairs(rung) - 2 * propagator.ProcessorPairs - 1) / scheme.Stages;
        propagator.SetStep(end / steps);
        Complex[] psi = problem.NewInitial();
        propagator.Advance(psi, steps);
        return ReferenceState.Distance(problem.Grid, psi, _exact);
    }
}

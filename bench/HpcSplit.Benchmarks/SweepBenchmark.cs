using System.Diagnostics;
using HpcSplit.Runs;

namespace HpcSplit.Benchmarks;

/// <summary>
/// Whole sweeps into a folder, against the bare stepping of their members one at a time. The arguments are their steps, samples
/// and points.
/// </summary>
internal static class SweepBenchmark
{
    private const int Members = 1000, Rounds = 3;

    private const string Text = """
        [grid]
        min = -12
        max = 12
        [system]
        potential = "trap^2*x^2/2"
        initial = "exp(-(x - 1)^2/2)"
        [time]
        end = 10
        [observables]
        mean_x = "x"
        """;

    public static void Run(string[] args)
    {
        int steps = args.Length > 0 ? int.Parse(args[0]) : 300;
        int samples = args.Length > 1 ? int.Parse(args[1]) : 30;
        int points = args.Length > 2 ? int.Parse(args[2]) : 128;
        string[] sizes = [$"time.steps={steps}", $"output.samples={samples}", $"grid.points={points}"];
        Problem Load(int members) =>
            ProblemFile.Parse(Text, overrides: [.. sizes, $"sweep.trap={{ from = 0.8, to = 1.2, count = {members} }}"]);

        // The runtime optimises code on the second core for some seconds, so the rounds that need both cores come last.
        Sweep(Load(Members), threads: 2);
        long memory = Process.GetCurrentProcess().PeakWorkingSet64;
        double tenfold = Sweep(Load(10 * Members), threads: 2);
        double growth = (double)Process.GetCurrentProcess().PeakWorkingSet64 / memory;
        Problem problem = Load(Members);
        (double Bare, double One, double Two)[] rounds =
            [.. Enumerable.Range(0, Rounds).Select(_ => (Stepping(problem, steps), Sweep(problem, 1), Sweep(problem, 2)))];
        int lanes = new Members(problem, new RunSettings()).Lanes;
        Console.WriteLine($"{Members} members of {points} points, {steps} steps and {samples} samples, "
            + $"in {lanes} lanes: {rounds.Min(round => round.Bare):F3} s of stepping one at a time");
        Console.WriteLine($"sweep / stepping       {Turns.MedianRatio(rounds.Select(round => (round.One, round.Bare))):F2}");
        Console.WriteLine($"one thread / two       {Turns.MedianRatio(rounds.Select(round => (round.One, round.Two))):F2}");
        Console.WriteLine($"ten times the members  {Turns.MedianRatio(rounds.Select(round => (tenfold, round.Two))):F1} times the time, "
            + $"{growth:F2} times the peak memory");
    }

    private static double Stepping(Problem problem, int steps)
    {
        using var propagator = new Propagator(problem.Hamiltonian, problem.Scheme, problem.Time.StepOf(steps));
        Complex[] psi = problem.NewInitial();
        var clock = Stopwatch.StartNew();
        for (int member = 0; member < Members; member++)
            propagator.Advance(psi, steps);
        return clock.Elapsed.TotalSeconds;
    }

    private static double Sweep(Problem problem, int threads)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("hpcsplit-");
        var clock = Stopwatch.StartNew();
        using (var runner = new Runner(problem, new RunSettings { Out = folder.FullName, Engine = new() { Threads = threads } }))
            runner.Run();
        double seconds = clock.Elapsed.TotalSeconds;
        folder.Delete(recursive: true);
        return seconds;
    }
}

using System.Diagnostics;

namespace HpcSplit.Benchmarks;

/// <summary>
/// Times one thing against another. A shared machine has slow and fast spells, so the two take short turns, and each turn is
/// compared with its neighbour. A turn is a function that does some work and returns the seconds that one unit of it took.
/// </summary>
internal static class Turns
{
    /// <summary>Points times stages in a turn: about a millisecond.</summary>
    private const int Work = 500_000;

    /// <summary>Entering and leaving Advance is spread over at least this many stages, as in a run between samples.</summary>
    private const int LeastStages = 48;

    /// <summary>The seconds of both in each round.</summary>
    public static IEnumerable<(double Subject, double Yardstick)> Take(Func<double> subject, Func<double> yardstick, double seconds)
    {
        // The first turns compile the code and touch the memory.
        subject();
        yardstick();
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
            yield return (subject(), yardstick());
    }

    public static double MedianRatio(IEnumerable<(double Subject, double Yardstick)> rounds)
    {
        double[] ratios = [.. rounds.Select(round => round.Subject / round.Yardstick).Order()];
        return ratios[ratios.Length / 2];
    }

    /// <summary>The unit is a stage. Every turn starts from the same state, which an absorber would otherwise use up.</summary>
    public static Func<double> Stage(Propagator propagator) =>
        Stage(State(propagator), propagator.Scheme, (psi, steps) => propagator.Advance(psi, steps));

    /// <summary>The same, for a state of any numbers.</summary>
    public static Func<double> Stage<T>(T[] start, Scheme scheme, Action<T[], int> advance)
    {
        T[] psi = [.. start];
        int stages = scheme.Stages;
        int steps = Math.Max(LeastStages, Work / psi.Length) / stages;
        return () =>
        {
            start.CopyTo(psi, 0);
            long began = Stopwatch.GetTimestamp();
            advance(psi, steps);
            return SecondsSince(began) / (steps * stages);
        };
    }

    /// <summary>The unit is one call, which works on so many points. A first call brings them back into the cache.</summary>
    public static Func<double> Call(long points, Action call)
    {
        long calls = Math.Max(2, Work / 4 / points);
        return () =>
        {
            call();
            long began = Stopwatch.GetTimestamp();
            for (long k = 0; k < calls; k++)
                call();
            return SecondsSince(began) / calls;
        };
    }

    /// <summary>A Gaussian on every level.</summary>
    public static Complex[] State(Propagator propagator) =>
        Workload.Repeated(Workload.Gaussian(propagator.Hamiltonian.Grid), propagator.Hamiltonian.Levels);

    private static double SecondsSince(long timestamp) => (double)(Stopwatch.GetTimestamp() - timestamp) / Stopwatch.Frequency;
}

using System.Diagnostics;
using System.Globalization;
using HpcSplit.Simd;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>
/// compare [--peers stock,native,mkl,scipy] [--threads 1,2] [--scheme NAME] [--backend NAME] [--precision single]
/// [--members M] [--seconds S] [--rounds R] [--sample COUNT [--seed N]] [SHAPE…]
/// </summary>
internal sealed class Comparison
{
    // Seconds. With threads a turn is longer, since those of the side before it spin for a while.
    private const double ShortTurn = 0.02, LongTurn = 0.2;

    private readonly List<string> _shapes;
    private readonly string[] _peers;
    private readonly int[] _threadCounts;
    private readonly double _seconds;
    private readonly int _rounds;
    private readonly int _members;
    private readonly Scheme _scheme;
    private readonly PropagatorOptions _options;
    private readonly double _peak = ArithmeticLimit.OperationsPerSecond();

    private Comparison(string[] args)
    {
        _shapes = [.. args];
        string built = string.Join(',', ((string[])["native", "mkl"]).Where(Peers.Has).Prepend("stock"));
        _peers = Option(_shapes, "--peers", built).Split(',', StringSplitOptions.RemoveEmptyEntries);
        _threadCounts = [.. Option(_shapes, "--threads", "1").Split(',').Select(int.Parse)];
        _seconds = double.Parse(Option(_shapes, "--seconds", "1"), CultureInfo.InvariantCulture);
        _rounds = Whole("--rounds", 1);
        _members = Whole("--members", 1);
        _options = new PropagatorOptions
        {
            Backend = Enum.Parse<Backend>(Option(_shapes, "--backend", "auto"), ignoreCase: true),
            Precision = Enum.Parse<Precision>(Option(_shapes, "--precision", "double"), ignoreCase: true),
        };

        // Like the peers, strang has one kinetic and one potential table.
        _scheme = Scheme.Named(Option(_shapes, "--scheme", "strang"));
        _shapes.AddRange(ShapeSample.Draw(Whole("--sample", 0), Whole("--seed", 1)));
        if (_shapes.Count == 0)
            _shapes.AddRange("128", "512", "4096", "512x512", "64x64x64");
    }

    private bool IsSingle => _options.Precision == Precision.Single;

    public static void Run(string[] args) => new Comparison(args).Print();

    private int Whole(string name, int otherwise) => int.Parse(Option(_shapes, name, $"{otherwise}"), CultureInfo.InvariantCulture);

    private void Print()
    {
        Console.WriteLine($"Time for one stage of {_scheme.Name}{(_members > 1 ? $" and one of {_members} members" : "")}, "
            + "and each peer's time over ours. The lead is over the fastest peer.");
        Console.WriteLine($"{Kernels.For(0).InstructionSet} peaks at {_peak / 1e9:F1} G operations a second on one core.\n");
        Header(["grid", "threads", "HpcSplit", "lead", IsSingle ? "our double" : "share of limit", .. _peers, "plan"]);
        List<(double Lead, string Shape)> leads = [];
        foreach (string shape in _shapes)
            leads.AddRange(_threadCounts.Select(threads => (Compare(shape, threads), shape)));
        if (_peers.Length == 0)
            return;
        leads.Sort();
        Console.WriteLine($"\nThe median lead is {leads[leads.Count / 2].Lead:F2}×, and the least {leads[0].Lead:F2}×, on {leads[0].Shape}. "
            + $"A peer is faster in {leads.Count(row => row.Lead < 1)} of {leads.Count} rows.");
    }

    /// <summary>Prints a row, and returns the lead.</summary>
    private double Compare(string shape, int threads)
    {
        var hamiltonian = new Hamiltonian(Grid(shape), Quartic);
        PropagatorOptions options = _options with { Threads = threads };
        using var propagator = new Propagator(hamiltonian, _scheme, Step, options);
        using Propagator? inDouble = IsSingle ? new(hamiltonian, _scheme, Step, options with { Precision = Precision.Double }) : null;
        using Batch? batch = _members > 1 ? new(Traps(hamiltonian.Grid, _members), _scheme, Step, options) : null;
        Complex[] psi = Gaussian(hamiltonian.Grid);
        double turn = threads == 1 ? ShortTurn : LongTurn;
        Func<double>[] ourSides =
        [
            () => batch is null ? StageSeconds(propagator, psi, turn) : StageSeconds(batch, _scheme, psi, turn),
            () => inDouble is null ? 0 : StageSeconds(inDouble, psi, turn),
        ];
        double[] best = [.. Enumerable.Repeat(double.PositiveInfinity, ourSides.Length + _peers.Length)];
        for (int round = 0; round < _rounds; round++)
        {
            // Measured plans differ from process to process, so each round has new ones.
            List<PeerLoop> loops = [.. _peers.Select(peer => new PeerLoop(peer, threads, shape, IsSingle, _members))];
            TakeTurns([.. ourSides, .. loops.Select(loop => (Func<double>)(() => loop.StageSeconds(turn)))], best);
            loops.ForEach(loop => loop.Dispose());
        }

        double ours = best[0];
        double[] theirs = best[2..];
        double lead = theirs.DefaultIfEmpty(double.NaN).Min() / ours;
        double limit = ArithmeticLimit.Operations(hamiltonian.Grid) / _peak / propagator.Threads;
        string Against(double time) => $"{Time(time)} ({time / ours:F2}×)";
        Row([shape, $"{threads}", Time(ours), $"{lead:F2}×", IsSingle ? Against(best[1]) : $"{100 * limit / ours:F0}%",
            .. theirs.Select(Against), batch?.Plan ?? propagator.Plan]);
        return lead;
    }

    /// <summary>A shared machine has slow spells of seconds. Short turns give every side the same chance between them.</summary>
    private void TakeTurns(Func<double>[] sides, double[] best)
    {
        double seconds = _seconds * (1 + _peers.Length);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
        {
            for (int side = 0; side < sides.Length; side++)
                best[side] = Math.Min(best[side], sides[side]());
        }
    }
}

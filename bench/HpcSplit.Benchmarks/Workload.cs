using System.Diagnostics;
using System.Globalization;
using HpcSplit.Fields;

namespace HpcSplit.Benchmarks;

/// <summary>The problem that the C peer solves, and its way of timing: the best of repeated batches.</summary>
internal static class Workload
{
    public const double Step = 0.01;

    // Points times stages in a batch, as in the C peer.
    private const int BatchWork = 200_000;

    public static Grid Grid(string shape) => new([.. shape.Split('x').Select(n => new Axis(int.Parse(n, CultureInfo.InvariantCulture), -8, 8))]);

    /// <summary>A quartic well in the radius, so it does not separate.</summary>
    public static Field Quartic { get; } = Field.OfPoint(r => RadiusSquared(r) * (RadiusSquared(r) / 20 - 0.5));

    /// <summary>Quartic wells of different depths.</summary>
    public static Hamiltonian[] Traps(Grid grid, int count) =>
        [.. Enumerable.Range(0, count).Select(member => new Hamiltonian(grid, Quartic * (1 + (double)member / count)))];

    public static Complex[] Gaussian(Grid grid) => grid.SamplePoints(r => Math.Exp(-RadiusSquared(r) / 2));

    /// <summary>Seconds for one stage, with the cost of entering and leaving Advance spread over 48 or more, as in a run between samples.</summary>
    public static double StageSeconds(Propagator propagator, Complex[] psi, double seconds)
    {
        int stages = propagator.Scheme.Stages;
        long steps = Math.Max(48, BatchWork / psi.Length) / stages;
        return Best(() => propagator.Advance(psi, steps), seconds) / (steps * stages);
    }

    /// <summary>The same for one member of a batch, all of which start from one state. A call is as long as the peers' loop.</summary>
    public static double StageSeconds(Batch batch, Scheme scheme, Complex[] psi, double seconds)
    {
        Complex[] states = Repeated(psi, batch.Count);
        long steps = Math.Max(48, BatchWork / states.Length) / scheme.Stages;
        return Best(() => batch.Advance(states, steps), seconds) / (steps * scheme.Stages * batch.Count);
    }

    public static Complex[] Repeated(Complex[] psi, int times) => [.. Enumerable.Repeat(psi, times).SelectMany(values => values)];

    public static double Best(Action batch, double seconds)
    {
        double best = double.PositiveInfinity;
        for (var total = Stopwatch.StartNew(); total.Elapsed.TotalSeconds < seconds;)
        {
            long start = Stopwatch.GetTimestamp();
            batch();
            best = Math.Min(best, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }
        return best;
    }

    public static string Time(double seconds) => seconds switch
    {
        < 0.9995e-6 => $"{seconds * 1e9:G3} ns",
        < 0.9995e-3 => $"{seconds * 1e6:G3} µs",
        < 0.9995 => $"{seconds * 1e3:G3} ms",
        _ => $"{seconds:G3} s",
    };

    /// <summary>Removes "--name value" from the arguments and returns the value.</summary>
    public static string Option(List<string> arguments, string name, string otherwise)
    {
        int at = arguments.IndexOf(name);
        if (at < 0)
            return otherwise;
        string value = at + 1 < arguments.Count ? arguments[at + 1] : throw new ArgumentException($"{name} needs a value.");
        arguments.RemoveRange(at, 2);
        return value;
    }

    public static void Row(params IEnumerable<string> cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    public static void Header(params string[] cells)
    {
        Row(cells);
        Console.WriteLine(string.Concat(cells.Select(_ => "|---")) + "|");
    }

    private static double RadiusSquared(ReadOnlySpan<double> r)
    {
        double sum = 0;
        foreach (double x in r)
            sum += x * x;
        return sum;
    }
}

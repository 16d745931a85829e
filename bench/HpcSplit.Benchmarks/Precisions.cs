using System.Globalization;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>precision [--seconds S] [--kinds static,driven,…] [--stages N,…] [SHAPE…]: single precision against double.</summary>
internal static class Precisions
{
    private static readonly PropagatorOptions s_single = new() { Precision = Precision.Single };

    public static void Run(string[] args)
    {
        List<string> shapes = [.. args];
        double seconds = double.Parse(Option(shapes, "--seconds", "1"), CultureInfo.InvariantCulture);
        string[] kinds = Option(shapes, "--kinds", "static,driven,nonlinear,two levels").Split(',');
        int[] stages = [.. Option(shapes, "--stages", "").Split(',', StringSplitOptions.RemoveEmptyEntries).Select(int.Parse)];
        if (shapes.Count == 0)
            shapes = ["128", "512", "1024", "4096", "1000", "256x256", "64x64x64"];
        if (stages.Length > 0)
        {
            Console.WriteLine("After so many stages of rkn4: the distance from double precision, and the drift of the norm.\n");
            Header(["grid", .. stages.Select(count => $"{count}")]);
            foreach (string shape in shapes)
                Row([shape, .. Errors(Grid(shape), stages)]);
            return;
        }
        Console.WriteLine("A stage of rkn4 in single precision on one thread: its best time, and the median of double's time over it.\n");
        Header(["grid", .. kinds]);
        foreach (string shape in shapes)
            Row([shape, .. kinds.Select(kind => Speed(ReleasedStages.HamiltonianOf(Grid(shape), kind), seconds))]);
    }

    private static string Speed(Hamiltonian hamiltonian, double seconds)
    {
        using var inDouble = new Propagator(hamiltonian, Scheme.Rkn4, Step);
        using var inSingle = new Propagator(hamiltonian, Scheme.Rkn4, Step, s_single);
        ComplexSingle[] start = Array.ConvertAll(Turns.State(inSingle), z => (ComplexSingle)z);
        Func<double> turn = Turns.Stage(start, inSingle.Scheme, (psi, steps) => inSingle.Advance(psi, steps));
        List<(double Double, double Single)> rounds = [.. Turns.Take(Turns.Stage(inDouble), turn, seconds)];
        return $"{Time(rounds.Min(round => round.Single))} ({Turns.MedianRatio(rounds):F2}×)";
    }

    private static IEnumerable<string> Errors(Grid grid, int[] stages)
    {
        var hamiltonian = new Hamiltonian(grid, Quartic);
        using var inDouble = new Propagator(hamiltonian, Scheme.Rkn4, Step);
        using var inSingle = new Propagator(hamiltonian, Scheme.Rkn4, Step, s_single);
        Complex[] exact = Gaussian(grid);
        Complex[] psi = [.. exact];
        double norm = inDouble.Measure(exact).Norm;
        foreach (int count in stages)
        {
            long steps = count / Scheme.Rkn4.Stages - inDouble.StepIndex;
            inDouble.Advance(exact, steps);
            inSingle.Advance(psi, steps);
            double distance = inDouble.Measure([.. psi.Zip(exact, Complex.Subtract)]).Norm / norm;
            yield return $"{distance:0.0e0}, {inSingle.Measure(psi).Norm / norm - 1:+0.0e0;-0.0e0}";
        }
    }
}

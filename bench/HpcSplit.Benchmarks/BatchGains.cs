using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>batch [--cases static,tilt,…] [--scheme NAME] [--width W] [POINTS…]: the gain of a batch over one propagator.</summary>
internal static class BatchGains
{
    private const int Members = 8;
    private const double Seconds = 0.08;

    private static readonly Dictionary<string, Func<Grid, Hamiltonian>> s_cases = new()
    {
        ["static"] = grid => new(grid, Quartic),
        ["single"] = grid => new(grid, Quartic),
        ["interaction"] = grid => new(grid, Quartic) { Interaction = 1 },
        ["swept-interaction"] = grid => new(grid, Quartic) { InteractionMatrix = [[Field.Parameter("g", 1)]] },
        ["tilt"] = grid => new(grid, Field.Parse("x^4/20 + sin(t)*x", 1)),
        ["walls"] = grid => new(new Grid(new Axis(grid.Axes[0].Points, -8, 8, Boundary.Wall)), Quartic),
        ["levels"] = grid => new(grid, Quartic, Quartic, Field.Coordinate(0), 0),
    };

    public static void Run(string[] args)
    {
        List<string> shapes = [.. args];
        string[] cases = Option(shapes, "--cases", string.Join(',', s_cases.Keys)).Split(',');
        Scheme scheme = Scheme.Named(Option(shapes, "--scheme", "rkn4"));
        var options = new PropagatorOptions { VectorWidth = int.Parse(Option(shapes, "--width", "0")) };
        if (shapes.Count == 0)
            shapes.AddRange("16", "32", "50", "64", "100", "128", "256");
        Console.WriteLine($"A propagator's time for a stage of {scheme.Name}, over that of a member of a batch. A dash: no lanes.\n");
        Header(["points", .. cases]);
        foreach (string shape in shapes)
        {
            PropagatorOptions Of(string name) => name == "single" ? options with { Precision = Precision.Single } : options;
            Row([shape, .. cases.Select(name => Gain(s_cases[name](Grid(shape)), scheme, Of(name)))]);
        }
    }

    private static string Gain(Hamiltonian hamiltonian, Scheme scheme, PropagatorOptions options)
    {
        using var batch = new Batch(Enumerable.Repeat(hamiltonian, Members), scheme, Step, options);
        if (batch.Lanes == 1)
            return "–";
        using var alone = new Propagator(hamiltonian, scheme, Step, options);
        Complex[] states = Repeated(Turns.State(alone), Members);
        Func<double> together = Turns.Stage(states, scheme, (psi, steps) => batch.Advance(psi, steps));
        (double Alone, double Together)[] rounds = [.. Turns.Take(Turns.Stage(alone), together, Seconds)];
        return $"{Members * rounds.Min(round => round.Alone) / rounds.Min(round => round.Together):F2}";
    }
}

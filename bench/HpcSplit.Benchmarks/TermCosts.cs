using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>
/// terms [--peer native|stock|none] [--seconds S] [SHAPE…]: a stage with each term that is not pointwise, in units of a
/// static periodic stage of rkn4, and the time of the C loop for the same equation over ours.
/// </summary>
internal static class TermCosts
{
    public static void Run(string[] arguments)
    {
        List<string> shapes = [.. arguments];
        string peer = Option(shapes, "--peer", Peers.HasNative ? "native" : "stock");
        double seconds = double.Parse(Option(shapes, "--seconds", "1"), null);
        Header("grid", "term", "stage", "in static stages", $"C, {peer} FFTW");
        foreach (string shape in shapes.Count > 0 ? shapes : ["256x256", "64x64x64"])
        {
            using var plain = new Propagator(new Hamiltonian(Grid(shape), Quartic), Scheme.Rkn4, Step);
            foreach ((string term, Hamiltonian hamiltonian) in Equations(Grid(shape)))
            {
                using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, Step);
                (double Subject, double Yardstick)[] rounds = [.. Turns.Take(Turns.Stage(propagator), Turns.Stage(plain), seconds)];
                double best = rounds.Min(round => round.Subject);
                string lead = peer == "none" ? "" : $"{Peers.TermSeconds(peer, term, seconds, shape) / best:F2}×";
                Row(shape, term, Time(best), $"{Turns.MedianRatio(rounds):F2}", lead);
            }
        }
    }

    /// <summary>The same as in fftw_terms.c.</summary>
    private static IEnumerable<(string Term, Hamiltonian Hamiltonian)> Equations(Grid grid)
    {
        string Square(char letter) => string.Join('+', Enumerable.Range(1, grid.Rank).Select(axis => $"{letter}{axis}^2"));
        var box = new Grid([.. grid.Axes.Select(axis => new Axis(axis.Points, axis.Min, axis.Max, Boundary.Wall))]);
        Field dispersion = Field.ParseInMomenta($"sqrt(1 + {Square('p')})", grid.Rank);
        Field kernel = Field.ParseInWaveVectors($"1/(1 + {Square('k')})", grid.Rank);
        yield return ("walls", new Hamiltonian(box, Quartic));
        yield return ("dispersion", new Hamiltonian(grid, Quartic) { Dispersion = [dispersion] });
        if (grid.Rank > 1)
            yield return ("rotation", new Hamiltonian(grid, Quartic) { Rotation = 0.5 });
        yield return ("nonlocal", new Hamiltonian(grid, Quartic) { Nonlocal = kernel });
    }
}

using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>costs [SHAPE…]: a sample, and a stage of each kind of problem, in units of a static stage of rkn4.</summary>
internal static class Costs
{
    private const double Seconds = 1;

    public static void Run(string[] shapes)
    {
        Header("grid", "static stage", "sample", "a call of Advance", "phases on the fly", "V₀ + f(t)·x", "nonlinear", "two levels", "FFTW back end");
        foreach (string shape in shapes.Length > 0 ? shapes : ["128", "512", "4096", "512x512", "64x64x64"])
        {
            Grid grid = Grid(shape);
            Field x = Field.Parse(grid.AxisName(0), grid.Rank);
            var still = new Hamiltonian(grid, Quartic);
            Complex[] psi = Gaussian(grid);
            using var propagator = new Propagator(still, Scheme.Rkn4, Step);
            double stage = StageSeconds(propagator, psi, Seconds);

            double Each(Action call)
            {
                int calls = Math.Max(1, 200_000 / psi.Length);
                return Best(() => { for (int i = 0; i < calls; i++) call(); }, Seconds) / calls;
            }

            double Stage(Hamiltonian hamiltonian, PropagatorOptions? options = null)
            {
                using var other = new Propagator(hamiltonian, Scheme.Rkn4, Step, options);
                return StageSeconds(other, hamiltonian.Levels == 1 ? psi : [.. psi, .. psi], Seconds);
            }

            double[] costs =
            [
                Each(() => propagator.Measure(psi)),
                Each(() => propagator.Advance(psi, 1)) - Scheme.Rkn4.Stages * stage,
                Stage(still, new() { TableBudget = 0 }),
                Stage(new Hamiltonian(grid, Quartic + Field.OfTime(t => Math.Sin(2 * t)) * x)),
                Stage(new Hamiltonian(grid, Quartic) { Interaction = 1 }),
                Stage(new Hamiltonian(grid, Quartic, Quartic + x, x, x)),
                Stage(still, new() { Backend = Backend.Fftw, FftwPlanningLimit = TimeSpan.FromSeconds(0.5) }),
            ];
            Row([shape, Time(stage), .. costs.Select(cost => $"{cost / stage:F2}")]);
        }
    }
}

using HpcSplit.Fields;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>
/// costs [SHAPE…] [--only TEXT,…]: each operation, and a stage of each kind of problem, in units of a static stage of rkn4.
/// --only keeps the columns whose headings hold one of the texts.
/// </summary>
internal static class Costs
{
    private const double Seconds = 0.5;

    private static readonly Column[] Columns =
    [
        new("sample", Sample),
        new("a call of Advance", CallOfAdvance),
        new("phases on the fly", unit => Stage(unit, unit.Hamiltonian, new() { TableBudget = 0 })),
        new("V₀ + f(t)·x", unit => Stage(unit, new(GridOf(unit), Quartic + Field.OfTime(t => Math.Sin(2 * t)) * X(unit)))),
        new("nonlinear", unit => Stage(unit, new(GridOf(unit), Quartic) { Interaction = 1 })),
        new("two levels", unit => Stage(unit, Coupled(unit, 2))),
        new("four levels", unit => Stage(unit, Coupled(unit, 4))),
        new("Hψ", Product),
        new("new parameter", unit => Change(unit, (plan, value) => plan.SetParameter("tilt", value))),
        new("new step", unit => Change(unit, (plan, value) => plan.SetStep(value * Step))),
        new("FFTW back end", unit =>
            Stage(unit, unit.Hamiltonian, new() { Backend = Backend.Fftw, FftwPlanningLimit = TimeSpan.FromSeconds(0.5) })),
    ];

    public static void Run(string[] arguments)
    {
        List<string> shapes = [.. arguments];
        string[] only = Option(shapes, "--only", "").Split(',');
        Column[] columns = [.. Columns.Where(column => only.Any(text => column.Heading.Contains(text, StringComparison.Ordinal)))];
        Header(["grid", "static stage", .. columns.Select(column => column.Heading)]);
        foreach (string shape in shapes.Count > 0 ? shapes : ["128", "512", "4096", "256x256", "512x512", "64x64x64"])
        {
            using var unit = new Propagator(new Hamiltonian(Grid(shape), Quartic), Scheme.Rkn4, Step);
            double stage = StageSeconds(unit, Turns.State(unit), Seconds);
            Row([shape, Time(stage), .. columns.Select(column => $"{column.Cost(unit):F2}")]);
        }
    }

    private static Grid GridOf(Propagator unit) => unit.Hamiltonian.Grid;

    private static Field X(Propagator unit) => Field.Parse(GridOf(unit).AxisName(0), GridOf(unit).Rank);

    /// <summary>A full complex matrix whose every entry varies in space, so that no shortcut applies.</summary>
    private static Hamiltonian Coupled(Propagator unit, int levels)
    {
        Field x = X(unit);
        IEnumerable<int> all = Enumerable.Range(0, levels);
        IEnumerable<Coupling> couplings = from row in all from column in all.Skip(row + 1) select new Coupling(row, column, x + row, x / column);
        return new(GridOf(unit), [.. all.Select(level => Quartic + level * x)], [.. couplings]);
    }

    private static double Stage(Propagator unit, Hamiltonian hamiltonian, PropagatorOptions? options = null)
    {
        using var other = new Propagator(hamiltonian, Scheme.Rkn4, Step, options);
        return InStages(unit, Turns.Stage(other));
    }

    private static double Sample(Propagator unit)
    {
        Complex[] psi = Turns.State(unit);
        return Call(unit, () => unit.Measure(psi));
    }

    private static double CallOfAdvance(Propagator unit)
    {
        Complex[] psi = Turns.State(unit);
        return Call(unit, () => unit.Advance(psi, 1)) - Scheme.Rkn4.Stages;
    }

    private static double Product(Propagator unit)
    {
        Complex[] psi = Turns.State(unit);
        var product = new Complex[psi.Length];
        return Call(unit, () => unit.ApplyHamiltonian(psi, product));
    }

    /// <summary>What a change adds to the step after it, which counts any work that the plan puts off.</summary>
    private static double Change(Propagator unit, Action<Propagator, double> change)
    {
        using var plan = new Propagator(new Hamiltonian(GridOf(unit), Quartic + Field.Parameter("tilt", 1) * X(unit)), Scheme.Rkn4, Step);
        Complex[] psi = Turns.State(plan);
        double value = 1;
        void ChangeAndStep()
        {
            value = value == 1 ? 1.25 : 1;
            change(plan, value);
            plan.Advance(psi, 1);
        }
        return Call(unit, ChangeAndStep) - Call(unit, () => plan.Advance(psi, 1));
    }

    private static double Call(Propagator unit, Action call) => InStages(unit, Turns.Call(unit.StateLength, call));

    private static double InStages(Propagator unit, Func<double> turn) => Turns.MedianRatio(Turns.Take(turn, Turns.Stage(unit), Seconds));

    /// <param name="Heading">The heading.</param>
    /// <param name="Cost">The cost, given the propagator whose stage is the unit.</param>
    private sealed record Column(string Heading, Func<Propagator, double> Cost);
}

using System.Reflection;
using System.Runtime.Loader;
using static HpcSplit.Benchmarks.Workload;

namespace HpcSplit.Benchmarks;

/// <summary>Stages of this engine and of the released one, which is loaded beside it under a second copy of this program.</summary>
internal static class ReleasedStages
{
    /// <summary>Where its tables fall in the cache can change a plan's speed by some percent, so each side plans several times.</summary>
    private const int Plans = 4;

    private static readonly string[] s_kinds = ["static", "driven", "nonlinear", "absorbing", "two levels"];

    private delegate (Func<double> Turn, IDisposable Plan) Planner(string shape, string kind);

    public static void Compare(string release, IEnumerable<string> shapes, double seconds)
    {
        Planner released = OnEngine(Path.Combine(release, "src/HpcSplit/bin/Release/net10.0/HpcSplit.dll"));
        Console.WriteLine("A stage of rkn4 on one thread: this build's best time, and its median ratio to the release's.\n");
        Header(["grid", .. s_kinds]);
        foreach (string shape in shapes)
            Row([shape, .. s_kinds.Select(kind => Cell(released, shape, kind, seconds))]);
    }

    private static string Cell(Planner released, string shape, string kind, double seconds)
    {
        List<(double Ours, double Released)> rounds = [];
        for (int plan = 0; plan < Plans; plan++)
        {
            var ours = Plan(shape, kind);
            var theirs = released(shape, kind);
            rounds.AddRange(Turns.Take(ours.Turn, theirs.Turn, seconds / Plans));
            ours.Plan.Dispose();
            theirs.Plan.Dispose();
        }
        return $"{Time(rounds.Min(round => round.Ours))} ({Turns.MedianRatio(rounds):F3})";
    }

    /// <summary>This also runs on the released engine, so it and all that it calls use only the released API.</summary>
    private static (Func<double> Turn, IDisposable Plan) Plan(string shape, string kind)
    {
        var propagator = new Propagator(HamiltonianOf(Grid(shape), kind), Scheme.Rkn4, Step);
        return (Turns.Stage(propagator), propagator);
    }

    internal static Hamiltonian HamiltonianOf(Grid grid, string kind)
    {
        Field x = Field.Parse(grid.AxisName(0), grid.Rank);
        return kind switch
        {
            "static" => new(grid, Quartic),
            "driven" => new(grid, Quartic + Field.OfTime(t => Math.Sin(2 * t)) * x),
            "nonlinear" => new(grid, Quartic) { Interaction = 1 },
            "absorbing" => new(grid, Quartic) { Absorber = x * x / 100 },
            _ => new(grid, Quartic, Quartic + x, x, x),
        };
    }

    private static Planner OnEngine(string engine)
    {
        var context = new AssemblyLoadContext("released");
        context.LoadFromAssemblyPath(engine);
        Type copy = context.LoadFromAssemblyPath(typeof(ReleasedStages).Assembly.Location).GetType(typeof(ReleasedStages).FullName!)!;
        return copy.GetMethod(nameof(Plan), BindingFlags.Static | BindingFlags.NonPublic)!.CreateDelegate<Planner>();
    }
}

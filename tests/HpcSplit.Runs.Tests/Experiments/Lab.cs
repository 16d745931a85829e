namespace HpcSplit.Runs.Tests;

/// <summary>Small experiments, and runs of them in memory.</summary>
internal static class Lab
{
    public const string Trap = """
        [grid]
        points = 64
        min = -10
        max = 10
        [parameters]
        trap = 1
        kick = 0.5
        stiffness = "trap^2"
        [system]
        potential = "stiffness*x^2/2"
        initial = "exp(-(x - 1)^2/2 + i*kick*x)"
        [observables]
        mean_x = "x"

        """;

    /// <summary>Every kind of entry and output, with a checkpoint at every pause.</summary>
    public const string Sequence = Trap + """
        [time]
        step = 0.05
        [output]
        samples = 4
        snapshots = 2
        autocorrelation = true
        checkpoint_seconds = 0
        [[sequence]]
        relax = 0.5
        [[sequence]]
        duration = 0.1
        system.absorber = 0.25
        [[sequence]]
        duration = 0.15
        parameters.trap = 2
        time.scheme = "bm6"
        [[sequence]]
        apply = "psi*exp(i*x*t)"
        [[sequence]]
        duration = 0.1
        system.interaction = 3
        [[sequence]]
        apply = "2*psi"

        """;

    public const string Sweep = Trap + """
        [time]
        step = 0.05
        [output]
        samples = 2
        checkpoint_seconds = 0
        [[sequence]]
        apply = "psi*(1 + 1e-5*noise())"
        [[sequence]]
        duration = 0.5
        [sweep]
        seed = [4, 2]
        trap = { from = 0.5, to = 1.5, count = 3 }

        """;

    public static Problem Parse(string text, params string[] overrides) => ProblemFile.Parse(text, "lab.toml", overrides);

    public static MemberResult[] Run(Problem problem, int threads = 1) =>
        [.. new Members(problem, new RunSettings { Engine = new() { Threads = threads } }).Run()];

    public static MemberResult One(string text, params string[] overrides) => Assert.Single(Run(Parse(text, overrides)));

    public static void Near(double tolerance, IEnumerable<Complex> expected, IEnumerable<Complex> actual) =>
        Assert.Equal(expected, actual, (a, b) => (a - b).Magnitude <= tolerance);
}

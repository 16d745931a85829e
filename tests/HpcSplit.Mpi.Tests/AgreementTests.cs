using HpcSplit.Runs;

namespace HpcSplit.Mpi.Tests;

[Trait("Tier", "Full")]
public sealed class AgreementTests(Cluster cluster) : IClassFixture<Cluster>
{
    private const string Packet = "exp(-((x - 1)^2 + y^2)/2 + i*y)", Well = "(x^2 + y^2)/2 + x*y^2/20";

    private const string ThreeParts = $"initial = ['{Packet}', 0, 'x*{Packet}']";

    private const string Rest = """
        [time]
        end = 0.2
        steps = 7
        scheme = "SCHEME"
        [output]
        samples = 3
        snapshots = 2
        autocorrelation = true
        [observables]
        mean_x = "x"
        mean_py = "py"
        """;

    private static readonly (string Name, string Scheme, string System)[] s_kinds =
    [
        ("static", "sc3r", $"potential = '{Well}'\ninitial = '{Packet}'"),
        ("driven", "strang", $"potential = '{Well} + x*y*sin(9*t)'\ninitial = '{Packet}'"),
        ("absorbing", "rkn4", $"potential = '{Well}'\nabsorber = '(x^2 + y^2)/10'\ninitial = '{Packet}'"),
        ("nonlinear", "rkn4", $"potential = '{Well}'\ninteraction = 5\ninitial = '{Packet}'"),
        ("two-level", "strang", $"potential = [['{Well}', 'x + i*y'], ['x - i*y', '-x']]\ninitial = ['{Packet}', 'x*{Packet}']"),
        ("three-level", "sc4r", $"potential = [['{Well}', 'i*y', 1], ['-i*y', '-x', 'x*y/9'], [1, 'x*y/9', 2]]\n{ThreeParts}"),
        ("three-driven", "rkn4", $"potential = [[0, 'y*exp(i*t)', 0], ['y*exp(-i*t)', 'x', 't'], [0, 't', '{Well}']]\n{ThreeParts}"),
    ];

    [MpiFact]
    public void OneToFourRanksAgreeWithOneProcess()
    {
        // On four ranks, the last has no rows of 5×16, and three have no columns of 16×5.
        string[] shapes = ["5, 16", "16, 5", "9, 7, 12"];
        string coherent = cluster.Problem("coherent", "48, 40", $"potential = '(x^2 + y^2)/2'\ninitial = '{Packet}'", Rest.Replace("SCHEME", "rkn4"));
        string[] files =
        [
            .. shapes.SelectMany((shape, k) => s_kinds.Select(kind => cluster.Problem($"{kind.Name}{k}", shape, kind.System, Rest.Replace("SCHEME", kind.Scheme)))),
            FromArrays(),
            cluster.Problem("expanded", "16, 5", s_kinds[0].System, ToATolerance("chebyshev")),
            cluster.Problem("adaptive", "5, 16", s_kinds[1].System, ToATolerance("auto")),
            coherent,
        ];
        foreach (string file in files)
            Assert.Equal(RunStatus.Done, Ranks.Run(file, $"{file}.alone", new SingleProcess()).Status);
        foreach (int ranks in (int[])[4, 3, 2, 1])
        {
            using Job job = cluster.Launch(ranks, [Cluster.Dotnet, typeof(Ranks).Assembly.Location, .. files]);
            job.Succeeds();
            foreach (string file in files)
                Cluster.AssertSameResults($"{file}.alone", $"{file}.{ranks}");

            // A coherent state follows the classical orbit, x = py = cos t.
            Assert.All(Cluster.Series($"{coherent}.{ranks}"), row => Assert.All(row[7..9], mean => Assert.Equal(Math.Cos(row[0]), mean, 1e-8)));
        }
    }

    private static string ToATolerance(string scheme) => Rest.Replace("SCHEME", scheme).Replace("steps = 7", "tolerance = 1e-7");

    /// <summary>Large enough for several panels.</summary>
    private string FromArrays()
    {
        long[] shape = [30, 50, 44];
        var random = new Random(8);
        Npy.Write(cluster.PathOf("v.npy"), [.. Enumerable.Range(0, (int)Npy.Length(shape)).Select(_ => random.NextDouble())], shape);
        Npy.Write(cluster.PathOf("psi.npy"), [.. Enumerable.Range(0, (int)Npy.Length(shape)).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))], shape);
        return cluster.Problem("arrays", string.Join(", ", shape), "potential = { file = 'v.npy' }\ninitial = { file = 'psi.npy' }", Rest.Replace("SCHEME", "strang"));
    }
}

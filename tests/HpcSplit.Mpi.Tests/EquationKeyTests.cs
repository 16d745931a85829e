using HpcSplit.Runs;

namespace HpcSplit.Mpi.Tests;

[Trait("Tier", "Full")]
public sealed class EquationKeyTests(Cluster cluster) : IClassFixture<Cluster>
{
    private const string Mixture = """
        hbar = 0.8
        potential = [['(x^2 + y^2)/2', 0], [0, 'x^2/2 + y^2']]
        initial = ['exp(-((x - 1)^2 + y^2)/2 + i*y)', 'x*exp(-(x^2 + y^2)/2)']
        particles = [3, 0.5]
        interaction = [[1, 'cos(t)/2'], ['cos(t)/2', 'exp(-x^2)']]
        nonlinear = ['n1^1.5/10', 0]
        absorber = [0, 'x^2/10']
        gain = 0.05
        """;

    private const string Rest = """
        [time]
        end = 0.1
        steps = 4
        [output]
        samples = 2
        [observables]
        lz = "x*py - y*px"
        """;

    [MpiFact]
    public void ThreeRanksScaleEachLevelAndAgreeWithOneProcess()
    {
        string[] files =
        [
            cluster.Problem("rotating", "20, 18", $"{Mixture}\nrotation = 0.3\nnonlocal = 'exp(-kx^2 - ky^2)'", Rest),
            cluster.Problem("walled", "20, 18", $"{Mixture}\nkinetic = ['hypot(1, px, py)', 'px^2 + py^3/9']", Rest),
        ];
        string walled = File.ReadAllText(files[1]).Replace("[grid]", "[grid]\nboundary = ['wall', 'periodic']", StringComparison.Ordinal);
        File.WriteAllText(files[1], walled);
        using Job job = cluster.Launch(3, [Cluster.Dotnet, typeof(Ranks).Assembly.Location, .. files]);
        job.Succeeds();
        foreach (string file in files)
        {
            Assert.Equal(RunStatus.Done, Ranks.Run(file, $"{file}.alone", new SingleProcess()).Status);
            Cluster.AssertSameResults($"{file}.alone", $"{file}.3");
            double[] populations = Cluster.Series($"{file}.3").First()[8..10];
            Assert.Equal([3, 0.5], populations, (a, b) => Math.Abs(a - b) < 1e-13);
        }
    }
}

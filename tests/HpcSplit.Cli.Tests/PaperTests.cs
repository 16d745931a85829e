using System.Text.Json;
using HpcSplit.Analysis;

namespace HpcSplit.Cli.Tests;

/// <summary>One run of `hpcsplit paper` serves them all. Every expected value was computed independently with NumPy.</summary>
[Trait("Tier", "Full")]
public sealed class PaperTests(PaperTests.Paper paper) : IClassFixture<PaperTests.Paper>
{
    [Fact]
    public void TheClaimsThatFailAreNamed()
    {
        IEnumerable<string> failed =
            from claim in paper.Json.GetProperty("claims").EnumerateArray()
            where !claim.GetProperty("reproduced").GetBoolean()
            select claim.GetProperty("claim").GetString();
        string[] expected =
        [
            "printed order conditions", "quartic potential, the errors of sc3c", "quartic potential, the errors of xi-sc4r",
            "quartic potential, the errors of xi-p4r", "exceed 1e87", "swapped",
        ];
        Assert.Equal(expected, failed, (part, claim) => claim.Contains(part, StringComparison.Ordinal));
    }

    [Fact]
    public void TheReportLinksEveryFigureAndItsData()
    {
        string report = File.ReadAllText(Path.Combine(paper.Folder, "report.md"));
        string[] pictures = Directory.GetFiles(paper.Folder, "*.png");
        string[] tables = Directory.GetFiles(paper.Folder, "*.csv");
        Assert.Equal((8, 15), (pictures.Length, tables.Length));
        Assert.All(pictures.Concat(tables), path => Assert.Contains($"({Path.GetFileName(path)})", report, StringComparison.Ordinal));
        Assert.Matches(@"(?m)^sc4c,601,2\.72956\d+E-06$", File.ReadAllText(Path.Combine(paper.Folder, "figure1-left.csv")));
    }

    // Rounding alone moves the energy by about 2e-11 over these runs.
    [Theory]
    [InlineData("yoshida4", 1.17e-7)]
    [InlineData("sc3c", 5.84e-7)]
    [InlineData("sc3r", 2.46e-7)]
    [InlineData("p4c", 1.94e-7)]
    [InlineData("p4r", 3.15e-8)]
    [InlineData("sc4c", 4.83e-9)]
    [InlineData("sc4r", 1.06e-10)]
    [InlineData("xi-p4r", 2.05e-10)]
    public void LargestEnergyErrorToTimeHundred(string name, double error)
    {
        Series series = paper.Experiments.Efficiency.Single(each => each.Scheme.Name == name);
        Assert.Equal(error, series.Y[Array.IndexOf(series.X, 8000)], 0.005 * error + 2.5e-11);
    }

    // The value is the energy error's level where the run is bounded, and the spectral radius minus one where it grows.
    // The error oscillates, so its largest sample varies by a fifth with how densely it is sampled.
    [Theory]
    [InlineData(512, "sc3r", false, 3.3e-6)]
    [InlineData(512, "sc4r", false, 3e-8)]
    [InlineData(512, "xi-sc4r", false, 5.6e-8)]
    [InlineData(512, "xi-p4r", true, 1.8e-3)]
    [InlineData(512, "sc3c", true, 5.3e-4)]
    [InlineData(512, "p4r", true, 4.2e-4)]
    [InlineData(512, "p4c", true, 1.3e-4)]
    [InlineData(128, "sc3r", false, 4e-7)]
    [InlineData(128, "sc4r", false, 1.2e-8)]
    [InlineData(128, "xi-sc4r", true, 8.4e-4)]
    [InlineData(128, "xi-p4r", false, 2.9e-8)]
    [InlineData(128, "sc3c", false, 2.4e-7)]
    [InlineData(128, "p4r", true, 7.4e-4)]
    [InlineData(128, "p4c", true, 3.0e-3)]
    public void LongRunsDoWhatTheirSpectraPredict(int points, string name, bool grows, double value)
    {
        LongRun run = Run(points == 128 ? PaperProblem.Quartic : PaperProblem.PoschlTeller, name);
        Assert.Equal((grows, grows, grows), (run.Grows, run.History.DivergedAt is not null, !run.Prediction.Stable));
        Assert.Equal(value, grows ? run.Prediction.SpectralRadius - 1 : run.Level, (grows ? 0.04 : 0.25) * value);
    }

    [Theory]
    [InlineData("sc3r", true)]
    [InlineData("sc4r", true)]
    [InlineData("xi-sc4r", true)]
    [InlineData("p4r", true)]
    [InlineData("p4c", true)]
    [InlineData("sc3c", false)]
    [InlineData("xi-p4r", false)]
    public void WithTAndVSwapped(string name, bool grows) =>
        Assert.Equal(grows, Run(PaperProblem.Quartic, name, swapped: true).Grows);

    [Theory]
    [InlineData("sc3r", 24)]
    [InlineData("sc4r", 35)]
    [InlineData("xi-sc4r", 21)]
    public void AQuarterToAThirdOfNearbyStepsAreUnstable(string name, int unstable)
    {
        double share = paper.Experiments.Sensitivity.Single(each => each.Scheme.Name == name).Share;
        Assert.InRange(Math.Round(101 * share), unstable - 3, unstable + 3);
    }

    private LongRun Run(PaperProblem problem, string scheme, bool swapped = false) =>
        paper.Experiments.Runs(problem, [Scheme.Named(scheme)], swapped).Single();

    /// <summary>What the command measured, printed and wrote.</summary>
    public sealed class Paper : IDisposable
    {
        private readonly Cli _cli = new();

        public Paper()
        {
            var command = new PaperCommand { Measured = experiments => Experiments = experiments };
            Json = Cli.Run(["paper", "--out", Folder, "--json"], [command]).Exits(0).Json;
        }

        public string Folder => _cli.PathOf("paper");

        public JsonElement Json { get; }

        internal PaperExperiments Experiments { get; private set; }

        public void Dispose() => _cli.Dispose();
    }
}

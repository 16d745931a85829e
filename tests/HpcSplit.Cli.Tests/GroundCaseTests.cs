using System.Text.Json;
using static HpcSplit.Cli.Tests.PhysicsBench;

namespace HpcSplit.Cli.Tests;

/// <summary>The files in tests/cases that concern `ground`. Each one's header says where its right value comes from.</summary>
public class GroundCaseTests
{
    [Fact]
    public void HardWallsDoNotStallTheSearch()
    {
        JsonElement found = Ground("ground-stalls").Exits(0).Json;
        Near(1e-8, [4.92041587], Numbers(found, "energies"));
        Assert.InRange(found.GetProperty("fft_pairs").GetInt64(), 1, 5000);
    }

    [Fact]
    public void TheDefaultResidualGrowsWithTheEnergies() => Near(
        1e4,
        [7.17341807236e14, 2.15202542171e15, 3.58670903618e15],
        Numbers(Ground("si-ground-residual", "--states", "3").Exits(0).Json, "energies"));

    [Theory]
    [InlineData("lobpcg")]
    [InlineData("bccm4", "--set", "time.scheme=bccm4")]
    public void OnlyASchemeFromTheCommandLineAsksForImaginaryTime(string method, params string[] arguments)
    {
        JsonElement found = Ground("ground-refuses-run-file", arguments).Exits(0).Json;
        Near(1e-12, [0.5], Numbers(found, "energies"));
        Assert.Equal(method, found.GetProperty("scheme").GetString());
        Assert.Empty(Causes(found));
    }

    [Fact]
    public void AStateThatIsNotNormalisedGivesTheNumberOfParticles()
    {
        JsonElement found = Ground("ground-ignores-normalize").Exits(0).Json;
        Assert.Equal(14.13, found.GetProperty("chemical_potential").GetDouble(), 0.01);
        Near(1e-9, [1000], Numbers(found, "particles"));
        Assert.Empty(Causes(found));
    }

    [Fact]
    public void ACollapseHasNotConverged()
    {
        Outcome outcome = Ground("collapse-converged").Exits(3);
        Assert.False(outcome.Json.GetProperty("converged").GetBoolean());
        Assert.Contains("collapse", outcome.Error);
    }

    [Fact]
    public void AStateThatLivesInTheCutoffBlamesIt() =>
        Assert.Equal(["cutoff"], Causes(Ground("coulomb-cutoff", "--set", "grid.points=[24, 24, 24]").Exits(0).Json));

    [Theory]
    [InlineData("box", "grid.min=-3", "grid.max=3")]
    [InlineData("grid", "grid.points=12", "grid.max=8")]
    public void AWarningNamesItsCause(string cause, string first, string second) =>
        Assert.Contains(cause, Causes(Ground("ground-refuses-run-file", "--set", first, "--set", second).Exits(0).Json));

    private static string[] Causes(JsonElement found) => found.GetProperty("causes").Deserialize<string[]>()!;

    private static Outcome Ground(string name, params string[] arguments)
    {
        using var cli = new Cli();
        string file = Path.Combine(Cli.Repository, "tests", "cases", $"{name}.toml");
        return Cli.Run(["ground", file, "--out", cli.Folder, "--json", "--no-plots", "--threads", "1", .. arguments]);
    }
}

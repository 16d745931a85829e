using System.Text.Json;

namespace HpcSplit.Cli.Tests;

public sealed class DesignCommandTests : IDisposable
{
    private const string Well = """
        [grid]
        points = 32
        min = "-pi"
        max = "pi"
        [system]
        potential = "2*(1 - cos(x))"
        initial = "exp(cos(x - 0.5))"
        [time]
        end = 100
        fft_pairs = 3000
        """;

    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Fact]
    public void ThePapersThirdOrderSchemeIsFoundAgain()
    {
        JsonElement b = Design("--stages 3 --order 3 --symmetry symmetric-conjugate --positive --fix a1=3/10 --starts 10").GetProperty("b");
        Assert.Equal(13.0 / 126, b[0][0].GetDouble(), 1e-14);
        Assert.Equal(-Math.Sqrt(59.0 / 2) / 63, b[0][1].GetDouble(), 1e-14);
        Assert.Equal(5 * Math.Sqrt(59.0 / 2) / 126, b[1][1].GetDouble(), 1e-14);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void FiveStagesWithGradientsMatchOmf6v()
    {
        JsonElement found = Design("--stages 5 --order 6 --gradient");
        Assert.Equal(6, found.GetProperty("order").GetInt32());
        double published = Cli.Run("schemes", "omf6v", "--json").Json.GetProperty("leading_error").GetDouble();
        Assert.InRange(found.GetProperty("leading_error").GetDouble(), 0, published);
    }

    [Fact]
    public void TrainingPredictsTheErrorThatAStudyMeasures()
    {
        string well = _cli.Write("well.toml", Well);
        string[] brief = ["design", "--stages", "2", "--order", "4", "--gradient", "--processed", "--starts", "6", "--train", well];
        string mine = _cli.Write("mine.toml", Cli.Run(brief).Exits(0).Out);
        Assert.Equal(4, Cli.Run("schemes", mine, "--json").Exits(0).Json.GetProperty("order").GetInt32());

        JsonElement found = Cli.Run([.. brief, "--json"]).Exits(0).Json;
        string folder = Path.Combine(Path.GetDirectoryName(well)!, "study");
        JsonElement study =
            Cli.Run("study", well, "--schemes", mine, "--steps", "1500", "--out", folder, "--no-plots", "--json").Exits(0).Json;
        double measured = study.GetProperty("runs")[0].GetProperty("state_error").GetDouble();
        Assert.InRange(measured / found.GetProperty("training_errors")[0].GetDouble(), 0.7, 3);
    }

    [Theory]
    [InlineData("may not exist", "--stages 2 --order 4 --starts 4")]
    [InlineData("even order", "--stages 3 --order 3")]
    [InlineData("no coefficient a7", "--stages 3 --order 4 --fix a7=1")]
    [InlineData("such as a1=0.3", "--stages 3 --order 4 --fix a1")]
    [InlineData("scalar potential", "--stages 3 --order 4 --gradient --general")]
    [InlineData("--stages", "--stages 0 --order 2")]
    public void ABriefThatCannotBeMetSaysWhy(string cause, string brief) =>
        Assert.Contains(cause, Cli.Run(["design", .. brief.Split(' ')]).Exits(2).Error, StringComparison.Ordinal);

    private static JsonElement Design(string brief) => Cli.Run(["design", .. brief.Split(' '), "--json"]).Exits(0).Json;
}

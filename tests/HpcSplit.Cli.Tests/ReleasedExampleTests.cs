using System.Globalization;
using System.Text.Json;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>The problem files of the release give the results that the release gave.</summary>
[Trait("Tier", "Full")]
public sealed class ReleasedExampleTests : IDisposable
{
    private static readonly string Folder = Path.Combine(Cli.Repository, "tests", "Released", "examples");

    private readonly Cli _cli = new();

    public static TheoryData<string, double, double, double> Results()
    {
        var results = new TheoryData<string, double, double, double>();
        foreach (string line in File.ReadLines(Path.Combine(Folder, "results.csv")).Skip(1))
        {
            string[] cells = line.Split(',');
            double[] numbers = [.. cells[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
            results.Add(cells[0], numbers[0], numbers[1], numbers[2]);
        }
        return results;
    }

    public void Dispose() => _cli.Dispose();

    [Theory]
    [MemberData(nameof(Results))]
    public void ARunEndsWhereItDid(string example, double energy, double projectionReal, double projectionImaginary)
    {
        JsonElement summary = Command("run", example);
        Complex[] psi = Npy.Read(_cli.PathOf("out/final.npy"), out _);
        Complex projection = 0;
        for (long j = 0; j < psi.Length; j++)
            projection += psi[j] * Complex.FromPolarCoordinates(1 / Math.Sqrt(psi.Length), j * j % 1009);

        // A tolerance promises its bound, not its steps. Otherwise only rounding may differ, which grows with the stages.
        double allowed = example == "tolerance" ? 2e-8 : 1e-12 + 1e-15 * summary.GetProperty("fft_pairs").GetDouble();
        Assert.InRange((projection - new Complex(projectionReal, projectionImaginary)).Magnitude, 0, allowed);
        Assert.Equal(energy, summary.GetProperty("energy").GetDouble(), allowed * Math.Max(1, Math.Abs(energy)));
    }

    [Fact]
    public void TheWellHasItsThreeStates() => PhysicsBench.Near(
        1e-8, [-3.64921894, -1.44765682, -0.24609470], PhysicsBench.Numbers(Command("ground", "eigenstates", "--states", "3"), "energies"));

    private JsonElement Command(string command, string example, params string[] options)
    {
        string file = Path.Combine(Folder, $"{example}.toml");
        return Cli.Run([command, file, "--out", _cli.PathOf("out"), "--no-plots", "--json", .. options]).Exits(0).Json;
    }
}

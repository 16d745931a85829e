using System.Text.RegularExpressions;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

public sealed class ReportTests : IDisposable
{
    private readonly Studio _studio = new();

    public void Dispose() => _studio.Dispose();

    [Fact]
    [Trait("Tier", "Full")]
    public void ALongerRunHasNoLargerReport()
    {
        long Size(int scale)
        {
            _studio.Run($"time.steps={2000 * scale}", $"output.samples={2000 * scale}", $"output.snapshots={100 * scale}");
            Cli.Run("plot", _studio.Folder).Exits(0);
            return new FileInfo(_studio.PathOf("report.html")).Length;
        }
        Assert.InRange((double)Size(4) / Size(1), 0.5, 1.1);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void FramesThatCompressBadlyAreThinnedToTheBudget()
    {
        StoredRun run = _studio.Run(
            "grid.points=1024", "system.potential=[[0, 0, 0], [0, 0, 0], [0, 0, 0]]",
            "system.initial=[\"noise()\", \"noise()\", \"noise()\"]", "time.steps=100", "output.snapshots=100");
        string player = Player.Of(new StateCharts(run, default).Film!, threads: 1);
        Assert.InRange(player.Length, Player.Budget / 3, Player.Budget + 50_000);
        Assert.Matches("data-moments=\"t = 0.000\n[^\"]*t = 2.000\"", player);
        Assert.DoesNotContain("max=\"100\"", player);
    }

    [Fact]
    public void ARunThatDivergesSaysSoInItsReport()
    {
        using var cli = new Cli();
        Cli.Run("run", Cli.Example("poschl-teller.toml"), "--out", cli.Folder, "--set", "time.scheme=p4c", "--set", "time.fft_pairs=30000",
            "--set", "output.snapshots=200").Exits(ExitCode.Diverged);
        Assert.Contains("<b>diverged:</b>", File.ReadAllText(cli.PathOf("report.html")));
    }

    [Fact]
    public void TheSavedProblemKeepsItsCommentsWhereTheyStood()
    {
        const string Text = """
            # above
            [grid]  # beside
            points = 16
            min = 0  # after "#"
            max = 1

            # between
            [system]
            potential = 0
            # last

            """;
        Assert.Equal(Text.ReplaceLineEndings("\n"), ProblemFile.Parse(Text).Text);
        Assert.Equal(5, Regex.Count(ProblemFile.Parse(Text, overrides: ["grid.min=-1"]).Text, "# [a-z]"));

        // With the spaces that the saved form adds, it would be too long to load.
        string full = "[grid]\npoints=16\nmin=0\nmax=1\n[system]\npotential=0\n#".PadRight(ProblemFile.MaxBytes, 'x');
        Assert.DoesNotContain("#", ProblemFile.Parse(full).Text);
    }
}

using System.Text.RegularExpressions;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

public sealed partial class InitTests : IDisposable
{
    private readonly Cli _cli = new();

    public void Dispose() => _cli.Dispose();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void TheFileLoadsAndSoDoesEveryKeyInItsComments(int axes)
    {
        string path = Cli.Run("init", _cli.Folder, "--axes", $"{axes}", "--json").Exits(0).Json.GetProperty("file").GetString();
        Problem problem = ProblemFile.Load(path);
        Assert.Equal((axes, Analysis.Method.Auto, 1e-6), (problem.Grid.Rank, problem.Time.Method, problem.Time.Tolerance));
        Assert.Empty(problem.Notices);
        Assert.Equal(200, ProblemFile.Parse(CommentBeforeKey().Replace(File.ReadAllText(path), "")).Hamiltonian.Cutoff);
    }

    [Fact]
    public void AFileIsReplacedOnlyWithForce()
    {
        string path = _cli.Write("mine.toml", "mine");
        Assert.Contains("--force", Cli.Run("init", path).Exits(2).Error, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(path));
        Cli.Run("init", path, "--force").Exits(0);
        Assert.Equal(Cli.Run("init", "-").Exits(0).Out.Trim(), File.ReadAllText(path).Trim());
    }

    [GeneratedRegex(@"^# (?=\w+ = )", RegexOptions.Multiline)]
    private static partial Regex CommentBeforeKey();
}

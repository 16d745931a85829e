using System.Text.Json;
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

    [Fact]
    public void EveryExampleIsListedWithASentenceAndWrittenAsItIs()
    {
        JsonElement[] listed = [.. Cli.Run("init", "--list", "--json").Exits(0).Json.GetProperty("examples").EnumerateArray()];
        string[] names = [.. listed.Select(example => example.GetProperty("name").GetString())];
        Assert.Equal(Directory.GetFiles(Cli.Example(""), "*.toml").Select(Path.GetFileNameWithoutExtension).Order(), names.Order());
        foreach ((string name, JsonElement example) in names.Zip(listed))
        {
            Assert.Matches(@"^[A-Z][^.]{15,90}\.$", example.GetProperty("description").GetString());
            string said = Cli.Run("init", "--example", name, _cli.Folder).Exits(0).Out;
            string path = _cli.PathOf($"{name}.toml");
            Assert.Equal(File.ReadAllBytes(Cli.Example($"{name}.toml")), File.ReadAllBytes(path));
            Assert.Contains(name is "eigenstates" or "fermions" ? "hpcsplit ground" : "hpcsplit run", said, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AnExampleDoesNotReplaceAnEditedCopy()
    {
        string path = _cli.Write("soliton.toml", "mine");
        Assert.Contains("--force", Cli.Run("init", "--example", "soliton", _cli.Folder).Exits(2).Error, StringComparison.Ordinal);
        Assert.Equal("mine", File.ReadAllText(path));
    }

    [Theory]
    [InlineData("Double_Slit")]
    [InlineData("double slit")]
    [InlineData("examples/double-slit.toml")]
    public void AnExampleIsFoundAsPeopleWriteIt(string name) =>
        Assert.StartsWith("# A packet passes two slits", Cli.Run("init", "--example", name, "-").Exits(0).Out, StringComparison.Ordinal);

    [Theory]
    [InlineData("Did you mean 'fibre'?", "--example", "fiber")]
    [InlineData("Did you mean 'henon-heiles-2d'?", "--example", "henon")]
    [InlineData("'helium'. See 'hpcsplit init --list'", "--example", "helium")]
    [InlineData("There is no example", "--example", "")]
    [InlineData("its own axes", "--example", "box", "--axes", "2")]
    [InlineData("writes no file", "--list")]
    public void ABadRequestWritesNothing(string message, params string[] arguments)
    {
        Assert.Contains(message, Cli.Run(["init", _cli.Folder, .. arguments]).Exits(2).Error, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(_cli.Folder));
    }

    [GeneratedRegex(@"^# (?=\w+ = )", RegexOptions.Multiline)]
    private static partial Regex CommentBeforeKey();
}

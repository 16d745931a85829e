using System.Diagnostics;
using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Cli.Tests;

/// <summary>Batch systems, limits, locales and other programs.</summary>
public sealed class SurroundingsTests : IDisposable
{
    private readonly Cli _cli = new();

    private RunFolder Folder => new(_cli.PathOf("out"));

    public void Dispose() => _cli.Dispose();

    [LinuxFact]
    [Trait("Tier", "Full")]
    public void EachWarningOfABatchSystemWritesACheckpoint()
    {
        foreach (string signal in (string[])["USR1", "USR2", "XCPU"])
        {
            using Process child = Child.Start(_cli.Folder, Run("time.end=1e8", "time.steps=1e10", "output.samples=1"));
            try
            {
                Assert.True(SpinWait.SpinUntil(() => File.Exists(Folder.Series), Child.Patience));
                Process.Start("/bin/sh", ["-c", $"kill -{signal} {child.Id}"]).WaitForExit();
                Assert.True(child.WaitForExit(Child.Patience));
            }
            finally
            {
                child.Kill();
            }
            Assert.Equal(130, child.ExitCode);
            Assert.True(Folder.HasCheckpoint);
            Directory.Delete(Folder.Path, recursive: true);
        }
    }

    [LinuxFact]
    [Trait("Tier", "Full")]
    public void PassingTheLimitOnAFilesSizeIsAnErrorThatLeavesWholeRows()
    {
        string[] arguments = Run("time.steps=2000", "output.samples=2000");
        Outcome outcome = Child.Run(_cli.Folder, arguments, "export DOTNET_EnableWriteXorExecute=0; ulimit -f 200");
        Assert.Matches("series.csv.*ulimit -f.*--resume", outcome.Exits(1).Error);
        Assert.EndsWith("\n", File.ReadAllText(Folder.Series));
        Cli.Run(arguments).Exits(0);
    }

    [LinuxFact]
    public void WhatIsPrintedForProgramsIsUtf8InALatin1Locale()
    {
        Outcome outcome = Child.Run(_cli.Folder, ["init", "é-ψ.toml", "--json"], "export LC_ALL=de_DE.ISO-8859-1");
        Assert.Equal("é-ψ.toml", outcome.Exits(0).Json.GetProperty("file").GetString());
    }

    [Fact]
    public void WisdomThatIsIgnoredGetsOneWarningWithTheRemedy()
    {
        string wisdom = _cli.Write("wisdom", "(fftw-3.3.10 fftw_wisdom #x458a31c8 #x92381c4c #x4f974889 #x0\n)\n");
        string error = Cli.Run([.. Run(), "--backend", "fftw", "--wisdom", wisdom, "--planning-limit", "0"]).Exits(0).Error;
        Assert.Matches("^ is ignored.*fftw-wisdom", Assert.Single(error.Split(wisdom).Skip(1)));
    }

    [Theory]
    [InlineData(";", ",", "\r\n", "", "utf-8", 8)]
    [InlineData(";", ".", "\n", "sep=;\n", "utf-8", 1)]
    [InlineData("\t", ",", "\r\n", "My run\r\n\r\n", "utf-16", 8)]
    [InlineData(",", ".", "\r", "", "utf-8", 2)]
    [InlineData(",", ".", "\r\n", "", "utf-8", 8)]
    public void ASeriesThatASpreadsheetSavedAgainHasTheSameNumbers(string separator, string mark, string end, string title, string encoding, int samples)
    {
        Cli.Run(Run($"output.samples={samples}")).Exits(0);
        Assert.Empty(Cli.Run("export", Folder.Path, "--quiet").Exits(0).Error);
        (string[] columns, double[][] rows) = Series();
        string text = File.ReadAllText(Folder.Series).Replace(",", separator).Replace(".", mark).Replace("\n", end);
        File.WriteAllText(Folder.Series, title + text, Encoding.GetEncoding(encoding));

        Assert.Equal(columns, Series().Columns);
        Assert.Equal(rows, Series().Rows);
        Assert.Contains("rounded", Cli.Run("export", Folder.Path, "--force").Exits(0).Error);
    }

    [Fact]
    public void ASeriesThatCannotBeReadStillLeavesTheOtherPictures()
    {
        Cli.Run(Run()).Exits(0);
        File.WriteAllText(Folder.Series, "t;norm\n0;1\n1;#REF!\n2;1\n");
        Assert.Contains("series.csv:3", Cli.Run("plot", Folder.Path).Exits(2).Error);
        Assert.True(File.Exists(Folder.PathOf("density.png")));
    }

    private (string[] Columns, double[][] Rows) Series()
    {
        using var series = new SeriesReader(Folder.Series);
        return (series.Columns, [.. series.Rows().Select(row => row.ToArray())]);
    }

    private string[] Run(params string[] overrides) =>
    [
        "run", _cli.Write("well.toml", RunCommandTests.Oscillator), "--out", Folder.Path, "--resume", "--no-plots",
        .. overrides.SelectMany(key => new[] { "--set", key }),
    ];
}

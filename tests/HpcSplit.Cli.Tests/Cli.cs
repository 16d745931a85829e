using System.Text.Json;
using System.Text.RegularExpressions;

namespace HpcSplit.Cli.Tests;

/// <summary>Runs the command line inside the test process, with a temporary folder for its files.</summary>
internal sealed class Cli : IDisposable
{
    public string Folder { get; } = Directory.CreateTempSubdirectory("hpcsplit-").FullName;

    public static string Repository { get; } = FindRepository();

    public static string Example(string name) => Path.Combine(Repository, "examples", name);

    public static Outcome Run(params string[] args) => Run(args, commands: null);

    public static Outcome Run(string[] args, CliCommand[]? commands, Interrupts? interrupts = null)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        int code = App.Run(args, new Terminal(output, error), interrupts, commands);
        return new Outcome(code, output.ToString(), error.ToString());
    }

    public string PathOf(string name) => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);

    private static string FindRepository()
    {
        string folder = AppContext.BaseDirectory;
        while (!File.Exists(Path.Combine(folder, "HpcSplit.sln")))
            folder = Path.GetDirectoryName(folder) ?? throw new DirectoryNotFoundException("The tests run inside the repository.");
        return folder;
    }
}

internal sealed record Outcome(int Code, string Out, string Error)
{
    public JsonElement Json => JsonElement.Parse(Out);

    /// <summary>Standard error without the lines of progress, which only a slow machine prints.</summary>
    public string Remarks => Regex.Replace(Error, "^(preparing|run|pictures): .*\n", "", RegexOptions.Multiline);

    /// <summary>Asserts the exit code, and shows standard error if it is another.</summary>
    public Outcome Exits(int code)
    {
        Assert.True(Code == code, $"Exit code {Code}, not {code}:\n{Error}");
        return this;
    }
}

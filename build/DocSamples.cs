using System.Text;
using System.Text.RegularExpressions;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>Compiles and runs the code blocks of README.md and docs/, in a folder with the examples and the manual's own files.</summary>
internal static class DocSamples
{
    /// <summary>The command lines, with the installed tool and in order, since one may read what another wrote.</summary>
    public static void Commands(Tally tally, Outside outside, string tool)
    {
        Furnish(outside.Folder);
        foreach (Sample sample in Sample.Find("sh run"))
        {
            IEnumerable<string> lines = sample.Code.Split('\n', StringSplitOptions.RemoveEmptyEntries);
            tally.Check(sample.Name, () => sample.Verify(lines.Select(line => outside.Command(tool, Arguments(line)))));
        }
    }

    /// <summary>One project holds them all, each as the body of a method, since a project for each would take seconds.</summary>
    public static void CSharp(Tally tally, Outside outside)
    {
        List<Sample> samples = Sample.Find("csharp");
        string project = Directory.CreateDirectory(outside.In("samples")).FullName;
        bool built = tally.Check("C# samples compile", () =>
        {
            IEnumerable<string> references = Directory.GetFiles(At("artifacts/packages"), "*.nupkg")
                .Select(package => Path.GetFileName(package)[..^$".{ProductVersion}.nupkg".Length]).Where(id => !id.StartsWith("HpcSplit.Cli", StringComparison.Ordinal))
                .Select(id => $"""<PackageReference Include="{id}" Version="{ProductVersion}" />""");
            File.WriteAllText(Path.Combine(project, "Samples.csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup>
                    <OutputType>Exe</OutputType>
                    <TargetFramework>net10.0</TargetFramework>
                    <ImplicitUsings>enable</ImplicitUsings>
                    <Nullable>enable</Nullable>
                    <InvariantGlobalization>true</InvariantGlobalization>
                  </PropertyGroup>
                  <ItemGroup>{string.Concat(references)}</ItemGroup>
                </Project>
                """);
            File.WriteAllText(Path.Combine(project, "Program.cs"), """Type.GetType($"Sample{args[0]}").GetMethod("Run").Invoke(null, [Array.Empty<string>()]);""");
            foreach ((int index, Sample sample) in samples.Index())
                File.WriteAllText(Path.Combine(project, $"Sample{index}.cs"), AsClass(sample, $"Sample{index}"));
            outside.Run("dotnet", "build", project, "--output", outside.In("samples-built"), "--verbosity", "quiet");
        });
        Furnish(outside.Folder);
        foreach ((int index, Sample sample) in samples.Index().Where(_ => built))
            tally.Check(sample.Name, () => sample.Verify(outside.Command("dotnet", outside.In("samples-built/Samples.dll"), $"{index}")));
    }

    public static void Native(Tally tally)
    {
        foreach (Sample sample in Sample.Find("c"))
        {
            tally.Check(sample.Name, () =>
            {
                // In the place of the C example's source, under its CMakeLists.txt.
                string source = Fresh("artifacts/samples/c");
                File.Copy(At("examples/embedding/c/CMakeLists.txt"), Path.Combine(source, "CMakeLists.txt"));
                File.WriteAllText(Path.Combine(source, "oscillator.c"), sample.Code);
                string program = Executable(Path.Combine(CLibrary.CMake(source, "artifacts/cmake/sample"), "oscillator"));
                sample.Verify(new Command(program) { Folder = Furnish(source) });
            });
        }

        // Other Python blocks read run folders, which the reader makes first.
        foreach (Sample sample in Sample.Find("python").Where(sample => sample.Code.Contains("import hpcsplit", StringComparison.Ordinal)))
        {
            tally.Check(sample.Name, () =>
            {
                string folder = Furnish(Fresh("artifacts/samples/python"));
                string script = Path.Combine(folder, "sample.py");
                File.WriteAllText(script, sample.Code);
                Command python = Examples.Python(script);
                python.Folder = folder;
                sample.Verify(python);
            });
        }
    }

    private static string Furnish(string folder)
    {
        string examples = Directory.CreateDirectory(Path.Combine(folder, "examples")).FullName;
        foreach (string example in Directory.GetFiles(At("examples")))
            File.Copy(example, Path.Combine(examples, Path.GetFileName(example)), overwrite: true);
        Sample.WriteFiles(folder);
        return folder;
    }

    /// <summary>No shell runs the line, so it can have only words, words in double quotes and a comment.</summary>
    private static string[] Arguments(string line)
    {
        string[] words = [.. Regex.Matches(line.Split(" #")[0], "\"[^\"]*\"|[^ ]+").Select(word => word.Value.Trim('"'))];
        Tally.Expect(words is ["hpcsplit", ..], $"Only hpcsplit can be run, not: {line}");
        return words[1..];
    }

    /// <summary>A sample with no using directives gets those that the manual assumes. One with any must have all that it needs.</summary>
    private static string AsClass(Sample sample, string name)
    {
        var directives = new StringBuilder();
        string body = Regex.Replace(sample.Code, @"^using (static )?[\w.]+;", directive =>
        {
            directives.AppendLine(directive.Value);
            return "";
        }, RegexOptions.Multiline);
        string assumed = directives.Length == 0 ? "using System.Numerics; using HpcSplit;" : "";
        return $"{directives}{assumed}\nstatic class {name} {{ public static void Run(string[] args) {{\n#line {sample.Line} \"{sample.Page}\"\n{body}}} }}\n";
    }
}

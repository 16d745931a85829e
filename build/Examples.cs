using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>The programs in examples/embedding, built as a user would build them.</summary>
internal static class Examples
{
    public static Dictionary<string, string?> PythonPath => new() { ["PYTHONPATH"] = Path.Combine(CLibrary.Prefix, "python"), ["PYTHONDONTWRITEBYTECODE"] = "1" };

    public static Command BuildC()
    {
        CLibrary.CMake("examples/embedding/c", "artifacts/examples/c");
        return new(Executable("artifacts/examples/c/oscillator"));
    }

    /// <summary>The C program that runs a problem file.</summary>
    public static string BuildCRun() =>
        Executable(Path.Combine(CLibrary.CMake("examples/embedding/c-run", "artifacts/examples/c-run"), "run"));

    public static Command BuildCSharp(Outside outside) => Command.Dotnet(BuildProject(outside, "csharp", "Oscillator.dll"));

    /// <summary>The assembly of the C# program that runs a problem file.</summary>
    public static string BuildCSharpRun(Outside outside) => BuildProject(outside, "csharp-run", "Run.dll");

    public static Command Python(string script, params string[] arguments)
    {
        SystemPackages.Require(Prerequisite.NumPy);
        return new(Prerequisite.Python!, [At(script), .. arguments]) { Environment = PythonPath };
    }

    /// <summary>Leaves all three where the embedding benchmark runs them.</summary>
    public static void BuildForBenchmark()
    {
        SystemPackages.Provide(Prerequisite.NumPy);
        SystemPackages.Require(Prerequisite.NumPy);
        CLibrary.Build(CLibrary.Levels);
        Products.Packages();
        Update("the examples", "artifacts/examples/python", ["examples/embedding", "src", "native"], () =>
        {
            using var outside = new Outside();
            BuildC();
            BuildCSharp(outside);
            File.WriteAllText(At("artifacts/examples/python"), Prerequisite.Python);
        });
    }

    private static string BuildProject(Outside outside, string name, string assembly)
    {
        string project = outside.Copy($"examples/embedding/{name}"), output = Fresh($"artifacts/examples/{name}");
        outside.Run("dotnet", "build", project, "--configuration", "Release", "--output", output, "--verbosity", "quiet");
        return Path.Combine(output, assembly);
    }
}

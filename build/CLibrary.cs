using System.Runtime.InteropServices;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>
/// artifacts/native. Native AOT fixes the vector width when it compiles, so there is one engine for each level of
/// processor, and a small C library in front of them that picks one.
/// </summary>
internal static class CLibrary
{
    private const string LoaderBuild = "artifacts/cmake/loader";

    private static readonly string[] Sources =
        ["src/HpcSplit", "src/HpcSplit.Codelets", "src/HpcSplit.Analysis", "src/HpcSplit.Runs", "src/HpcSplit.Native"];

    public static string Prefix { get; } = At("artifacts/native");

    /// <summary>Widest first, by the names that both the compiler and native/src/processor.c use.</summary>
    public static string[] Levels { get; } =
        RuntimeInformation.ProcessArchitecture == Architecture.X64 ? ["x86-64-v4", "x86-64-v3", "x86-64-v2"] : ["armv8-a"];

    public static string Widest => Levels.First(Runs);

    /// <summary>The library that programs link to.</summary>
    public static string Loader => Path.Combine(Prefix, "lib", (OperatingSystem.IsWindows() ? "hpcsplit" : "libhpcsplit") + Extension);

    private static string Extension => OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";

    public static void Build(string[] levels)
    {
        SystemPackages.Provide(Prerequisite.CCompiler, Prerequisite.CMake);
        SystemPackages.Require(Prerequisite.CCompiler, Prerequisite.CMake);
        Update("the C library", Path.Combine(Prefix, "include/hpcsplit.h"), ["native"], () =>
        {
            CMake("native", LoaderBuild, $"-DHPCSPLIT_VERSION={ProductVersion}");
            Install();
        });
        foreach (string level in levels)
        {
            string engine = Path.Combine(Prefix, "lib", $"hpcsplit-{level}{Extension}"), output = At($"artifacts/aot/{level}");
            Update($"the engine for {level}", engine, Sources, () =>
            {
                Command.Dotnet("publish", "src/HpcSplit.Native", "--runtime", Runtime, $"-p:IlcInstructionSet={level}",
                    "--output", output, "--verbosity", "quiet").Run();

                // Moved, since writing into a library would crash the programs that have it loaded.
                File.Move(Path.Combine(output, "HpcSplit.Native" + Extension), engine, overwrite: true);
            });
        }
    }

    public static void Install(params string[] options) =>
        new Command("cmake", ["--install", At(LoaderBuild), "--config", "Release", "--prefix", Prefix, .. options]).Run();

    /// <summary>Whether this processor runs the level.</summary>
    public static bool Runs(string level) => level switch
    {
        "x86-64-v4" => UnitTests.VectorBits >= 512,
        "x86-64-v3" => UnitTests.VectorBits >= 256,
        _ => true,
    };

    /// <summary>Builds a CMake project that may use the C library, and returns the folder with its programs.</summary>
    public static string CMake(string source, string folder, params string[] options)
    {
        // A program for Windows does not record where its libraries are.
        string? path = Environment.GetEnvironmentVariable("PATH");
        string libraries = Path.GetDirectoryName(Loader) + ";";
        if (OperatingSystem.IsWindows() && path?.StartsWith(libraries, StringComparison.Ordinal) != true)
            Environment.SetEnvironmentVariable("PATH", libraries + path);

        string build = Fresh(folder);
        new Command("cmake", ["-S", At(source), "-B", build, "-DCMAKE_BUILD_TYPE=Release", $"-DCMAKE_PREFIX_PATH={Prefix}",
            $"-DCMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE={build}", .. options]).Run();
        new Command("cmake", "--build", build, "--config", "Release").Run();
        return build;
    }
}

using System.Runtime.InteropServices;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>
/// artifacts/native. Native AOT fixes the vector width when it compiles, so there is one engine for each level of
/// processor, and a small C library in front of them that picks one.
/// </summary>
internal static class CLibrary
{
    public static string Prefix { get; } = At("artifacts/native");

    /// <summary>Widest first, by the names that both the compiler and native/src/processor.c use.</summary>
    public static string[] Levels { get; } =
        RuntimeInformation.ProcessArchitecture == Architecture.X64 ? ["x86-64-v4", "x86-64-v3", "x86-64-v2"] : ["armv8-a"];

    /// <summary>The library that programs link to.</summary>
    public static string Loader => Path.Combine(Prefix, "lib", (OperatingSystem.IsWindows() ? "hpcsplit" : "libhpcsplit") + Extension);

    private static string Extension => OperatingSystem.IsWindows() ? ".dll" : OperatingSystem.IsMacOS() ? ".dylib" : ".so";

    public static void Build(string[] levels)
    {
        SystemPackages.Provide(Prerequisite.CCompiler, Prerequisite.CMake);
        SystemPackages.Require(Prerequisite.CCompiler, Prerequisite.CMake);
        Update("the C library", Path.Combine(Prefix, "include/hpcsplit.h"), ["native"], () =>
        {
            string build = CMake("native", "artifacts/cmake/loader", $"-DHPCSPLIT_VERSION={ProductVersion}");
            new Command("cmake", "--install", build, "--config", "Release", "--prefix", Prefix).Run();
        });
        foreach (string level in levels)
        {
            string engine = Path.Combine(Prefix, "lib", $"hpcsplit-{level}{Extension}"), output = At($"artifacts/aot/{level}");
            Update($"the engine for {level}", engine, ["src/HpcSplit", "src/HpcSplit.Codelets", "src/HpcSplit.Native"], () =>
            {
                Command.Dotnet("publish", "src/HpcSplit.Native", "--runtime", Runtime, $"-p:IlcInstructionSet={level}",
                    "--output", output, "--verbosity", "quiet").Run();

                // Moved, since writing into a library would crash the programs that have it loaded.
                File.Move(Path.Combine(output, "HpcSplit.Native" + Extension), engine, overwrite: true);
            });
        }
    }

    /// <summary>Builds a CMake project that may use the C library, and returns the folder with its programs.</summary>
    public static string CMake(string source, string folder, params string[] options)
    {
        string build = Fresh(folder);
        new Command("cmake", ["-S", At(source), "-B", build, "-DCMAKE_BUILD_TYPE=Release", $"-DCMAKE_PREFIX_PATH={Prefix}",
            $"-DCMAKE_RUNTIME_OUTPUT_DIRECTORY_RELEASE={build}", .. options]).Run();
        new Command("cmake", "--build", build, "--config", "Release").Run();
        return build;
    }
}

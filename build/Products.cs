using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Command;

namespace HpcSplit.Build;

/// <summary>The managed things that the build makes.</summary>
internal static class Products
{
    public static string CommandPath { get; } = Executable("artifacts/bin/hpcsplit");

    /// <summary>artifacts/bin/hpcsplit, precompiled so that it starts quickly.</summary>
    public static void Command()
    {
        Update("hpcsplit", CommandPath, ["src"], () =>
        {
            Dotnet("publish", "src/HpcSplit.Cli", "--runtime", Runtime, "--no-self-contained", "-p:PublishReadyToRun=true",
                "--output", At("artifacts/bin"), "--verbosity", "quiet").Run();

            // An assembly called hpcsplit would clash with the engine's, so only the launcher has that name.
            File.Move(Executable("artifacts/bin/HpcSplit.Cli"), CommandPath, overwrite: true);
        });
        MpiShim();
    }

    public static void Benchmarks() =>
        Update("the benchmarks", "bench/HpcSplit.Benchmarks/bin/Release/net10.0/HpcSplit.Benchmarks.dll", ["src", "bench"],
            () => Dotnet("build", "bench/HpcSplit.Benchmarks", "--verbosity", "quiet").Run());

    public static void Packages() =>
        Update("the packages", $"artifacts/packages/HpcSplit.{ProductVersion}.nupkg", ["src", "examples"], () =>
        {
            // Files in a package are dated by the commit, so that packing it again gives the same bytes.
            string date = Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH") ?? new Command("git", "log", "-1", "--format=%ct").Try().Output.Trim();

            // The wheel shares the folder.
            string output = Directory.CreateDirectory(At("artifacts/packages")).FullName;
            Array.ForEach(Directory.GetFiles(output, "*.*nupkg"), File.Delete);
            new Command("dotnet", "pack", "HpcSplit.sln", $"-p:ToolRuntime={Runtime}",
                "--output", output, "--verbosity", "quiet")
            { Environment = { ["SOURCE_DATE_EPOCH"] = date } }.Run();
        });

    /// <summary>MPI is optional, so a shim that does not compile stops nothing else.</summary>
    private static void MpiShim()
    {
        const string Script = "native/mpi/build.sh";
        if (OperatingSystem.IsWindows() || !File.Exists(At(Script)) || !Prerequisite.Mpi.IsPresent())
            return;
        Update("the MPI shim", CommandPath, ["native/mpi"], () =>
        {
            if (new Command("bash", Script, At("artifacts/bin")).Try() is { ExitCode: not 0 } failure)
                Console.Error.WriteLine($"{failure.Log}\nThe MPI shim did not build, so --mpi will not work.");
        });
    }
}

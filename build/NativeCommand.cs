using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>
/// The command compiled ahead of time. Like the C library it has a build for each level of processor, in lib/hpcsplit, and
/// bin/hpcsplit is a small C program that picks one.
/// </summary>
internal static class NativeCommand
{
    public static string Launcher { get; } = Executable("artifacts/native/bin/hpcsplit");

    private static string Folder { get; } = At("artifacts/native/lib/hpcsplit");

    public static void Build(string[] levels)
    {
        CLibrary.Build([]);
        foreach (string level in levels)
        {
            string program = Executable(Path.Combine(Folder, $"hpcsplit-{level}"));
            Update($"the command for {level}", program, ["src", "examples", "native/mpi"], () => Compile(level, program));
        }
        CLibrary.Install("--component", "command");
    }

    private static void Compile(string level, string program)
    {
        string output = Fresh($"artifacts/aot/command-{level}");
        Command.Dotnet("publish", "src/HpcSplit.Cli", "--runtime", Runtime, $"-p:IlcInstructionSet={level}",
            "--output", output, "--verbosity", "quiet").Run();

        // The levels share the rest: the libraries that draw, the font's licence, and the source of the MPI shim.
        string compiled = Executable(Path.Combine(output, "HpcSplit.Cli"));
        foreach (string file in Sources(output).Where(file => Path.GetExtension(file) is not (".pdb" or ".dbg" or ".dwarf" or ".xml")))
        {
            string target = file == compiled ? program : Path.Combine(Folder, Path.GetRelativePath(output, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);

            // Moved, since writing into a program would crash the runs that are under way.
            File.Move(file, target, overwrite: true);
        }
    }
}

using System.ComponentModel;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using HpcSplit.Runs;

namespace HpcSplit.Mpi;

/// <summary>Finds the compiled shim, or compiles it against the MPI that is on PATH.</summary>
internal static class ShimFile
{
    /// <summary>The environment variable that names the shim or its folder. When it is set, nothing else is tried.</summary>
    public const string PathVariable = "HPCSPLIT_MPI";

    private const string Name = "libhpcsplit_mpi.so";

    public static string Script { get; } = Path.Combine(AppContext.BaseDirectory, "mpi", "build.sh");

    public static string Provide()
    {
        if (Variable(PathVariable) is { } chosen)
        {
            chosen = Path.GetFullPath(Directory.Exists(chosen) ? Path.Combine(chosen, Name) : chosen);
            return File.Exists(chosen)
                ? chosen
                : throw new MpiUnavailableException($"{PathVariable} names {chosen}, which does not exist.");
        }
        string beside = Path.Combine(AppContext.BaseDirectory, Name);
        if (File.Exists(beside))
            return beside;

        string compiler = Variable("MPICC") ?? "mpicc";
        string folder = CacheFolder(OnPath(compiler) ?? throw new MpiUnavailableException($"there is no {compiler} on PATH."));
        if (!File.Exists(Path.Combine(folder, Name)))
            Compile(folder);
        return Path.Combine(folder, Name);
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? OnPath(string program) =>
        (Variable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, program)))
            .FirstOrDefault(File.Exists);

    /// <summary>One folder for each source, compiler and set of flags, since a cluster's users switch between several MPIs.</summary>
    private static string CacheFolder(string compiler)
    {
        var target = (FileInfo?)File.ResolveLinkTarget(compiler, returnFinalTarget: true) ?? new FileInfo(compiler);
        string?[] inputs =
        [
            File.ReadAllText(Script), File.ReadAllText(Path.Combine(Path.GetDirectoryName(Script)!, "shim.c")),
            compiler, target.FullName, $"{target.LastWriteTimeUtc.Ticks}", Variable("CPPFLAGS"), Variable("LDFLAGS"),
        ];
        OpenSsl.Require("naming the compiled link to MPI");
        string key = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\0', inputs))))[..16];
        string home = Environment.GetFolderPath(Environment.SpecialFolder.UserProfile, Environment.SpecialFolderOption.DoNotVerify);
        return Path.GetFullPath(Path.Combine(Variable("XDG_CACHE_HOME") ?? Path.Combine(home, ".cache"), "hpcsplit", $"mpi-{key}"));
    }

    /// <summary>
    /// Ranks may all arrive here at once, on a file system without locks. Each compiles apart, and the first result stays.
    /// </summary>
    private static void Compile(string folder)
    {
        string own = $"{folder}.{Path.GetRandomFileName()}";
        try
        {
            Directory.CreateDirectory(folder);
            using Process script = Process.Start(new ProcessStartInfo("bash", [Script, own]) { RedirectStandardError = true })!;
            string log = script.StandardError.ReadToEnd();
            script.WaitForExit();
            if (script.ExitCode != 0)
                throw new MpiUnavailableException($"the shim between them and hpcsplit did not compile:\n{log.TrimEnd()}");
            File.Move(Path.Combine(own, Name), Path.Combine(folder, Name));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or Win32Exception)
        {
            if (!File.Exists(Path.Combine(folder, Name)))
            {
                string remedy = $"Run `bash {Script} DIR`, and set {PathVariable}=DIR.";
                throw new IOException($"The MPI shim cannot be compiled into {folder}: {failure.Message} {remedy}", failure);
            }
        }
        finally
        {
            if (Directory.Exists(own))
                Directory.Delete(own, recursive: true);
        }
    }
}

using System.Diagnostics;
using System.Globalization;

namespace HpcSplit.Benchmarks;

/// <summary>The programs in bench/peers, built on demand into artifacts/peers or the folder that HPCSPLIT_PEERS names.</summary>
internal static class Peers
{
    public static string Sources { get; } = Path.GetFullPath("bench/peers");

    public static string Folder { get; } = Path.GetFullPath(Environment.GetEnvironmentVariable("HPCSPLIT_PEERS") ?? "artifacts/peers");

    public static bool HasNative => Has("native");

    /// <summary>Our own command: the one that is compiled ahead of time, where it has been built.</summary>
    public static string QuickestCommand { get; } =
        Path.GetFullPath(File.Exists("artifacts/native/bin/hpcsplit") ? "artifacts/native/bin/hpcsplit" : "artifacts/bin/hpcsplit");

    public static bool Has(string peer) => File.Exists(Path.Combine(Folder, $"fftw_loop_{peer}"));

    /// <summary>Seconds for one stage with a term of fftw_terms.c, on the "stock" or "native" FFTW.</summary>
    public static double TermSeconds(string peer, string term, double seconds, string shape) =>
        1e-9 * double.Parse(Output(Built("fftw_terms", peer), [term, $"{seconds}", .. shape.Split('x')]), CultureInfo.InvariantCulture);

    public static string Output(string program, IEnumerable<string> arguments, string? folder = null)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, WorkingDirectory = folder })!;
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{program} failed with exit code {process.ExitCode}.\n{output}");
    }

    /// <summary>The path of a C peer, which is built if it is missing or older than its source.</summary>
    public static string Built(string name, string peer)
    {
        string program = Path.Combine(Folder, $"{name}_{peer}");
        if (File.GetLastWriteTimeUtc(program) < Directory.GetFiles(Sources, "*.c").Max(File.GetLastWriteTimeUtc))
            Output("bash", [Path.Combine(Sources, "build-baselines.sh"), Folder, peer]);
        return program;
    }
}

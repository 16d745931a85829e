using System.Diagnostics;
using HpcSplit.Benchmarks;
using HpcSplit.Runs;

namespace HpcSplit.Mpi.Tests;

/// <summary>A folder to work in, and jobs on this machine. The ranks of the first job all compile the shim at once.</summary>
public sealed class Cluster : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory("hpcsplit-").FullName;

    public static string Dotnet { get; } = Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet";

    /// <summary>The command beside these tests, which has no compiled shim.</summary>
    public static string WithoutShim { get; } = Path.Combine(AppContext.BaseDirectory, "HpcSplit.Cli.dll");

    private static string Program { get; } = Environment.GetEnvironmentVariable("HPCSPLIT_PRECOMPILED") ?? WithoutShim;

    /// <summary>hpcsplit run FILE --mpi, into FILE.out.</summary>
    public static string[] Command(string file, params string[] options) =>
        [Dotnet, Program, "run", file, "--mpi", "--out", $"{file}.out", "--no-plots", .. options];

    /// <summary>Asserts that two runs left the same states and the same series, to 1e-12.</summary>
    public static void AssertSameResults(string expected, string actual)
    {
        string[] States(string folder) =>
            [.. Directory.GetFiles(folder, "*.npy", SearchOption.AllDirectories).Select(path => Path.GetRelativePath(folder, path)).Order(StringComparer.Ordinal)];
        Assert.Contains("final.npy", States(expected));
        Assert.Equal(States(expected), States(actual));
        foreach (string name in States(expected))
        {
            Complex[] one = Npy.Read(Path.Combine(expected, name), out long[] shape), other = Npy.Read(Path.Combine(actual, name), out long[] otherShape);
            Assert.Equal(shape, otherShape);
            double error = one.Zip(other, (a, b) => (a - b).Magnitude).Max() / one.Max(z => z.Magnitude);
            Assert.True(error < 1e-12, $"{actual}/{name} is off by {error}.");
        }
        static List<string> Causes(string folder) => RunSummary.Parse(File.ReadAllText(new RunFolder(folder).Summary)).Causes;
        Assert.Equal(Causes(expected), Causes(actual));
        Assert.Equal(Series(expected).SelectMany(row => row), Series(actual).SelectMany(row => row), (a, b) => Math.Abs(a - b) < 1e-12 * Math.Max(1, Math.Abs(a)));
    }

    public static double[][] Series(string folder)
    {
        using var reader = new SeriesReader(new RunFolder(folder).Series);
        return [.. reader.Rows().Select(row => row.ToArray())];
    }

    public string PathOf(string name) => Path.Combine(_folder, name);

    /// <summary>Writes a problem in a box from −6 to 6, and returns its path.</summary>
    public string Problem(string name, string points, string system, string rest = "[time]\nend = 0.2\nsteps = 7")
    {
        string path = PathOf($"{name}.toml");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, $"[grid]\npoints = [{points}]\nmin = -6\nmax = 6\n[system]\n{system}\n{rest}\n");
        return path;
    }

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    internal Job Launch(int ranks, params IEnumerable<string> command) => new(new ProcessStartInfo("mpirun", Mpirun.Arguments(ranks, command))
    {
        WorkingDirectory = _folder,
        Environment =
        {
            ["XDG_CACHE_HOME"] = PathOf("cache"),
            ["TERM"] = "xterm",

            // Other tests share the cores, so waiting ranks must not spin. A failed job need not linger for a second.
            ["OMPI_MCA_mpi_yield_when_idle"] = "1",
            ["OMPI_MCA_hwloc_base_binding_policy"] = "none",
            ["OMPI_MCA_odls_base_sigkill_timeout"] = "0",
        },
    });
}

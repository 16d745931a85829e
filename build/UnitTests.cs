using System.Runtime.Intrinsics;
using System.Xml.Linq;
using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>Runs the xunit projects, which must have been built.</summary>
internal static class UnitTests
{
    public const string CliProject = "HpcSplit.Cli.Tests", MpiProject = "HpcSplit.Mpi.Tests";

    /// <summary>The long ones go first, so that no core waits at the end. The very first runs while the command is built.</summary>
    private static readonly string[] s_longest = ["HpcSplit.Analysis.Tests", CliProject, MpiProject, "HpcSplit.Tests"];

    /// <summary>The widest vector that this process may use.</summary>
    public static int VectorBits =>
        System.Runtime.Intrinsics.X86.Avx512F.IsSupported ? 512
        : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    /// <summary>In the order in which to start them.</summary>
    public static IEnumerable<string> Projects => s_longest.Union(
        Directory.GetDirectories(At("tests"), "*.Tests").Select(Path.GetFileName).OfType<string>().Order(StringComparer.Ordinal));

    public static string Assembly(string project) => At($"tests/{project}/bin/Release/net10.0/{project}.dll");

    public static bool StartsCommand(string project) => project is CliProject or MpiProject;

    /// <summary>Tests that start the command take the precompiled one, which starts several times as fast.</summary>
    public static void All(Tally tally, string project) => RunProject(tally, project, At("artifacts/bin/HpcSplit.Cli.dll"));

    /// <summary>Two projects at a time, since much of a short run is the start of its test host, on one core.</summary>
    public static void Quick(Tally tally) => Parallel.ForEach(
        Projects,
        new ParallelOptions { MaxDegreeOfParallelism = 2 },
        project => RunProject(tally, project, precompiled: null, "--filter", "Tier!=Full"));

    public static void Kernels(Tally tally)
    {
        // Without AVX-512 this would only repeat the unit tests.
        if (VectorBits > 256)
            Rerun("AVX-512", "DOTNET_EnableAVX512", mostBits: 256);
        Rerun("intrinsics", "DOTNET_EnableHWIntrinsic", mostBits: 0);

        void Rerun(string what, string variable, int mostBits) => tally.Count($"kernels without {what}", () =>
        {
            // The runtime renames these switches now and then, and ignores the ones that it does not know.
            Dictionary<string, string?> off = new() { [variable] = "0" };
            string bits = new Command("dotnet", typeof(UnitTests).Assembly.Location, "vector-bits") { Environment = off }.Run().Trim();
            Tally.Expect(bits == $"{Math.Min(VectorBits, mostBits)}", $"{variable}=0 leaves vectors of {bits} bits.");
            return Run(tally, "HpcSplit.Tests", $"kernels-without-{what}", off, "--filter", "Category=Kernel");
        });
    }

    private static void RunProject(Tally tally, string project, string? precompiled, params string[] options)
    {
        Dictionary<string, string?> environment = new()
        {
            ["HPCSPLIT_PYTHON"] = Prerequisite.Python,
            ["HPCSPLIT_PRECOMPILED"] = precompiled,
        };
        tally.Count(project, () => Run(tally, project, project, environment, options));
    }

    private static (int Passed, int Failed, string Log) Run(
        Tally tally, string project, string name, Dictionary<string, string?> environment, params string[] options)
    {
        string results = Fresh($"artifacts/test-results/{name}");
        Outcome outcome = new Command("dotnet", ["test", Assembly(project),
            "--logger", "trx;LogFileName=results.trx", "--results-directory", results, .. options])
        { Environment = environment }.Try();
        Tally.Expect(File.Exists(Path.Combine(results, "results.trx")), outcome.Log);

        XDocument report = XDocument.Load(Path.Combine(results, "results.trx"));
        string?[] outcomes = [.. report.Descendants(report.Root!.Name.Namespace + "UnitTestResult")
            .Select(test => (string?)test.Attribute("outcome"))];
        int passed = outcomes.Count(each => each == "Passed"), skipped = outcomes.Count(each => each == "NotExecuted");
        if (skipped > 0 && !Tally.MaySkip)
            return (passed, outcomes.Length - passed, $"{outcome.Log}\nCI counts the {skipped} skipped tests as failed.");
        if (skipped > 0)
            tally.Skip(skipped, $"{skipped} tests of {name}");

        // A crashed test host reports no failure, and neither does a filter that matches nothing.
        bool broken = outcome.ExitCode != 0 || outcomes.Length == 0;
        return (passed, Math.Max(outcomes.Length - passed - skipped, broken ? 1 : 0), outcome.Log);
    }
}

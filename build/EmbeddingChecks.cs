using System.Globalization;
using System.Text.RegularExpressions;
using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Tally;

namespace HpcSplit.Build;

/// <summary>Uses what the build ships, from where a user would.</summary>
internal static class EmbeddingChecks
{
    private const string PowerShellVersion = "7.6.10";

    public static void Native(Tally tally)
    {
        if (!CInterface(tally, [CLibrary.Widest]))
            return;
        tally.Check("C example runs a file", () => new Command(Examples.BuildCRun(), At("examples/driven.toml")).Run());
        tally.Count("Python package", () => Suite(Examples.Python("native/tests/python")));
        tally.Count("Python package with xarray and matplotlib", () => Suite(PythonChecks.Tests("test_optional")));
        tally.Count("released Python module on this library", () => Suite(ReleasedPython()));
        tally.Check("Python example", () => Examples.Python("examples/embedding/python/oscillator.py").Run());
        DocSamples.Native(tally);
    }

    /// <summary>Each level takes minutes to compile, so `native` has only the widest.</summary>
    public static void Levels(Tally tally) => CInterface(tally, [.. CLibrary.Levels.Where(CLibrary.Runs)]);

    public static void Packages(Tally tally)
    {
        if (!tally.Check("packages", Products.Packages))
            return;
        Release.CheckPackages(tally);
        using var outside = new Outside();
        tally.Check("C# example", () => Examples.BuildCSharp(outside).Run());
        tally.Check("C# example runs a file", () => Command.Dotnet(Examples.BuildCSharpRun(outside), At("examples/driven.toml")).Run());
        tally.Check("installed tool runs an example and draws it", () =>
        {
            outside.Run("dotnet", "tool", "install", "HpcSplit.Cli", "--tool-path", outside.In("tool"));
            outside.Run(Executable(outside.In("tool/hpcsplit")), "run", outside.Copy("examples/quartic.toml"), "--out", "run");
            Expect(Directory.GetFiles(outside.In("run"), "*.png").Length > 0, "The run folder has no pictures.");
        });
        DocSamples.Commands(tally, outside, Executable(outside.In("tool/hpcsplit")));
        DocSamples.CSharp(tally, outside);
    }

    public static void PowerShell(Tally tally) => tally.Check("build.ps1", () =>
    {
        string shell = Executable($"artifacts/powershell/{PowerShellVersion}/pwsh"), folder = Path.Combine(Fresh("artifacts/test-results/powershell"), "a run");
        if (!File.Exists(shell))
            Command.Dotnet("tool", "install", "PowerShell", "--version", PowerShellVersion, "--tool-path", Path.GetDirectoryName(shell)!).Run();
        string summary = Script("run", At("examples/quartic.toml"), "--out", folder, "--json", "--no-plots").Run();
        Expect(summary.StartsWith('{') && File.Exists(Path.Combine(folder, "final.npy")), $"`run --json` printed:\n{summary}");
        Expect(Script("run", "missing.toml").Try().ExitCode == 2, "It lost the command's exit code.");
        Expect(Script("no-such-verb").Try().ExitCode == 2, "It accepted an unknown verb.");

        Command Script(params string[] words) => new(shell, ["-NoProfile", "-File", At("build.ps1"), .. words])
        {
            Environment = { ["POWERSHELL_TELEMETRY_OPTOUT"] = "1", ["POWERSHELL_UPDATECHECK"] = "Off" },
        };
    });

    private static bool CInterface(Tally tally, string[] levels)
    {
        if (!tally.Check("C library", () => CLibrary.Build(levels)))
            return false;
        if (!OperatingSystem.IsWindows() && tally.Check("C tests compile", () => CLibrary.CMake("native/tests", "artifacts/cmake/tests")))
        {
            foreach (string level in levels)
            {
                var tests = new Command(At("artifacts/cmake/tests/c_api_tests")) { Environment = { ["HPCSPLIT_LEVEL"] = level } };
                tally.Count($"C interface on {level}", () => Suite(tests));
            }
            tally.Count("C interface through the released header", () => Suite(new(At("artifacts/cmake/tests/released_header_tests"))));
        }
        tally.Check("C example", () => Expect(Examples.BuildC().Run().Length > 0, "It printed nothing."));
        tally.Check("C library picks the widest engine, or says why not", () => Selection(levels));
        return true;
    }

    private static Command ReleasedPython()
    {
        Command tests = Examples.Python("native/tests/python", "test_propagator.Physics");
        tests.Environment["PYTHONPATH"] = At("tests/Released/python");
        tests.Environment["HPCSPLIT_LIBRARY"] = CLibrary.Loader;
        return tests;
    }

    private static void Selection(string[] levels)
    {
        string widest = CLibrary.Widest, chosen = InstructionSet("");
        foreach (string level in levels)
            Expect(InstructionSet(level) == chosen == (level == widest), $"The default engine uses {chosen}, and {level} uses {InstructionSet(level)}.");
        Outcome refused = Example("none").Try();
        Expect(refused.ExitCode == 1 && refused.Error.Contains(widest, StringComparison.Ordinal), $"Without an engine:\n{refused.Log}");

        static Command Example(string level) => new(Executable("artifacts/examples/c/oscillator"))
        {
            // With no FFTW to be had, to show that none is needed.
            Environment = { ["HPCSPLIT_LEVEL"] = level, [FftwLibrary.PathVariable] = At("artifacts/no-fftw") },
        };
        static string InstructionSet(string level) => Example(level).Run().Trim().Split("stage, ")[^1];
    }

    /// <summary>A program that ends with the line 'N passed, N failed'.</summary>
    public static (int Passed, int Failed, string Log) Suite(Command command)
    {
        Outcome outcome = command.Try();
        Match counts = Regex.Match(outcome.Output, @"(\d+) passed, (\d+) failed\s*\z");
        Expect(counts.Success, $"{outcome.Log}\n`{command}` exited with {outcome.ExitCode}.");
        return (Number(1), Math.Max(Number(2), outcome.ExitCode == 0 ? 0 : 1), outcome.Log);

        int Number(int group) => int.Parse(counts.Groups[group].Value, CultureInfo.InvariantCulture);
    }
}

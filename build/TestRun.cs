using static HpcSplit.Build.Command;

namespace HpcSplit.Build;

/// <summary>The steps of CI.</summary>
internal static class TestRun
{
    /// <summary>A part of `unit`, so it runs only when it is named.</summary>
    private const string Quick = "quick";

    /// <summary>Its compilation takes minutes, so it too runs only when it is named.</summary>
    private const string Aot = "aot";

    private static readonly Step[] s_steps =
    [
        new(Quick, UnitTests.Quick, UsesMSBuild: false, Prerequisite.Fftw, Prerequisite.NumPy),
        new("unit", UnitTests.All, UsesMSBuild: false, Prerequisite.Fftw, Prerequisite.NumPy, Prerequisite.Mpi),
        new("kernels", UnitTests.Kernels, UsesMSBuild: false, Prerequisite.Fftw),
        new("lint", Format, UsesMSBuild: true, Prerequisite.ShellCheck),
        new("native", EmbeddingChecks.Native, UsesMSBuild: true, Prerequisite.CCompiler, Prerequisite.CMake, Prerequisite.Fftw, Prerequisite.NumPy),
        new("packages", EmbeddingChecks.Packages, UsesMSBuild: true),
        new("powershell", EmbeddingChecks.PowerShell, UsesMSBuild: true),
        new(Aot, NativeCommandChecks.Run, UsesMSBuild: true,
            Prerequisite.CCompiler, Prerequisite.CMake, Prerequisite.Fftw, Prerequisite.NumPy, Prerequisite.Mpi),
    ];

    public static IEnumerable<string> StepNames => s_steps.Select(step => step.Name);

    /// <summary>Runs the named steps, or all of them, and returns the exit code.</summary>
    public static int Execute(string[] names)
    {
        Step[] steps = [.. s_steps.Where(step => names.Length == 0 ? step.Name is not (Quick or Aot) : names.Contains(step.Name))];

        // Installing waits mostly for the network and the disk, so the compiler works meanwhile.
        Task installing = Task.Run(() => SystemPackages.Provide([.. steps.SelectMany(step => step.Needs).Distinct()]));

        bool lint = steps.Any(step => step.Name == "lint");
        var tally = new Tally();
        bool needsSolution = lint || steps.Any(step => !step.UsesMSBuild);

        // An analyzer's complaint fails the run, but must not hide what the tests have to say.
        bool built = !needsSolution || (lint && BuildSolution(tally, lint: true)) || BuildSolution(tally, lint: false);
        installing.Wait();
        bool needsCommand = needsSolution && steps.Any(step => step.Name != Quick);
        if (built && (!needsCommand || tally.Check("command", Products.Command)))
        {
            // Two lanes keep two cores busy. Steps that use MSBuild share obj/ folders, so they share a lane.
            Task.WaitAll(steps.GroupBy(step => step.UsesMSBuild).Select(lane => Task.Factory.StartNew(
                () => lane.ToList().ForEach(step => step.Run(tally)), TaskCreationOptions.LongRunning)));
        }
        Console.WriteLine(tally);
        return tally.Failed == 0 ? 0 : 1;
    }

    private static bool BuildSolution(Tally tally, bool lint)
    {
        // For every later build of this run too, since switching the analyzers on or off compiles everything again.
        Environment.SetEnvironmentVariable("Lint", lint ? "true" : "false");
        return tally.Check(lint ? "build with analyzers" : "build", () => Dotnet("build", "HpcSplit.sln", "--verbosity", "quiet").Run());
    }

    /// <summary>The third part of `dotnet format`, the analyzers, has already run in the build.</summary>
    private static void Format(Tally tally)
    {
        tally.Check("whitespace", () => Dotnet("format", "whitespace", "--folder", "--verify-no-changes", "--exclude", "artifacts", "**/obj/").Run());
        tally.Check("code style", () => Dotnet("format", "style", "HpcSplit.sln", "--no-restore", "--verify-no-changes").Run());
        tally.Check("shell scripts", () =>
        {
            SystemPackages.Require(Prerequisite.ShellCheck);
            IEnumerable<string> scripts = Checkout.Sources("bench").Concat(Checkout.Sources("native")).Where(path => Path.GetExtension(path) == ".sh");
            new Command("shellcheck", ["--severity=warning", "build.sh", ".ci/run", .. scripts]).Run();
        });
    }

    private sealed record Step(string Name, Action<Tally> Run, bool UsesMSBuild, params Prerequisite[] Needs);
}

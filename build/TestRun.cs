using System.Collections.Concurrent;
using static HpcSplit.Build.Command;
using static HpcSplit.Build.Prerequisite;

namespace HpcSplit.Build;

/// <summary>The steps of CI, and the order that keeps two cores busy with them.</summary>
internal static class TestRun
{
    private const string LintStep = "lint";

    private static readonly Step[] s_steps =
    [
        new(LintStep, Lint.Run, UsesMSBuild: false, ShellCheck, Actionlint) { Input = Input.Sources },
        new(LintStep, PythonChecks.Lint, UsesMSBuild: false) { Input = Input.Sources },
        new("quick", UnitTests.Quick, UsesMSBuild: false, Fftw, NumPy) { Input = Input.Solution, OnlyWhenNamed = true },
        .. UnitTests.Projects.Select(Unit),
        new("kernels", UnitTests.Kernels, UsesMSBuild: false, Fftw) { Input = Input.Solution },
        new("native", EmbeddingChecks.Native, UsesMSBuild: true, CCompiler, CMake, Fftw, NumPy),
        new("packages", EmbeddingChecks.Packages, UsesMSBuild: true),
        new("powershell", EmbeddingChecks.PowerShell, UsesMSBuild: true),
        new("levels", EmbeddingChecks.Levels, UsesMSBuild: true, CCompiler, CMake, Fftw) { OnlyWhenNamed = true },
        new("windows", Emulation.Windows, UsesMSBuild: true, Wine) { OnlyWhenNamed = true },
        new("arm", Emulation.Arm, UsesMSBuild: true, Qemu, ArmOpenSsl) { OnlyWhenNamed = true },
        new("examples", ExampleAgreement.Run, UsesMSBuild: true, CCompiler, CMake, NumPy) { OnlyWhenNamed = true },
        new("aot", NativeCommandChecks.Run, UsesMSBuild: true, CCompiler, CMake, Fftw, NumPy, Mpi) { OnlyWhenNamed = true },
        new("wheel", WheelChecks.Run, UsesMSBuild: true, CCompiler, CMake, NumPy, Wheel.Packer) { OnlyWhenNamed = true },
    ];

    public static IEnumerable<string> StepNames => s_steps.Select(step => step.Name).Distinct();

    /// <summary>Runs the named steps, or all of CI, and returns the exit code.</summary>
    public static int Execute(string[] names)
    {
        Step[] steps = [.. s_steps.Where(step => names.Length == 0 ? !step.OnlyWhenNamed : names.Contains(step.Name))];
        var tally = new Tally();
        bool lint = steps.Any(step => step.Name == LintStep);
        Input needed = steps.Select(step => step.Input).Append(lint ? Input.Solution : Input.Sources).Max();

        // Installing waits mostly for the network and the disk, so the compiler works meanwhile.
        Task<bool> installed = Start(() =>
        {
            SystemPackages.Provide([.. steps.SelectMany(step => step.Needs).Distinct()]);
            return true;
        });

        // An analyzer's complaint fails the run, but must not hide what the tests have to say.
        Task<bool> solution = Start(() =>
            needed < Input.Solution || (lint && BuildSolution(tally, lint: true)) || BuildSolution(tally, lint: false));
        Task<bool> command = Start(() =>
            solution.Result && (needed < Input.Command || (installed.Result && tally.Check("command", Products.Command))));

        void Perform(Step step)
        {
            installed.Wait();
            if (step.Input == Input.Sources || (step.Input == Input.Solution ? solution : command).Result)
                tally.Time(step.Name, () => step.Run(tally));
        }

        ConcurrentQueue<Step> others = new(steps.Where(step => !step.UsesMSBuild));
        bool PerformOthers()
        {
            while (others.TryDequeue(out Step? step))
                Perform(step);
            return true;
        }

        Task<bool> secondLane = Start(PerformOthers);
        if (command.Result)
            Array.ForEach(Array.FindAll(steps, step => step.UsesMSBuild), Perform);
        PerformOthers();
        secondLane.Wait();
        Console.WriteLine(tally.Times);
        Console.WriteLine(tally);
        return tally.Failed == 0 ? 0 : 1;
    }

    private static Step Unit(string project)
    {
        Prerequisite[] needs = project switch
        {
            UnitTests.MpiProject => [Fftw, Mpi],
            UnitTests.CliProject => [Fftw, NumPy, Chromium],
            _ => [Fftw, NumPy],
        };
        return new("unit", tally => UnitTests.All(tally, project), UsesMSBuild: false, needs)
        {
            Input = UnitTests.StartsCommand(project) ? Input.Command : Input.Solution,
        };
    }

    private static Task<bool> Start(Func<bool> work) => Task.Factory.StartNew(work, TaskCreationOptions.LongRunning);

    private static bool BuildSolution(Tally tally, bool lint)
    {
        // For every later build of this run too, since switching the analyzers on or off compiles everything again.
        Environment.SetEnvironmentVariable("Lint", lint ? "true" : "false");
        return tally.Check(lint ? "build with analyzers" : "build", () => Dotnet("build", "HpcSplit.sln", "--verbosity", "quiet").Run());
    }
}

using static HpcSplit.Build.Checkout;

namespace HpcSplit.Build;

/// <summary>
/// Runs some of the unit tests on another platform's own .NET runtime, under an emulator. The test assemblies are
/// those of the portable build, and the command that they start is published for that platform.
/// </summary>
internal sealed class Emulation(string name, string runtime, string emulator, Dictionary<string, string?> environment)
{
    /// <summary>These hold one back end against the other, and FFTW is not installed for the emulated platforms.</summary>
    private static readonly string[] s_withoutFftw = ["-Fftw", "-AmplifyingKineticFlows", "-TablesGiveWhatIsComputed"];

    private string Folder => At($"artifacts/emulation/{name}");

    private bool IsWindows => runtime.StartsWith("win", StringComparison.Ordinal);

    public static void Windows(Tally tally)
    {
        // Wine's folder has a link to the root of the disk, which tools that search the checkout would follow.
        DirectoryInfo prefix = Directory.CreateTempSubdirectory("hpcsplit-wine-");
        var wine = new Emulation("Windows", "win-x64", "wine", new()
        {
            ["WINEPREFIX"] = prefix.FullName,
            ["WINEDEBUG"] = "-all",

            // Wine takes the encoding of file names from the locale, and must not open windows.
            ["LC_ALL"] = "C.UTF-8",
            ["DISPLAY"] = null,
        });
        if (wine.Prepare(tally, Prerequisite.Wine))
        {
            wine.Run(tally, "HpcSplit.Tests", "Category=Kernel", "SinglePrecisionTests", "BatchTests", "-Tier=Full");
            wine.Run(tally, "HpcSplit.Runs.Tests", "HpcSplit.Runs.Tests", "-Tier=Full");
            wine.Run(tally, UnitTests.CliProject,
                "PathTests", "SignalTests", "RunCommandTests", "PictureTests", "FrameTests", "-Tier=Full");
        }
        prefix.Delete(recursive: true);
    }

    public static void Arm(Tally tally)
    {
        var qemu = new Emulation("Arm", "linux-arm64", "qemu-aarch64", new()
        {
            ["QEMU_LD_PREFIX"] = Prerequisite.ArmLibraries,
            ["LD_LIBRARY_PATH"] = Prerequisite.ArmOpenSslFolder,
            ["QEMU_CPU"] = "neoverse-n1",

            // QEMU does not notice code that is written through a second mapping of its page.
            ["DOTNET_EnableWriteXorExecute"] = "0",
        });
        if (!qemu.Prepare(tally, Prerequisite.Qemu, Prerequisite.ArmOpenSsl))
            return;
        qemu.Run(tally, "HpcSplit.Tests", "StepsAndMeasurementsMatchTheTextbook", "EveryKindOfAxisAgreesWithTheTextbook",
            "PhasesAndGainsAreRightToRounding", "TheNonlinearPhaseFollows", "TwoLevelsTurn", "SinglePrecisionTests.ThreadsGiveTheSameBits",
            "DrivenOscillatorsFollowTheirClassicalPaths", "-Tier=Full");
        qemu.Run(tally, "HpcSplit.Runs.Tests", "AnInterruptedRunResumesFromEitherCheckpoint", "AFinishedRunOpensExports");
        qemu.Run(tally, UnitTests.CliProject, "SpacesAccentsBackslashes", "ASignalWritesACheckpoint");
    }

    private bool Prepare(Tally tally, params Prerequisite[] prerequisites) => tally.Check($"command and test host for {name}", () =>
    {
        SystemPackages.Require(prerequisites);
        foreach (string project in (string[])["HpcSplit.Tests", "HpcSplit.Runs.Tests", UnitTests.CliProject])
            Command.Dotnet("build", $"tests/{project}", "--verbosity", "quiet").Run();
        Publish("build/TestHost", "host");
        Publish("src/HpcSplit.Cli", "command");
        if (IsWindows)
            Boot();
    });

    private void Publish(string project, string part) => Command.Dotnet(
        "publish", project, "--runtime", runtime, "--self-contained", "--output", Fresh($"{Folder}/{part}"), "--verbosity", "quiet").Run();

    /// <summary>A new Wine folder would offer to download a .NET and a browser of its own.</summary>
    private void Boot() =>
        new Command(emulator, "wineboot", "--init") { Environment = new(environment) { ["WINEDLLOVERRIDES"] = "mscoree,mshtml=" } }.Run();

    private string Program(string path) => Path.Combine(Folder, path) + (IsWindows ? ".exe" : "");

    /// <summary>The words choose the tests, as TestHost/Program.cs says.</summary>
    private void Run(Tally tally, string project, params string[] words) => tally.Count($"{project} on {name}", () =>
    {
        // A program under Wine starts others under Wine by itself.
        string command = Program("command/HpcSplit.Cli");
        var host = new Command(emulator, [Program("host/HpcSplit.TestHost"), UnitTests.Assembly(project), .. words, .. s_withoutFftw])
        {
            Environment = new(environment) { ["HPCSPLIT_EMULATED"] = IsWindows ? command : $"{emulator}\n{command}" },
        };
        (int passed, int failed, string log) = EmbeddingChecks.Suite(host);
        File.WriteAllText(Path.Combine(Folder, $"{project}.log"), log);
        return (passed, failed, string.Join('\n', log.Split('\n').Where(line => !line.StartsWith("ok ", StringComparison.Ordinal))));
    });
}

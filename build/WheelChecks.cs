using System.IO.Compression;
using static HpcSplit.Build.Checkout;
using static HpcSplit.Build.Tally;

namespace HpcSplit.Build;

/// <summary>Installs the wheel as a user would, with no network, and uses it with neither the checkout nor .NET in reach.</summary>
internal static class WheelChecks
{
    /// <summary>Set to 1, it makes the installation from git compile by itself, which takes minutes.</summary>
    private const string RecompileVariable = "HPCSPLIT_TEST_RECOMPILE";

    public static void Run(Tally tally)
    {
        string wheel = "";
        if (!tally.Check("wheel", () => wheel = Wheel.Build([CLibrary.Widest])))
            return;
        tally.Check("wheel credits what it bundles", () => Credits(wheel));
        using var outside = new Outside();
        outside.Copy("examples");
        outside.Copy("native/tests/python");

        var fromWheel = new VirtualEnvironment(outside, "from wheel");
        if (tally.Check("wheel installs", () => fromWheel.Pip(wheel).Run()))
        {
            tally.Check("installed command runs the quartic and draws it", fromWheel.RunsTheQuartic);
            tally.Count("installed package", () => fromWheel.Tests("test_verbs", "test_examples"));
            tally.Check("Python example on the installed package", () => fromWheel.Python("examples/embedding/python/oscillator.py").Run());
        }

        var fromGit = new VirtualEnvironment(outside, "from git");
        if (tally.Check("pip installs from a git URL", () => InstallFromGit(outside, fromGit)))
        {
            tally.Check("command from git runs the quartic and draws it", fromGit.RunsTheQuartic);
            tally.Count("package from git", () => fromGit.Tests("test_verbs"));
        }
    }

    private static void Credits(string wheel)
    {
        using ZipArchive archive = ZipFile.OpenRead(wheel);
        using var reader = new StreamReader(archive.Entries.Single(entry => entry.Name == Notices.FileName).Open());
        string notices = reader.ReadToEnd();
        foreach (string name in (string[])["ScottPlot", "Tomlyn", "HarfBuzz", "libpng", ".NET Foundation"])
            Expect(notices.Contains(name, StringComparison.Ordinal), $"The notices leave out {name}.");
    }

    /// <summary>The repository is a copy of the working tree, so that it has the changes that are not committed yet.</summary>
    private static void InstallFromGit(Outside outside, VirtualEnvironment environment)
    {
        string repository = outside.In("repository.git");
        new Command("git", "init", "--quiet", "--bare", repository).Run();
        string[] git = ["--git-dir", repository, "--work-tree", Root, "-c", "user.name=test", "-c", "user.email=test@example.org"];
        new Command("git", [.. git, "add", "--all"]).Run();
        new Command("git", [.. git, "commit", "--quiet", "--no-gpg-sign", "--message", "The working tree"]).Run();

        Command pip = environment.Pip("--no-build-isolation", $"git+{new Uri(repository).AbsoluteUri}");
        if (Environment.GetEnvironmentVariable(RecompileVariable) != "1")
            pip.Environment[Wheel.ContentsVariable] = Wheel.Contents;
        pip.Run();

        // Git's objects are read-only, and Windows would not delete them.
        foreach (string file in Directory.GetFiles(repository, "*", SearchOption.AllDirectories))
            File.SetAttributes(file, FileAttributes.Normal);
        Directory.Delete(repository, recursive: true);
    }

    /// <summary>It gets NumPy and setuptools from the system's packages.</summary>
    private sealed class VirtualEnvironment(Outside outside, string name)
    {
        private string Programs => outside.In(Path.Combine(name, OperatingSystem.IsWindows() ? "Scripts" : "bin"));

        public Command Pip(params string[] words)
        {
            SystemPackages.Require(Prerequisite.NumPy, Wheel.Packer);
            new Command(Prerequisite.Python!, "-m", "venv", "--system-site-packages", "--without-pip", outside.In(name)).Run();
            string[] install = ["-m", "pip", "install", "--no-index", "--no-cache-dir", .. words];
            return new(Executable(Path.Combine(Programs, "python")), install) { Folder = outside.Folder };
        }

        public Command Python(params string[] words) => Isolated("python", words);

        public (int Passed, int Failed, string Log) Tests(params string[] names) => EmbeddingChecks.Suite(Python(["python", .. names]));

        public void RunsTheQuartic()
        {
            string folder = outside.In($"quartic {name}");
            Isolated("hpcsplit", "run", "examples/quartic.toml", "--out", folder).Run();
            Expect(Directory.GetFiles(folder, "*.png").Length > 0, "The run folder has no pictures.");
            Expect(Isolated("hpcsplit", "run", "missing.toml").Try().ExitCode == 2, "It lost the command's exit code.");
            string version = Python("-m", "hpcsplit", "--version").Run();
            Expect(version.StartsWith(ProductVersion, StringComparison.Ordinal), $"`python -m hpcsplit --version` printed {version}");
        }

        private Command Isolated(string program, params string[] words) => new(Executable(Path.Combine(Programs, program)), words)
        {
            Folder = outside.Folder,
            Environment = { ["PATH"] = Programs, ["DOTNET_ROOT"] = null, ["PYTHONPATH"] = null, ["HPCSPLIT_LIBRARY"] = null },
        };
    }
}

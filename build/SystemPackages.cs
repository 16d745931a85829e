namespace HpcSplit.Build;

/// <summary>A prerequisite is missing and could not be installed.</summary>
internal sealed class MissingToolException(string message) : BuildException(message);

/// <summary>Installs prerequisites where that needs no password, and otherwise prints the command.</summary>
internal static class SystemPackages
{
    private static readonly Manager[] s_managers =
    [
        new("apt-get", ["install", "-y", "--no-install-recommends", "-o", "DPkg::Lock::Timeout=300"], needed => needed.Apt),
        new("dnf", ["install", "-y"], needed => needed.Dnf),
        new("pacman", ["-S", "--needed", "--noconfirm"], needed => needed.Pacman),
        new("brew", ["install"], needed => needed.Brew),
    ];

    public static bool MayInstall => Environment.GetEnvironmentVariable("HPCSPLIT_NO_INSTALL") is null or "" or "0";

    /// <summary>Tries to provide them all. What needs one that is still missing says so itself.</summary>
    public static void Provide(params Prerequisite[] prerequisites)
    {
        Prerequisite[] missing = Missing(prerequisites);
        if (missing.Length == 0)
            return;
        if (MayInstall && !OperatingSystem.IsWindows())
        {
            Parallel.Invoke(
                () => Install(OfSystem(missing)),
                () => Array.ForEach(OfConda(missing), needed => Conda.Install(needed.Name, needed.FromCondaForge!)));
        }
        if (Missing(missing) is { Length: > 0 } still)
            Console.Error.WriteLine(Advice(still));
    }

    /// <summary>Throws, with the command to run, unless they are all there.</summary>
    public static void Require(params Prerequisite[] prerequisites)
    {
        if (Missing(prerequisites) is { Length: > 0 } missing)
            throw new MissingToolException(Advice(missing));
    }

    private static Prerequisite[] Missing(Prerequisite[] prerequisites) => [.. prerequisites.Where(needed => !needed.IsPresent())];

    private static Prerequisite[] OfSystem(Prerequisite[] missing) => Array.FindAll(missing, needed => needed.FromCondaForge is null);

    private static Prerequisite[] OfConda(Prerequisite[] missing) => Array.FindAll(missing, needed => needed.FromCondaForge is not null);

    private static Manager? FindManager() => s_managers.FirstOrDefault(manager => new Command(manager.Program, "--version").Succeeds);

    private static string Names(Prerequisite[] missing) => string.Join(", ", missing.Select(needed => needed.Name));

    private static void Install(Prerequisite[] missing)
    {
        if (missing.Length == 0 || FindManager() is not { } manager)
            return;
        if (manager.NeedsSudo && !new Command("sudo", "-n", "true").Succeeds)
            return;
        Console.Error.WriteLine($"Installing {Names(missing)}: {string.Join(' ', manager.Install(missing))}");

        // Fresh images have no package lists.
        if (manager.Program == "apt-get")
            Run(["apt-get", "update"]);
        if (Run(manager.Install(missing)) is { ExitCode: not 0 } failure)
            Console.Error.WriteLine(failure.Log);

        Outcome Run(string[] words)
        {
            string[] unattended = ["DEBIAN_FRONTEND=noninteractive", .. words];
            return (manager.NeedsSudo ? new Command("sudo", ["-n", "env", .. unattended]) : new Command("env", unattended)).Try();
        }
    }

    private static string Advice(Prerequisite[] missing)
    {
        IEnumerable<string> commands = OperatingSystem.IsWindows()
            ? missing.Select(needed => needed.Windows).Distinct()
            : SystemAdvice(OfSystem(missing)).Concat(OfConda(missing).Select(needed => Conda.Advice(needed.Name, needed.FromCondaForge!)));
        return $"Missing: {Names(missing)}. Install with\n  {string.Join("\n  ", commands)}";
    }

    private static string[] SystemAdvice(Prerequisite[] missing) =>
        missing.Length == 0 ? []
        : FindManager() is { } manager ? [(manager.NeedsSudo ? "sudo " : "") + string.Join(' ', manager.Install(missing))]
        : [$"your system's equivalent of: {string.Join(' ', s_managers[0].Install(missing))}"];

    private sealed record Manager(string Program, string[] Arguments, Func<Prerequisite, string> Packages)
    {
        public bool NeedsSudo => Program != "brew" && !Environment.IsPrivilegedProcess;

        public string[] Install(Prerequisite[] missing) =>
            [Program, .. Arguments, .. missing.SelectMany(needed => Packages(needed).Split(' ')).Distinct()];
    }
}

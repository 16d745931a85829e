using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;

namespace HpcSplit.Cli.Tests;

/// <summary>The command in a process of its own, with real signals, limits and locales.</summary>
internal static partial class Child
{
    /// <summary>On an emulated platform, the words that start the command.</summary>
    private static readonly string[]? s_emulated = Environment.GetEnvironmentVariable("HPCSPLIT_EMULATED")?.Split('\n');

    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(s_emulated is null ? 2 : 10);

    /// <summary>A <paramref name="setUp"/>, such as `ulimit -f 100`, runs first in a POSIX shell.</summary>
    public static Process Start(string folder, string[] arguments, string? setUp = null)
    {
        string program = Environment.GetEnvironmentVariable("HPCSPLIT_PRECOMPILED") ?? typeof(App).Assembly.Location;
        string[] command = [.. s_emulated ?? [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", program], .. arguments];
        if (setUp is not null)
            command = ["/bin/sh", "-c", $"{setUp}; exec \"$@\"", "sh", .. command];
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = new UTF8Encoding(false, throwOnInvalidBytes: true),
            StandardErrorEncoding = Encoding.UTF8,

            // On Windows, a console of its own.
            CreateNoWindow = true,
        };

        // A child would inherit a deafness to Ctrl-C.
        if (OperatingSystem.IsWindows())
            _ = SetConsoleCtrlHandler(0, ignore: 0);
        return Process.Start(start)!;
    }

    /// <summary>Sends SIGTERM, or Ctrl-C on Windows, and waits for the end.</summary>
    public static void Stop(Process child)
    {
        if (OperatingSystem.IsWindows())
        {
            // Ctrl-C reaches all who share the sender's console, the sender too.
            _ = FreeConsole();
            bool isSent = AttachConsole(child.Id) != 0 && SetConsoleCtrlHandler(0, ignore: 1) != 0 && GenerateConsoleCtrlEvent(0, 0) != 0;
            Assert.True(isSent, Marshal.GetLastPInvokeErrorMessage());
            _ = FreeConsole();
        }
        else
        {
            Process.Start("/bin/sh", ["-c", $"kill -TERM {child.Id}"]).WaitForExit();
        }
        Assert.True(child.WaitForExit(Patience));
    }

    public static Outcome Run(string folder, string[] arguments, string? setUp = null)
    {
        using Process child = Start(folder, arguments, setUp);
        Task<string> error = child.StandardError.ReadToEndAsync();
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return new Outcome(child.ExitCode, output, error.Result);
    }

    [LibraryImport("kernel32")]
    private static partial int FreeConsole();

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int AttachConsole(int process);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int SetConsoleCtrlHandler(nint handler, int ignore);

    [LibraryImport("kernel32", SetLastError = true)]
    private static partial int GenerateConsoleCtrlEvent(int kind, int group);
}

/// <summary>A test that needs Linux's signals or limits.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}

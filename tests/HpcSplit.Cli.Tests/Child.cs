using System.Diagnostics;
using System.Text;

namespace HpcSplit.Cli.Tests;

/// <summary>The command in a process of its own, with real signals, limits and locales.</summary>
internal static class Child
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(120);

    /// <summary>A <paramref name="setUp"/>, such as `ulimit -f 100`, runs first in a POSIX shell.</summary>
    public static Process Start(string folder, string[] arguments, string? setUp = null)
    {
        string program = Environment.GetEnvironmentVariable("HPCSPLIT_PRECOMPILED") ?? typeof(App).Assembly.Location;
        string[] command = [Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet", program, .. arguments];
        if (setUp is not null)
            command = ["/bin/sh", "-c", $"{setUp}; exec \"$@\"", "sh", .. command];
        return Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = new UTF8Encoding(false, throwOnInvalidBytes: true),
        })!;
    }

    public static Outcome Run(string folder, string[] arguments, string? setUp = null)
    {
        using Process child = Start(folder, arguments, setUp);
        Task<string> error = child.StandardError.ReadToEndAsync();
        string output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return new Outcome(child.ExitCode, output, error.Result);
    }
}

/// <summary>A test that needs Linux's signals or limits.</summary>
[AttributeUsage(AttributeTargets.Method)]
internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
}

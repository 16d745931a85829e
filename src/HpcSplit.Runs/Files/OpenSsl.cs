using System.Runtime.InteropServices;

namespace HpcSplit.Runs;

/// <summary>On Linux, .NET takes SHA-256 from OpenSSL, and aborts the whole process if that is missing. So we look first.</summary>
internal static class OpenSsl
{
    // Those that the runtime tries.
    private static readonly string[] Versions = ["3", "1.1", "1.0.2", "1.0.0", "10"];

    /// <exception cref="IOException">The system has no OpenSSL.</exception>
    public static void Require(string purpose)
    {
        if (OperatingSystem.IsLinux())
            Require(purpose, Versions.Prepend(Environment.GetEnvironmentVariable("DOTNET_OPENSSL_VERSION_OVERRIDE")).OfType<string>());
    }

    internal static void Require(string purpose, IEnumerable<string> versions)
    {
        if (versions.Any(version => NativeLibrary.TryLoad($"libssl.so.{version}", out _)))
            return;
        throw new IOException($"OpenSSL is needed for {purpose}, but libssl was not found. Install the package libssl3 or openssl-libs.");
    }
}

namespace HpcSplit.Runs;

internal static class WriteFailure
{
    /// <summary>One sentence on why results could not be kept.</summary>
    public static string Describe(Exception failure, string folder) => IsDiskFull(failure)
        ? $"The disk that holds {folder} is full; free some space."
        : $"The results could not be kept in {folder}: {failure.Message.TrimEnd('.')}.";

    /// <summary>ERROR_DISK_FULL on Windows, and ENOSPC elsewhere.</summary>
    private static bool IsDiskFull(Exception failure) => failure.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070070) : 28);
}

namespace HpcSplit.Runs;

/// <summary>Windows does not rename, replace or delete a file that another program has open, even just to read it.</summary>
internal sealed class HeldFileException(string path, Exception? cause = null)
    : IOException($"'{path}' is open in another program, or is read-only", cause)
{
    /// <summary>ERROR_SHARING_VIOLATION, ERROR_LOCK_VIOLATION and ERROR_USER_MAPPED_FILE.</summary>
    private static readonly uint[] s_results = [0x80070020, 0x80070021, 0x800704C8];

    /// <summary>Replacing an open file is reported as a lack of rights.</summary>
    public static bool IsCause(Exception failure) => OperatingSystem.IsWindows()
        && (failure is UnauthorizedAccessException || (failure is IOException && s_results.Contains((uint)failure.HResult)));
}

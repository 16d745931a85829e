using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace HpcSplit.Runs;

/// <summary>
/// Syncs and renames, whose failures all throw. FileStream.Flush(true) ignores a failed fsync, and .NET cannot sync
/// a folder, so both go through the system's own call.
/// </summary>
internal static partial class Disk
{
    // The same on Linux and macOS, but for the last.
    private const int Interrupted = 4, Forbidden = 13, InvalidArgument = 22;
    private static readonly int NotSupported = OperatingSystem.IsLinux() ? 95 : 45;

    private const int ReadOnly = 0, FullSyncOnMac = 51;

    /// <summary>Waits of 1, 2, 4, … milliseconds up to this one outlast a virus scanner, or a script that reads a file.</summary>
    private const int LongestWait = 1024;

    /// <summary>Hears of each change that this thread is about to make, and its path. Tests throw from it.</summary>
    [field: ThreadStatic]
    public static Action<DiskChange, string>? Observer { get; set; }

    /// <summary>Waits until an open file is on the disk itself.</summary>
    public static void Sync(SafeFileHandle file, string path)
    {
        Observer?.Invoke(DiskChange.Sync, path);
        if (OperatingSystem.IsWindows())
        {
            RandomAccess.FlushToDisk(file);
            return;
        }

        // On macOS, fsync stops at the drive's cache. Not every file system there has the full kind.
        if (OperatingSystem.IsMacOS() && Control(file, FullSyncOnMac) == 0)
            return;
        while (FileSync(file) != 0)
        {
            int error = Marshal.GetLastPInvokeError();
            bool cannotSync = error == InvalidArgument || error == NotSupported;
            if (cannotSync)
                return;
            if (error != Interrupted)
                throw Failure(error, path);
        }
    }

    /// <summary>Waits until the names in a folder, if it exists, are on the disk itself. Windows has no call for that.</summary>
    public static void SyncFolder(string? path)
    {
        if (OperatingSystem.IsWindows() || !Directory.Exists(path))
            return;
        int descriptor = Open(path, ReadOnly);
        if (descriptor < 0)
        {
            // A folder may let us write into it, but not open it.
            int error = Marshal.GetLastPInvokeError();
            if (error == Forbidden)
                return;
            throw Failure(error, path);
        }
        using var folder = new SafeFileHandle(descriptor, ownsHandle: true);
        Sync(folder, path);
    }

    /// <summary>Gives a file another name, in the place of any file that has it.</summary>
    public static void Rename(string path, string newPath)
    {
        Observer?.Invoke(DiskChange.Rename, newPath);
        WhenFree(newPath, () => File.Move(path, newPath, overwrite: true));
    }

    /// <summary>Deletes a file, if it exists.</summary>
    public static void Delete(string path) => WhenFree(path, () => File.Delete(path));

    /// <summary>Changes a file, or throws <see cref="HeldFileException"/> if another program holds it for too long.</summary>
    public static void WhenFree(string path, Action change)
    {
        for (int wait = 1; ; wait *= 2)
        {
            try
            {
                change();
                return;
            }
            catch (Exception failure) when (HeldFileException.IsCause(failure))
            {
                if (wait > LongestWait)
                    throw new HeldFileException(path, failure);
                Thread.Sleep(wait);
            }
        }
    }

    /// <summary>Makes a change that a run can do without; false if another program holds the file.</summary>
    public static bool UnlessHeld(Action change)
    {
        try
        {
            change();
            return true;
        }
        catch (Exception failure) when (failure is HeldFileException || HeldFileException.IsCause(failure))
        {
            return false;
        }
    }

    private static IOException Failure(int error, string path) =>
        new($"{Marshal.GetPInvokeErrorMessage(error)} on syncing '{path}'", error);

    [LibraryImport("libc", EntryPoint = "fsync", SetLastError = true)]
    private static partial int FileSync(SafeFileHandle file);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int Control(SafeFileHandle file, int command);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}

internal enum DiskChange { Write, Sync, Rename }

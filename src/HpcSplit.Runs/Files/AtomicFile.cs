using System.Text;

namespace HpcSplit.Runs;

/// <summary>Files that appear whole or not at all, whenever the process dies or the disk fills.</summary>
internal static class AtomicFile
{
    /// <summary>Ends the name of a file that is still being written.</summary>
    public const string Partial = ".partial";

    public static void Write(string path, string text, bool toDisk = false) => Write(path, Encoding.UTF8.GetBytes(text), toDisk);

    /// <summary>With <paramref name="toDisk"/>, the file is whole after a loss of power too.</summary>
    public static void Write(string path, byte[] bytes, bool toDisk = false) => Write(path, partial =>
    {
        using var file = new OutputFile(partial);
        file.Write(bytes);
        if (toDisk)
            file.Sync();
    });

    /// <summary>Lets <paramref name="write"/> make the file under another name, and then moves it into place.</summary>
    public static void Write(string path, Action<string> write)
    {
        try
        {
            write(path + Partial);
            Disk.Rename(path + Partial, path);
        }
        catch (Exception failure)
        {
            Discard(path + Partial);
            if (OutputFile.IsTooLarge(failure))
                throw OutputFile.TooLarge(path);
            throw;
        }
    }

    /// <summary>Waits until a file, if it exists, is on the disk itself.</summary>
    public static void Sync(string path)
    {
        if (!File.Exists(path))
            return;
        using var file = new OutputFile(path, FileMode.Open, FileShare.ReadWrite);
        file.Sync();
    }

    /// <summary>Deletes what a failed write left, without hiding that failure behind another.</summary>
    public static void Discard(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The next write replaces it.
        }
    }
}

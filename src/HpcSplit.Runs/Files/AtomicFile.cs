using System.Text;

namespace HpcSplit.Runs;

/// <summary>Files that appear whole or not at all, whenever the process dies or the disk fills.</summary>
internal static class AtomicFile
{
    /// <summary>Ends the name of a file that is still being written.</summary>
    public const string Partial = ".partial";

    public static void Write(string path, string text, bool toDisk = false) => Write(path, Encoding.UTF8.GetBytes(text), toDisk);

    /// <summary>
    /// With <paramref name="toDisk"/>, the file is whole after a loss of power too. One that a reader keeps from being
    /// replaced is overwritten in a single write, which most readers allow.
    /// </summary>
    public static void Write(string path, byte[] bytes, bool toDisk = false)
    {
        try
        {
            Write(path, partial => Fill(partial, bytes, toDisk));
        }
        catch (HeldFileException)
        {
            Disk.WhenFree(path, () => Fill(path, bytes, toDisk));
        }
    }

    /// <summary>Makes these bytes the whole of a file. It is not emptied first, since somebody may be reading it.</summary>
    public static void Fill(string path, byte[] bytes, bool toDisk)
    {
        using var file = new OutputFile(path, FileMode.OpenOrCreate);
        file.Write(bytes);
        file.SetLength(bytes.Length);
        if (toDisk)
            file.Sync();
    }

    /// <summary>Lets <paramref name="write"/> make the file under another name, and then moves it into place.</summary>
    public static void Write(string path, Action<string> write) => Write(path, write, partial => Disk.Rename(partial, path));

    /// <summary>Leaves it to <paramref name="install"/> to give the file its name.</summary>
    public static void Write(string path, Action<string> write, Action<string> install)
    {
        try
        {
            write(path + Partial);
            install(path + Partial);
        }
        catch (Exception failure)
        {
            Discard(path + Partial);
            if (OutputFile.IsTooLarge(failure))
                throw OutputFile.TooLarge(path);
            throw;
        }
    }

    /// <summary>Waits until a file, if it exists, is on the disk itself, unless a reader lets nobody write to it.</summary>
    public static void Sync(string path)
    {
        if (!File.Exists(path))
            return;
        Disk.UnlessHeld(() =>
        {
            using var file = new OutputFile(path, FileMode.Open, FileShare.ReadWrite);
            file.Sync();
        });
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

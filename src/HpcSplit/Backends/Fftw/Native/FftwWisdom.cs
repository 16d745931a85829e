using System.Runtime.InteropServices;
using System.Text;

namespace HpcSplit.Backends;

/// <summary>
/// Keeps FFTW's measurements in a file: FFTW's own text, then a line with its checksum, since FFTW aborts the process
/// on some damaged entries. The cache only saves time, so no failure throws. Loading and saving need the planner's lock.
/// </summary>
internal static unsafe class FftwWisdom
{
    private const string Opening = "(fftw-", ChecksumLabel = "; checksum ";
    private const int MaxBytes = 16 << 20, Attempts = 50, MillisecondsBetweenAttempts = 10;

    public static void Load(FftwFunctions fftw, string path) =>
        Use(path, FileMode.Open, FileAccess.Read, FileShare.Read, (_, text) => Import(fftw, text));

    /// <summary>Adds what this process knows to what the file holds by now, under an exclusive lock on the file.</summary>
    public static void Save(FftwFunctions fftw, string path) =>
        Use(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, (file, text) =>
        {
            // A mistyped path must not cost the user some other file.
            if (!StartsLikeWisdom(text))
                return;

            // Nor may we replace whole wisdom that FFTW's own tools made for another build of it, perhaps in hours.
            if (!Import(fftw, text) && IsFromFftwsTools(text))
                return;
            string wisdom = Export(fftw), merged = wisdom + ChecksumLabel + Checksum(wisdom) + "\n";
            if (merged == text)
                return;
            file.Position = 0;
            file.Write(Encoding.Latin1.GetBytes(merged));
            file.SetLength(file.Position);
        });

    /// <summary>Why a file will be neither used nor written, and the remedy. Null if it serves.</summary>
    public static string? Doubt(string? path)
    {
        if (path is null || !FftwLibrary.IsAvailable)
            return null;
        if (Directory.Exists(path))
            return $"The wisdom file {path} is ignored, because it is a folder. Name a file in it.";
        FftwFunctions fftw = FftwLibrary.Functions;
        string? reason = null;
        using (FftwPlanner.Enter())
            Use(path, FileMode.Open, FileAccess.Read, FileShare.Read, (_, text) => reason = WhyIgnored(fftw, text));
        return reason is null ? null : $"The wisdom file {path} is ignored, because {reason}";
    }

    /// <summary>EWOULDBLOCK on Linux and on macOS, and Windows's sharing violation.</summary>
    public static bool IsHeldByAnother(IOException e) => e.HResult is 11 or 35 or unchecked((int)0x80070020);

    private static bool StartsLikeWisdom(string text) =>
        text.StartsWith(Opening, StringComparison.Ordinal) || Opening.StartsWith(text, StringComparison.Ordinal);

    /// <summary>Whole, but without our checksum.</summary>
    private static bool IsFromFftwsTools(string text) => text.ReplaceLineEndings("\n").TrimEnd().EndsWith("\n)", StringComparison.Ordinal);

    private static string? WhyIgnored(FftwFunctions fftw, string text)
    {
        if (!StartsLikeWisdom(text))
            return "it holds something else. Name a new file.";
        if (!IsFromFftwsTools(text) || Import(fftw, text))
            return null;

        // Starting FFTW's threads adds solvers, and wisdom is signed with the list of solvers.
        return fftw.PlanWithThreads is null
            ? "it was made with threads, or by another build of FFTW. "
                + "Make it again with this FFTW's `fftw-wisdom`, without -T, or name a new file."
            : "it was made without threads, or by another build of FFTW. "
                + "Make it again with `fftw-wisdom -T N`, for N threads, or name a new file.";
    }

    private static void Use(string path, FileMode mode, FileAccess access, FileShare share, Action<FileStream, string> use)
    {
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            try
            {
                if (mode == FileMode.OpenOrCreate)
                    Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? path);
                else if (new FileInfo(path) is not { Exists: true, Length: > 0 })
                    return;
                using var file = new FileStream(path, mode, access, share);
                if (file.Length > MaxBytes)
                    return;
                byte[] bytes = new byte[file.Length];
                file.ReadExactly(bytes);
                use(file, Encoding.Latin1.GetString(bytes));
                return;
            }
            catch (IOException e) when (IsHeldByAnother(e))
            {
                // Usually for about a millisecond.
                Thread.Sleep(MillisecondsBetweenAttempts);
            }
            catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException)
            {
                return;
            }
        }
    }

    /// <summary>Text without a checksum is cut short, which FFTW notices, or comes from FFTW's own tools.</summary>
    private static bool Import(FftwFunctions fftw, string text)
    {
        text = text.ReplaceLineEndings("\n");
        int end = text.LastIndexOf(ChecksumLabel, StringComparison.Ordinal);
        if (end >= 0 && text[(end + ChecksumLabel.Length)..].Trim() != Checksum(text[..end]))
            return false;
        fixed (byte* terminated = Encoding.Latin1.GetBytes(text + '\0'))
            return fftw.ImportWisdomFromString(terminated) != 0;
    }

    /// <summary>Through a callback, since the string that FFTW could return needs the free() of FFTW's own C runtime.</summary>
    private static string Export(FftwFunctions fftw)
    {
        using var text = new GCHandle<StringBuilder>(new());
        fftw.ExportWisdom(&Append, GCHandle<StringBuilder>.ToIntPtr(text));
        return text.Target.ToString();

        [UnmanagedCallersOnly]
        static void Append(byte character, nint text) => GCHandle<StringBuilder>.FromIntPtr(text).Target.Append((char)character);
    }

    /// <summary>FNV-1a. The framework's hashes would load OpenSSL.</summary>
    private static string Checksum(string text)
    {
        ulong hash = 0xcbf29ce484222325;
        foreach (char character in text)
            hash = (hash ^ character) * 0x100000001b3;
        return $"{hash:x16}";
    }
}

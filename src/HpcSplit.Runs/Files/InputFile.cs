namespace HpcSplit.Runs;

/// <summary>Opens the user's files, and says what they are when they are not what we read.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        var where = new Location(path);
        if (Directory.Exists(path))
            throw where.Error("This is a folder, not a file.");
        try
        {
            // Spreadsheets on Windows keep their files open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw where.Error("There is no such file.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw where.Error($"The file cannot be opened: {Wording.Printable(e.Message)}", e);
        }
    }

    /// <summary>What to tell somebody whose file starts like a well-known format that we do not read; otherwise null.</summary>
    public static string? ForeignFormat(ReadOnlySpan<byte> start) =>
        start.StartsWith("PK\u0003\u0004"u8) ? "This is a zip archive, such as .npz or .xlsx. Unpack it, or save the sheet as CSV."
        : start.StartsWith("MATLAB "u8) && start[7..].IndexOf("MAT-file"u8) is >= 0 and < 8 ? "This is a MATLAB .mat file. Save it with '-v7.3', or convert it with scipy.io.loadmat and numpy.save."
        : start is [0x89, (byte)'H', (byte)'D', (byte)'F', ..] ? "This is an HDF5 file."
        : start is [(byte)'C', (byte)'D', (byte)'F', 1 or 2 or 5, ..] ? "This is a classic netCDF file. Save it as netCDF-4."
        : start is [0xD0, 0xCF, 0x11, 0xE0, ..] ? "This is an Office document. Save it as CSV or plain text."
        : start is [0x1F, 0x8B, ..] ? "This file is compressed with gzip. Unpack it first."
        : start.StartsWith(@"{\rtf"u8) ? "This is rich text (RTF). Save it as plain text."
        : null;
}

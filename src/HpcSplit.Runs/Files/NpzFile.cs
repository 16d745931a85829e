using System.IO.Compression;

namespace HpcSplit.Runs;

/// <summary>A zip archive of .npy files, as numpy.savez and numpy.savez_compressed write it.</summary>
internal sealed class NpzFile(string path) : ArrayArchive(path)
{
    private const string Extension = ".npy";

    /// <summary>For zip's checksum, which .NET does not check as it reads.</summary>
    private static readonly uint[] CrcTable = [.. Enumerable.Range(0, 256).Select(CrcOfByte)];

    public override IReadOnlyList<Member> Members => field ??= Using(List);

    public static bool Is(Stream file)
    {
        Span<byte> start = stackalloc byte[4];
        file.Position = 0;
        file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return start is [(byte)'P', (byte)'K', 3, 4] or [(byte)'P', (byte)'K', 5, 6];
    }

    public override bool Has(string name) => Using(zip => EntryOf(zip, name) is not null);

    public override PackedArray Get(string name)
    {
        Location where = WhereIs(name);
        NpyHeader header = Using(zip => HeaderOf(EntryOf(zip, name)!, where));

        // Compressed bytes come only in order, so the first page brings all the others.
        PackedArray.Page[]? pages = null;
        return new PackedArray(name, where, header, offset =>
        {
            pages ??= Using(zip => Unpack(EntryOf(zip, name)!, header, where));
            return pages[offset / PackedArray.PageBytes];
        });
    }

    private static ZipArchiveEntry? EntryOf(ZipArchive zip, string name) => zip.GetEntry(name + Extension) ?? zip.GetEntry(name);

    private static NpyHeader HeaderOf(ZipArchiveEntry entry, Location where)
    {
        using Stream stream = entry.Open();
        byte[] start = new byte[Math.Min(entry.Length, NpyHeader.MaxOffset)];
        stream.ReadExactly(start);
        return NpyHeader.Read(new MemoryStream(start), where, entry.Length);
    }

    private static PackedArray.Page[] Unpack(ZipArchiveEntry entry, NpyHeader header, Location where)
    {
        using Stream stream = entry.Open();
        uint crc = uint.MaxValue;
        byte[] Next(long count)
        {
            byte[] bytes = new byte[count];
            stream.ReadExactly(bytes);
            crc = AddToCrc(crc, bytes);
            return bytes;
        }

        Next(header.DataOffset);
        List<PackedArray.Page> pages = [];
        long length = entry.Length - header.DataOffset;
        for (long start = 0; start < length; start += PackedArray.PageBytes)
            pages.Add(new(start, Next(Math.Min(PackedArray.PageBytes, length - start))));
        return ~crc == entry.Crc32 ? [.. pages] : throw where.Error("The array is damaged: its checksum is wrong.");
    }

    private static uint CrcOfByte(int value)
    {
        uint crc = (uint)value;
        for (int bit = 0; bit < 8; bit++)
            crc = (crc >> 1) ^ (crc % 2 == 1 ? 0xEDB88320 : 0);
        return crc;
    }

    private static uint AddToCrc(uint crc, byte[] bytes)
    {
        foreach (byte next in bytes)
            crc = CrcTable[(byte)(crc ^ next)] ^ (crc >> 8);
        return crc;
    }

    private List<Member> List(ZipArchive zip)
    {
        // Finder adds a hidden twin of each file to the archives that it makes.
        ZipArchiveEntry[] entries = [.. zip.Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal)
            && !entry.FullName.StartsWith("__MACOSX/", StringComparison.Ordinal))];
        if (entries.Length == 0)
            throw Where.Error("This zip archive holds no .npy arrays. If it is a spreadsheet, save the sheet as CSV.");
        List<Member> members = [];
        foreach (ZipArchiveEntry entry in entries)
        {
            string name = entry.FullName[..^Extension.Length];
            try
            {
                members.Add(new Member(name, HeaderOf(entry, WhereIs(name)).Shape));
            }
            catch (InputException) when (entries.Length > 1)
            {
                // People keep strings and pickled settings beside their arrays. Naming one gives the reason.
            }
        }
        return members;
    }

    private T Using<T>(Func<ZipArchive, T> read)
    {
        try
        {
            using var zip = new ZipArchive(Reopen());
            return read(zip);
        }
        catch (Exception e) when (e is InvalidDataException or IOException or NotSupportedException or ArgumentException)
        {
            throw Where.Error($"The zip archive is damaged or cut short: {Wording.Printable(e.Message)}", e);
        }
    }
}

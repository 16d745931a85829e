namespace HpcSplit.Runs;

/// <summary>
/// An array of an archive. Its bytes may be compressed, so they are unpacked a page at a time, when first needed, and then kept.
/// </summary>
/// <param name="name">Its name in the archive.</param>
/// <param name="where">What errors name.</param>
/// <param name="header">What the elements are.</param>
/// <param name="pageAt">Unpacks the page that holds a byte.</param>
internal sealed class PackedArray(string name, Location where, NpyHeader header, Func<long, PackedArray.Page> pageAt)
{
    /// <summary>The most bytes in a page.</summary>
    public const int PageBytes = 1 << 25;

    private readonly List<Page> _pages = [];

    public string Name => name;

    public Location Where => where;

    public NpyHeader Header => header;

    public NpyFile Open() => new(this);

    /// <summary>Copies bytes, counted from the first element. Any thread may call it.</summary>
    public void Read(long offset, Span<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            Page page = Reach(offset);
            int count = (int)Math.Min(bytes.Length, page.End - offset);
            page.Bytes.AsSpan((int)(offset - page.Start), count).CopyTo(bytes);
            bytes = bytes[count..];
            offset += count;
        }
    }

    private Page Reach(long offset)
    {
        lock (_pages)
        {
            if (_pages.Find(page => page.Start <= offset && offset < page.End) is not Page found)
                _pages.Add(found = pageAt(offset));
            return found;
        }
    }

    public sealed record Page(long Start, byte[] Bytes)
    {
        public long End => Start + Bytes.Length;
    }
}

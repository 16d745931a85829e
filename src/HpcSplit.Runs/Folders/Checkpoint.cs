using System.Buffers.Binary;
using System.Text;
using System.Text.Json.Nodes;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>
/// All that a run needs to continue, but for ψ. On disk it follows ψ in a .npy file, which NumPy therefore opens:
/// the array, this record as JSON, and a footer. docs/run-folder.md states the format.
/// </summary>
internal sealed record Checkpoint(RunSummary Summary, SeriesMark Series, uint StateChecksum, Baseline Baseline, int EdgesReached)
{
    /// <summary>Format 2 adds the bookmark and the companion. A checkpoint that has neither is still written as format 1.</summary>
    public const int Format = 2;

    /// <summary>Four 32-bit words (the lengths of the .npy header and of the JSON, the format, a CRC), then the magic.</summary>
    private const int FooterBytes = 24, CrcAt = 12;

    private const int LongestPart = 1 << 26;

    private static ReadOnlySpan<byte> Magic => "HPCSPLIT"u8;

    /// <summary>Where the integrator stands, unless its steps are fixed.</summary>
    public Bookmark? Bookmark { get; init; }

    /// <summary>The checksum of the integrator's second state, if it has one.</summary>
    public uint? CompanionChecksum { get; init; }

    /// <summary>What the audit remembers. The first version's checkpoints have nothing, and it reads past this.</summary>
    public IReadOnlyDictionary<string, double> Audit { get; init; } = new Dictionary<string, double>();

    /// <summary>Reads the record alone. Damage throws <see cref="InvalidDataException"/>.</summary>
    public static string ReadJson(string path)
    {
        using FileStream file = File.OpenRead(path);
        byte[] footer = Read(file, file.Length - FooterBytes, FooterBytes);
        if (!footer.AsSpan().EndsWith(Magic))
            throw new InvalidDataException("it is cut short, or its end is overwritten");
        uint Word(int at) => BinaryPrimitives.ReadUInt32LittleEndian(footer.AsSpan(at));
        byte[] header = Read(file, 0, Word(0)), json = Read(file, file.Length - FooterBytes - Word(4), Word(4));
        if (Word(CrcAt) != Checksum(header, json, footer))
            throw new InvalidDataException("the checksum of its record is wrong");
        if (Word(8) is 0 or > Format)
            throw new InputException($"{path} has format {Word(8)}, and this hpcsplit reads format {Format}. "
                + "Resume with the version that wrote it.");
        return Encoding.UTF8.GetString(json);
    }

    public static Checkpoint Parse(string json) => JsonText.Read(json, root => new Checkpoint(
        RunSummary.From(root.Required("summary")),
        new SeriesMark((long)root.Required("series_bytes"), (uint)root.Required("series_checksum")),
        (uint)root.Required("state_checksum"),
        new Baseline((double)root.Required("initial_norm"), (double)root.Required("initial_energy"),
            (double)root.Required("energy_scale"), (double)root.Required("lowest_norm")),
        (int)root.Required("edges_reached"))
    {
        Bookmark = root["bookmark"] is JsonNode bookmark ? BookmarkFrom(bookmark) : null,
        CompanionChecksum = (uint?)root["companion_checksum"],
        Audit = root["audit"]?.AsObject().ToDictionary(entry => entry.Key, entry => (double?)entry.Value ?? 0) ?? [],
    });

    /// <summary>Turns a finished .npy file of ψ into a checkpoint, and flushes it to disk.</summary>
    public void AppendTo(string path)
    {
        var record = new JsonObject
        {
            ["summary"] = Summary.ToJson(),
            ["series_bytes"] = Series.Bytes,
            ["series_checksum"] = Series.Checksum,
            ["state_checksum"] = StateChecksum,
            ["initial_norm"] = Baseline.Norm,
            ["initial_energy"] = Baseline.Energy,
            ["energy_scale"] = Baseline.EnergyScale,
            ["lowest_norm"] = Baseline.LowestNorm,
            ["edges_reached"] = EdgesReached,
            ["audit"] = new JsonObject(Audit.Select(entry => KeyValuePair.Create(entry.Key, (JsonNode?)entry.Value))),
        };
        if (Bookmark is not null)
            record["bookmark"] = ToJson(Bookmark);
        if (CompanionChecksum is uint companion)
            record["companion_checksum"] = companion;
        byte[] json = Encoding.UTF8.GetBytes(JsonText.Of(record));
        byte[] header = Npy.Header(Summary.Shape, complex: true), footer = new byte[FooterBytes];
        BinaryPrimitives.WriteInt32LittleEndian(footer, header.Length);
        BinaryPrimitives.WriteInt32LittleEndian(footer.AsSpan(4), json.Length);
        BinaryPrimitives.WriteInt32LittleEndian(footer.AsSpan(8), Bookmark is null ? 1 : Format);
        BinaryPrimitives.WriteUInt32LittleEndian(footer.AsSpan(CrcAt), Checksum(header, json, footer));
        Magic.CopyTo(footer.AsSpan(CrcAt + 4));
        using var file = new OutputFile(path, FileMode.Open);
        file.Seek(0, SeekOrigin.End);
        file.Write([.. json, .. footer]);
        file.Sync();
    }

    private static Bookmark BookmarkFrom(JsonNode json)
    {
        JsonNode numbers = json.Required("numbers");
        return new Bookmark(
            json.Required("method").GetValue<string>(),
            numbers.AsObject().ToDictionary(member => member.Key, member => (double)numbers.Required(member.Key)));
    }

    private static JsonObject ToJson(Bookmark bookmark)
    {
        var numbers = new JsonObject();
        foreach ((string name, double value) in bookmark.Numbers)
            numbers[name] = value;
        return new JsonObject { ["method"] = bookmark.Method, ["numbers"] = numbers };
    }

    private static uint Checksum(byte[] header, byte[] json, byte[] footer) =>
        Crc32C.Append(Crc32C.Append(Crc32C.Append(0, header), json), footer.AsSpan(0, CrcAt));

    private static byte[] Read(FileStream file, long position, long length)
    {
        if (position < 0 || length > LongestPart || position + length > file.Length)
            throw new InvalidDataException("it is shorter than a whole checkpoint");
        byte[] bytes = new byte[length];
        file.Position = position;
        file.ReadExactly(bytes);
        return bytes;
    }
}

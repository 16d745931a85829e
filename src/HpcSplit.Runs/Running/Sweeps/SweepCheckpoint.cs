using System.Text;
using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>All that a sweep needs to continue: its summary, and how much of each growing file belongs to finished members.</summary>
internal sealed record SweepCheckpoint(RunSummary Summary, SeriesMark Series, SeriesMark Table, SeriesMark States)
{
    /// <summary>Damage throws <see cref="InvalidDataException"/>.</summary>
    public static SweepCheckpoint Parse(string json) => JsonText.Read(json, root =>
    {
        if ((int)root.Required("format") > Checkpoint.Format)
            throw new InputException($"The checkpoint has format {root["format"]}. Resume with the version that wrote it.");
        JsonNode record = root.Required("record");
        if ((uint)root.Required("checksum") != Checksum(record))
            throw new InvalidDataException("the checksum of its record is wrong");
        SeriesMark Mark(string name) => new((long)record.Required($"{name}_bytes"), (uint)record.Required($"{name}_checksum"));
        return new SweepCheckpoint(RunSummary.From(record.Required("summary")), Mark("series"), Mark("sweep"), Mark("final"));
    });

    public void Save(string path)
    {
        var record = new JsonObject { ["summary"] = Summary.ToJson() };
        foreach ((string name, SeriesMark mark) in new[] { ("series", Series), ("sweep", Table), ("final", States) })
        {
            record[$"{name}_bytes"] = mark.Bytes;
            record[$"{name}_checksum"] = mark.Checksum;
        }
        var file = new JsonObject { ["format"] = Checkpoint.Format, ["checksum"] = Checksum(record), ["record"] = record };
        byte[] bytes = Encoding.UTF8.GetBytes(JsonText.Of(file));
        AtomicFile.Write(path, partial => AtomicFile.Fill(partial, bytes, toDisk: true), partial => RunFolder.Install(partial, path));
    }

    private static uint Checksum(JsonNode record) => Crc32C.Append(0, Encoding.UTF8.GetBytes(JsonText.Of(record)));
}

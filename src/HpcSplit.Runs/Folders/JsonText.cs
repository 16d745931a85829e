using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>Indented JSON that every parser reads: a number that is not finite becomes null.</summary>
internal static class JsonText
{
    public static string Of(JsonNode node)
    {
        using var bytes = new MemoryStream();
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
        using (var writer = new Utf8JsonWriter(bytes, options))
            Write(writer, node);
        return Encoding.UTF8.GetString(bytes.ToArray()) + "\n";
    }

    /// <summary>Adding a more derived type would choose the overload that needs reflection.</summary>
    public static JsonArray Array(IEnumerable<JsonNode> nodes) => [.. nodes];

    public static JsonArray Array(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    public static JsonArray Array(IEnumerable<string> values) => [.. values.Select(value => (JsonNode)value)];

    /// <summary>
    /// Interprets JSON that we wrote, through <see cref="JsonMembers"/>. Bad syntax, a missing key or a wrong type throws
    /// <see cref="InvalidDataException"/>.
    /// </summary>
    public static T Read<T>(string json, Func<JsonNode, T> interpret)
    {
        try
        {
            return interpret(JsonNode.Parse(json).Required());
        }
        catch (Exception exception) when (exception is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("it is not the record of a run", exception);
        }
    }

    private static void Write(Utf8JsonWriter writer, JsonNode? node)
    {
        switch (node)
        {
            case JsonObject members:
                writer.WriteStartObject();
                foreach ((string name, JsonNode? member) in members)
                {
                    writer.WritePropertyName(name);
                    Write(writer, member);
                }
                writer.WriteEndObject();
                break;
            case JsonArray items:
                writer.WriteStartArray();
                foreach (JsonNode? item in items)
                    Write(writer, item);
                writer.WriteEndArray();
                break;
            case null:
            case JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number):
                writer.WriteNullValue();
                break;
            default:
                node.WriteTo(writer);
                break;
        }
    }
}

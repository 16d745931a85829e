using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>
/// Reads what our own JSON must have. Null is checked for, and never caught as a NullReferenceException: that needs
/// SIGSEGV, which an MPI library may have taken over.
/// </summary>
internal static class JsonMembers
{
    /// <summary>A member that is neither missing nor null.</summary>
    public static JsonNode Required(this JsonNode json, string key) => json[key].Required();

    public static JsonNode Required(this JsonNode? json) => json ?? throw new FormatException("A value is missing.");

    /// <summary>The items of an array, none of them null.</summary>
    public static IEnumerable<JsonNode> Items(this JsonNode json) => json.AsArray().Select(item => item.Required());
}

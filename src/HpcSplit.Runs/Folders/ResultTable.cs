using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>Rows under named columns, as CSV and as JSON. Its text is the program's own names, which need no quoting.</summary>
internal sealed class ResultTable(params string[] columns)
{
    private readonly List<JsonNode?[]> _rows = [];

    public void Add(params JsonNode?[] row) => _rows.Add(row);

    public JsonArray ToJson() =>
        JsonText.Array(_rows.Select(row => new JsonObject(columns.Zip(row, (name, cell) => KeyValuePair.Create(name, cell?.DeepClone())))));

    /// <summary>Numbers have round-trip digits; a cell without a finite value is empty.</summary>
    public void WriteCsv(string path) =>
        AtomicFile.Write(path,
            string.Concat(_rows.Select(row => row.Select(Cell)).Prepend(columns).Select(cells => string.Join(',', cells) + "\n")));

    private static string Cell(JsonNode? cell) =>
        cell is null || (cell.AsValue().TryGetValue(out double number) && !double.IsFinite(number)) ? "" : cell.ToString();
}

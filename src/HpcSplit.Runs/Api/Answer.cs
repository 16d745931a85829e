using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>A result as other languages get it: JSON and named arrays.</summary>
internal sealed record Answer(JsonObject Json, IReadOnlyList<NamedArray> Arrays)
{
    public static Answer Of(JsonObject json) => new(WithRemarks(json, [], []), []);

    public static Answer Of(Result result)
    {
        Grid grid = result.Grid;
        List<NamedArray> arrays = [.. result.Arrays];
        List<Finding> warnings = [.. result.Warnings];

        // A folder is for results that are larger than memory, and the rest of them must not be lost for that.
        if (result is RunResult { Folder: string folder } && arrays.Find(IsTooLarge) is NamedArray large)
        {
            arrays.Remove(large);
            warnings.Add(new Finding(Remarks.OfFolder, $"The array {large.Name} would not fit in memory. Read its files in {folder}."));
        }
        foreach ((int index, Axis axis) in grid.Axes.Index())
            arrays.Add(new NamedArray($"axis/{grid.AxisName(index)}", [.. Enumerable.Range(0, axis.Points).Select(axis.Position)]));
        JsonObject json = WithRemarks(result.Summary, warnings, result.Notes);
        json["layout"] = Layout(result.Problem);
        return new(json, arrays);
    }

    /// <summary>A number by its dotted key, with places in lists from 1.</summary>
    public double Number(string key) => Find(key) switch
    {
        null => double.NaN,
        JsonValue value when value.TryGetValue(out double number) => number,
        JsonValue value when value.TryGetValue(out bool flag) => flag ? 1 : 0,

        // Whole numbers come in several types, which only their text has in common.
        JsonValue value when value.GetValueKind() == JsonValueKind.Number =>
            double.Parse(value.ToJsonString(), CultureInfo.InvariantCulture),
        _ => throw new InputException($"{Wording.Quote(key)} is not a number."),
    };

    /// <summary>A text by its dotted key. It is empty for null.</summary>
    public string Text(string key) => Find(key) switch
    {
        null => "",
        JsonValue value when value.TryGetValue(out string? text) => text,
        _ => throw new InputException($"{Wording.Quote(key)} is not a text."),
    };

    private static bool IsTooLarge(NamedArray array) =>
        array.IsComplex && !MemoryLimit.Fits(2.0 * MemoryLimit.BytesPerValue * Npy.Length(array.Shape));

    private static JsonObject WithRemarks(JsonObject json, IReadOnlyList<Finding> warnings, IReadOnlyList<string> notes)
    {
        Result.AddWarnings(json, warnings);
        json["notes"] = JsonText.Array(notes);
        return json;
    }

    private static JsonObject Layout(Problem problem) => new()
    {
        ["axes"] = JsonText.Array(problem.Grid.Axes.Select((axis, index) => new JsonObject
        {
            ["name"] = problem.Grid.AxisName(index),
            ["points"] = axis.Points,
            ["min"] = axis.Min,
            ["max"] = axis.Max,
            ["boundary"] = GridReader.NameOf(axis.Boundary),
        })),
        ["levels"] = problem.Levels,
        ["units"] = problem.Units?.Name,
        ["hbar"] = problem.Hamiltonian.Hbar,
        ["observables"] = JsonText.Array(problem.Observables.Select(observable => observable.Name)),
        ["notices"] = JsonText.Array(problem.Notices),
        ["swept"] = JsonText.Array(problem.Sweep?.Keys ?? []),
    };

    private JsonNode? Find(string key) => key.Split('.').Aggregate<string, JsonNode?>(Json, (node, name) => node switch
    {
        JsonObject members when members.TryGetPropertyValue(name, out JsonNode? member) => member,
        JsonArray items when int.TryParse(name, out int place) && place >= 1 && place <= items.Count => items[place - 1],
        _ => throw new InputException($"The result has no {Wording.Quote(key)}."),
    });
}

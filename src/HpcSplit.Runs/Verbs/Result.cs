using System.Text.Json.Nodes;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>What all work on a problem gives. Its arrays are the caller's own.</summary>
public abstract class Result
{
    private protected Result(Problem problem, Remarks remarks)
    {
        Problem = problem;
        Warnings = remarks.Warnings;
        Notes = remarks.Notes;
    }

    /// <summary>The problem's grid. A state has its points in C order, one level after the other.</summary>
    public Grid Grid => Problem.Grid;

    /// <summary>The number of levels in a state.</summary>
    public int Levels => Problem.Levels;

    /// <summary>The reasons not to trust the result, each with its cause.</summary>
    public IReadOnlyList<Finding> Warnings { get; }

    /// <summary>Remarks on how the problem was read, and on the choice of a method.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>What the command prints with --json. A number that is not finite is null.</summary>
    public JsonObject Summary => field ??= JsonNode.Parse(JsonText.Of(Summarise()))!.AsObject();

    internal Problem Problem { get; }

    /// <summary>Why the work has not got to its end; otherwise null.</summary>
    internal virtual string? Failure => null;

    internal virtual bool WasInterrupted => false;

    /// <summary>The arrays by the names that they have in C.</summary>
    internal virtual IEnumerable<NamedArray> Arrays => [];

    private protected abstract JsonObject Summarise();

    private protected void AddWarnings(JsonObject json) => AddWarnings(json, Warnings);

    internal static void AddWarnings(JsonObject json, IReadOnlyList<Finding> warnings)
    {
        json["warnings"] = JsonText.Array(warnings.Select(finding => finding.Message));
        json["causes"] = JsonText.Array(warnings.Select(finding => finding.Cause));
    }
}

/// <summary>An array in pieces that follow each other, such as the snapshots of a run. Each is of doubles or of complex numbers.</summary>
internal sealed record NamedArray(string Name, long[] Shape, bool IsComplex, IEnumerable<Array> Pieces)
{
    public NamedArray(string name, double[] values) : this(name, [values.Length], false, [values]) { }
}

using System.Collections.ObjectModel;
using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using Table = System.Collections.Generic.IReadOnlyDictionary<string, double[]>;

namespace HpcSplit.Runs;

/// <summary>A run's results, from memory or from a run folder.</summary>
/// <remarks>A table has its columns by name, in order, and is empty if the run has none.</remarks>
public sealed class RunResult : Result
{
    private static readonly Table None = ReadOnlyDictionary<string, double[]>.Empty;

    private readonly RunSummary _summary;

    internal RunResult(Problem problem, Remarks remarks, RunSummary summary) : base(problem, remarks)
    {
        _summary = summary;

        // The summary knows the causes, and has the warnings from before a checkpoint too.
        remarks.Warnings.RemoveAll(finding => summary.Warnings.Contains(finding.Message));
        remarks.Warnings.InsertRange(0, summary.Causes.Zip(summary.Warnings, (cause, message) => new Finding(cause, message)));
    }

    /// <summary>"done", or for a run that has not got to its end "diverged", "interrupted", "failed" or "running".</summary>
    public string Status => _summary.Status;

    /// <summary>The run folder, or null for a run in memory.</summary>
    public string? Folder { get; internal init; }

    /// <summary>The table of series.csv: t, norm, energy, the observables and so on. A sweep has a column "member" first.</summary>
    public Table Series { get; internal init; } = None;

    /// <summary>The final state.</summary>
    /// <exception cref="InvalidOperationException">The run is a sweep, or has not got to its end.</exception>
    public Complex[] Final => Problem.Sweep is not null
        ? throw new InvalidOperationException($"A sweep has a final state for each member, in {nameof(Finals)}.")
        : Finals.Count == 1 ? Finals[0] : throw new InvalidOperationException($"There is no final state. {Failure}");

    /// <summary>The final state of each member of a sweep, which is NaN if it has diverged; otherwise <see cref="Final"/> alone.</summary>
    public IReadOnlyList<Complex[]> Finals { get; internal init; } = [];

    /// <summary>The states that output.snapshots asks for. Those of a folder are read each time that they are asked for.</summary>
    public IReadOnlyList<Complex[]> Snapshots { get; internal init; } = [];

    /// <summary>The time of each snapshot.</summary>
    public IReadOnlyList<double> SnapshotTimes { get; internal init; } = [];

    /// <summary>The table of spectrum.csv: energy and intensity.</summary>
    public Table Spectrum { get; internal init; } = None;

    /// <summary>The table of sweep.csv: each member's values, and the last row of its series.</summary>
    public Table Sweep { get; internal init; } = None;

    /// <summary>The table of ensemble.csv: means and standard errors over the seeds of a sweep.</summary>
    public Table Ensemble { get; internal init; } = None;

    internal override string? Failure => Status == RunStatus.Done ? null : _summary.Message ?? "The run has not ended.";

    internal override bool WasInterrupted => Status == RunStatus.Interrupted;

    internal override IEnumerable<NamedArray> Arrays
    {
        get
        {
            static IEnumerable<NamedArray> Columns(string name, Table table) =>
                table.Select(column => new NamedArray($"{name}/{column.Key}", column.Value));
            List<NamedArray> arrays =
            [
                .. Columns("series", Series), .. Columns("spectrum", Spectrum),
                .. Columns("sweep", Sweep), .. Columns("ensemble", Ensemble),
            ];
            long[] shape = Problem.StateShape;
            if (Finals.Count > 0)
                arrays.Add(new NamedArray("final", Problem.Sweep is null ? shape : [Finals.Count, .. shape], true, Finals));
            if (Snapshots.Count > 0)
            {
                arrays.Add(new NamedArray("snapshots", [Snapshots.Count, .. shape], true, Snapshots));
                arrays.Add(new NamedArray("snapshot_times", [.. SnapshotTimes]));
            }
            foreach ((int index, string key) in (Problem.Sweep?.Keys ?? []).Index())
                arrays.Add(new NamedArray($"swept/{key}", [.. Problem.Sweep!.ValuesOf(index)]));
            return arrays;
        }
    }

    /// <summary>Reads a run folder of this or any earlier version.</summary>
    /// <remarks>The run may have ended, stopped, or still be going: see <see cref="Status"/>.</remarks>
    /// <exception cref="InputException">It is not a run folder, or it is damaged.</exception>
    public static RunResult Read(string folder)
    {
        ArgumentException.ThrowIfNullOrEmpty(folder);
        using var culture = new InvariantCulture();
        return FolderResults.Of(StoredRun.Open(Path.GetFullPath(folder)), new Remarks(new SimulationOptions()));
    }

    /// <summary>Turns rows that follow each other into a table.</summary>
    internal static Table ByColumn(IReadOnlyList<string> columns, ReadOnlySpan<double> rows)
    {
        var table = new OrderedDictionary<string, double[]>();
        foreach ((int index, string name) in columns.Index())
        {
            double[] values = new double[rows.Length / columns.Count];
            for (int row = 0; row < values.Length; row++)
                values[row] = rows[row * columns.Count + index];
            table[name] = values;
        }
        return table;
    }

    private protected override JsonObject Summarise()
    {
        JsonObject json = _summary.ToJson();
        if (Folder is null)
            json.Remove("problem");
        else
            json["folder"] = Folder;
        return json;
    }
}

using System.Text.Json.Nodes;

namespace HpcSplit.Runs;

/// <summary>
/// The episodes that a run has finished, as its summary lists them. While an episode runs, the summary's steps and errors
/// are its own; at the end they become those of the whole. A checkpoint holds the summary, and so needs nothing else.
/// </summary>
internal sealed class SequenceLog(RunSummary summary)
{
    public const string Key = "sequence";

    private const string ErrorEstimate = "error_estimate", Tolerance = "tolerance", Choice = "choice";

    public int Count => Finished?.Count ?? 0;

    /// <summary>The snapshots of the finished episodes.</summary>
    public long Snapshots => (long?)Last?["snapshots"] ?? 0;

    public long Steps => (long)Sum("steps");

    public double Absorbed => (double?)Last?[SeriesRow.Absorbed] ?? 0;

    /// <summary>The end of the finished episodes' rows.</summary>
    public SeriesMark Series => Last is null ? default : new((long)Last.Required("series_bytes"), (uint)Last.Required("series_checksum"));

    private JsonArray? Finished => summary.Extras[Key] as JsonArray;

    private JsonNode? Last => Finished is [.., var last] ? last : null;

    /// <summary>Makes the summary that of an episode that is about to start.</summary>
    public void Open(Episode episode)
    {
        NewRun.Expect(summary, episode.Problem);
        summary.MaxNormError = 0;
        summary.MaxEnergyError = 0;
        summary.Extras.Remove(ErrorEstimate);
        summary.Extras.Remove(Tolerance);
        summary.Extras.Remove(Choice);
    }

    public void Close(Episode episode, long snapshots, SeriesMark series)
    {
        if (episode.Entry == 0)
            return;
        var record = new JsonObject
        {
            ["entry"] = episode.Entry,
            ["start"] = episode.Start,
            ["end"] = episode.End,
            ["scheme"] = episode.IsStill ? null : summary.Scheme,
            ["steps"] = (double)summary.Steps,
            ["stages"] = summary.Stages,
            ["fft_pairs"] = summary.FftPairs,
            ["max_norm_error"] = summary.MaxNormError,
            ["max_energy_error"] = summary.MaxEnergyError,
            ["conserves_norm"] = summary.ConservesNorm,
            ["conserves_energy"] = summary.ConservesEnergy,
            ["snapshots"] = snapshots,
            ["series_bytes"] = series.Bytes,
            ["series_checksum"] = series.Checksum,
        };
        foreach (string key in (string[])[SeriesRow.Absorbed, ErrorEstimate, Tolerance, Choice])
        {
            if (summary.Extras[key] is JsonNode value)
                record[key] = value.DeepClone();
        }
        if (Finished is null)
            summary.Extras[Key] = new JsonArray();
        Finished!.Add((JsonNode)record);
    }

    /// <summary>Makes the summary that of the whole sequence, all of whose episodes are closed.</summary>
    public void Total()
    {
        if (Finished is not JsonArray finished)
            return;
        JsonNode[] all = [.. finished.Items()];
        JsonNode[] moving = Array.FindAll(all, record => record["scheme"] is not null);
        summary.Scheme = moving.Length == 0 ? "none" : string.Join(", ", moving.Select(record => (string)record["scheme"]!).Distinct());
        summary.Stages = moving.Select(record => (int)record.Required("stages")).Distinct().ToArray() is [int stages] ? stages : 0;
        summary.Steps = Steps;
        summary.StepsDone = Steps;
        summary.Step = Steps == 0
            ? 0 : all.Sum(record => Math.Abs((double)record.Required("end") - (double)record.Required("start"))) / Steps;
        summary.FftPairs = Sum("fft_pairs");
        summary.MaxNormError = all.Max(record => (double)record.Required("max_norm_error"));
        summary.MaxEnergyError = all.Max(record => (double)record.Required("max_energy_error"));
        summary.ConservesNorm = all.All(record => (bool)record.Required("conserves_norm"));
        summary.ConservesEnergy = all.All(record => (bool)record.Required("conserves_energy"));

        if (moving.Length > 1)
            summary.Extras.Remove(Choice);

        // An entry with fixed steps has an error that nobody knows.
        foreach (string key in (string[])[Tolerance, ErrorEstimate])
        {
            summary.Extras.Remove(key);
            if (moving.Length > 0 && moving.All(record => record[key] is not null))
                summary.Extras[key] = Sum(key);
        }
    }

    private double Sum(string key) => Finished?.Sum(record => (double?)record![key] ?? 0) ?? 0;
}

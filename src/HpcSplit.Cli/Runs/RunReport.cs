using System.Text.Json.Nodes;
using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>The short account of a run.</summary>
internal static class RunReport
{
    private const int MostListed = 6;

    public static int ExitCodeOf(RunSummary summary) => summary.Status switch
    {
        RunStatus.Done => ExitCode.Done,
        RunStatus.Interrupted => ExitCode.Interrupted,
        _ => ExitCode.Diverged,
    };

    public static string Text(StoredRun run) => TextColumns.Align([.. Lines(run), ["folder", Wording.Printable(run.Folder.Path)]]);

    /// <summary>Names and values.</summary>
    public static List<string[]> Lines(StoredRun run)
    {
        RunSummary s = run.Summary;
        bool isSweep = run.Problem.Sweep is not null;
        string ranks = s.Ranks > 1 ? $"{s.Ranks} ranks of " : "";
        List<string[]> lines =
        [
            [s.Status, $"t = {s.Start:G10} to {s.Time:G10} in {s.Seconds:0.###} s"],
            ["scheme", $"{Method(s)}, {s.FftPairs} FFT pairs" + (s.OverheadFftPairs > 0 ? $", {s.TotalFftPairs} in all" : "")],
            ["engine", $"{string.Join('×', s.Shape)} values, {s.Backend} back end, {s.InstructionSet}, "
                + $"{ranks}{s.Threads} thread{(s.Threads == 1 ? "" : "s")}"],
            ["norm", $"{s.Norm:G10}" + (s.ConservesNorm ? $", largest error {s.MaxNormError:0.0e0}" : "")],
            ["energy", $"{s.Energy:G10}"
                + (s.ConservesEnergy ? $", largest error {s.MaxEnergyError:0.0e0}" : ", not conserved in this problem")],
        ];
        if (isSweep)
        {
            // The norm and the energy are each member's own.
            lines.RemoveRange(3, 2);
            lines[0][1] = $"{s.Count(SweepSummary.Done)} of {s.Count(SweepSummary.Members)} members in {s.Seconds:0.###} s";
            lines.Add(
                ["members", $"{s.Count(SweepSummary.Diverged)} diverged, {s.Count(SweepSummary.Warned)} with warnings; see sweep.csv"]);
        }
        if (run.Problem.HasSequence || isSweep)
            lines[1][1] = $"{s.Scheme}, {s.Steps} steps, {s.FftPairs} FFT pairs";
        foreach ((string key, JsonNode? value) in s.Extras.Where(extra => !isSweep && extra.Key != SequenceLog.Key))
        {
            // The choice of method was told when it was made.
            if (key == "choice")
                continue;
            if (value is not JsonObject members)
                lines.Add([key.Replace('_', ' '), Numbers(value)]);
            else
                lines.AddRange(members.Select(member => (string[])[member.Key, Numbers(member.Value)]));
        }
        return lines;
    }

    /// <summary>The scheme with its steps, or a method that has none.</summary>
    private static string Method(RunSummary s) => s.Stages == 0
        ? s.Scheme
        : $"{s.Scheme}, {s.Steps} steps of {s.Step:G6}" + (s.Extras.ContainsKey("tolerance") ? " on average" : "");

    private static string Numbers(JsonNode? node) => node switch
    {
        JsonArray items => string.Join(", ", items.Take(MostListed).Select(Numbers)) + (items.Count > MostListed ? ", …" : ""),
        JsonValue value when value.TryGetValue(out double number) => $"{number:g10}",
        _ => node?.ToString() ?? "not finite",
    };
}

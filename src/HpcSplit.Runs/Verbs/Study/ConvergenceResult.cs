using System.Text.Json.Nodes;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>A study of a problem: the errors of schemes against step, FFT pairs and seconds.</summary>
public sealed class ConvergenceResult : Result
{
    internal ConvergenceResult(Problem problem, Remarks remarks, Scheme[] schemes, StudyResult study) : base(problem, remarks)
    {
        Schemes = schemes;
        Study = study;
    }

    /// <summary>The schemes as they were run: swapped or processed, if the problem asks for that.</summary>
    public IReadOnlyList<Scheme> Schemes { get; }

    /// <summary>The runs, their reference and the observed orders.</summary>
    public StudyResult Study { get; }

    internal ResultTable Table()
    {
        var table = new ResultTable("scheme", "steps", "step", "status", "fft_pairs", "seconds",
            "max_energy_error", "max_norm_error", "state_error", "energy_order", "state_order", "diverged_at");
        foreach (StudyRun run in Study.Runs)
        {
            table.Add(run.Scheme.Name, run.Steps, run.Step, run.DivergedAt is null ? "completed" : "diverged", run.FftPairs, run.Seconds,
                run.MaxEnergyError, run.MaxNormError, run.StateError, run.EnergyOrder, run.StateOrder, run.DivergedAt);
        }
        return table;
    }

    private protected override JsonObject Summarise() => new()
    {
        ["reference"] = Study.Reference,
        ["reference_error"] = Study.ReferenceError,
        ["observed_orders"] =
            new JsonObject(Schemes.Select(scheme => KeyValuePair.Create(scheme.Name, (JsonNode?)Study.ObservedOrder(scheme)))),
        ["runs"] = Table().ToJson(),
    };
}

using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using HpcSplit.Runs;
using static System.FormattableString;

namespace HpcSplit.Cli;

/// <summary>The result of the check command, as text and as JSON.</summary>
internal sealed class CheckReport(Problem problem, ErrorCheck check, double accuracy)
{
    private (string Name, SourceError Error)[] Sources => [(Causes.Step, check.Step), (Causes.Grid, check.Grid), (Causes.Box, check.Box)];

    public string Text()
    {
        IReadOnlyList<string> Row(string name, string value, Func<SourceError, double> error) =>
            [name, value, .. Sources.Select(source => Size(error(source.Error)))];
        List<string> lines =
        [
            TextColumns.Align(
            [
                ["at the end", "value", .. Sources.Select(source => $"{source.Name} error")],
                Row("state (relative)", "", error => error.State),
                .. Quantities().Select(quantity => Row(quantity.Name, Invariant($"{quantity.Value:G10}"), quantity.Error)),
            ]),
            "",
        ];
        foreach ((string name, SourceError error) in Sources.Where(source => source.Error.Doubt is not null))
            lines.Add($"The {name} error: {error.Doubt}");
        lines.Add(Advice());
        return string.Join(Environment.NewLine, lines);
    }

    public JsonObject Json()
    {
        var json = new JsonObject();
        foreach ((string name, SourceError error) in Sources)
            json[$"{name}_error"] = error.State;
        var observables = new JsonObject();
        foreach (Quantity quantity in Quantities())
        {
            var entry = new JsonObject { ["value"] = quantity.Value };
            foreach ((string name, SourceError error) in Sources)
                entry[$"{name}_error"] = quantity.Error(error);
            observables[quantity.Name] = entry;
        }
        json["observables"] = observables;
        var doubts = new JsonObject();
        foreach ((string name, SourceError error) in Sources.Where(source => source.Error.Doubt is not null))
            doubts[name] = error.Doubt;
        json["doubts"] = doubts;
        json["accuracy"] = accuracy;
        json["settings"] = JsonText.Array(Settings());
        json["within_reach"] = IsWithinReach;
        json["total_fft_pairs"] = check.FftPairs;
        json["warnings"] = JsonText.Array(check.Findings.Select(finding => finding.Message));
        json["causes"] = JsonText.Array(check.Findings.Select(finding => finding.Cause));
        return json;
    }

    private bool KnowsStep => problem.Time.Steps is null ? !double.IsNaN(check.Step.State) : check.AdvisedSteps is not null;

    private bool IsWithinReach => KnowsStep && check.AdvisedGrid is not null;

    private static string Size(double error) => double.IsNaN(error) ? "unknown" : Invariant($"{error:0.0e0}");

    private string Advice()
    {
        string aim = Invariant($"an error of {accuracy:0.#e0}");
        List<string> settings = Settings();
        string options = string.Join(' ', settings.Select(setting => setting.Contains('[') ? $"--set '{setting}'" : $"--set {setting}"));
        if (IsWithinReach)
            return settings.Count == 0 ? $"These settings reach {aim}." : $"For {aim}: {options}";
        string limit = KnowsStep ? "grid" : "step";
        string rest = settings.Count == 0 ? "" : $" For the rest: {options}";
        return $"The reruns show no {limit} that reaches {aim}. Mend what the warnings name, or ask for less with --accuracy.{rest}";
    }

    /// <summary>The keys to change, each as --set takes it.</summary>
    private List<string> Settings()
    {
        List<string> settings = [];
        if (check.AdvisedSteps > problem.Time.Steps)
            settings.Add(Invariant($"time.steps={check.AdvisedSteps}"));
        if (problem.Time.Steps is null && check.Step.State > accuracy / 3)
            settings.Add(Invariant($"time.tolerance={Math.Min(1, check.Final.Norm) * accuracy / 4:0.#e0}"));
        if (check.AdvisedGrid is Grid advised)
            settings.AddRange(ProblemCheck.Overrides(problem.Grid, advised));
        return settings;
    }

    private IEnumerable<Quantity> Quantities()
    {
        yield return new Quantity("norm", check.Final.Norm, error => error.Norm);
        yield return new Quantity("energy", check.Final.Energy, error => error.Energy);
        foreach ((int index, NamedObservable observable) in problem.Observables.Index())
            yield return new Quantity(observable.Name, check.Observables[index], error => error.Observables[index]);
        foreach (int level in Enumerable.Range(0, problem.Levels > 1 ? problem.Levels : 0))
            yield return new Quantity(Invariant($"population_{level + 1}"), check.Final.Population(level),
                error => error.Populations[level]);
    }

    private sealed record Quantity(string Name, double Value, Func<SourceError, double> Error);
}

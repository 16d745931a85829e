using HpcSplit.Analysis;
using HpcSplit.Runs;
using static System.FormattableString;

namespace HpcSplit.Cli;

/// <summary>The result of the check command, as text.</summary>
internal sealed class CheckReport(CheckResult result)
{
    public string Text()
    {
        IReadOnlyList<string> Row(string name, string value, Func<SourceError, double> error) =>
            [name, value, .. result.Sources.Select(source => Size(error(source.Error)))];
        List<string> lines =
        [
            TextColumns.Align(
            [
                ["at the end", "value", .. result.Sources.Select(source => $"{source.Name} error")],
                Row("state (relative)", "", error => error.State),
                .. result.Quantities().Select(quantity => Row(quantity.Name, Invariant($"{quantity.Value:G10}"), quantity.Error)),
            ]),
            "",
        ];
        foreach ((string name, SourceError error) in result.Sources.Where(source => source.Error.Doubt is not null))
            lines.Add($"The {name} error: {error.Doubt}");
        lines.Add(Advice());
        return string.Join('\n', lines);
    }

    private static string Size(double error) => double.IsNaN(error) ? "unknown" : Invariant($"{error:0.0e0}");

    private string Advice()
    {
        string aim = Invariant($"an error of {result.Accuracy:0.#e0}");
        IReadOnlyList<string> settings = result.Settings;
        string options = string.Join(' ', settings.Select(setting => setting.Contains('[') ? $"--set '{setting}'" : $"--set {setting}"));
        if (result.IsWithinReach)
            return settings.Count == 0 ? $"These settings reach {aim}." : $"For {aim}: {options}";
        string limit = result.KnowsStep ? "grid" : "step";
        string rest = settings.Count == 0 ? "" : $" For the rest: {options}";
        return $"The reruns show no {limit} that reaches {aim}. Mend what the warnings name, or ask for less with --accuracy.{rest}";
    }
}

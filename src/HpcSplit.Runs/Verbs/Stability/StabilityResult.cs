using System.Text.Json.Nodes;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Whether a problem's scheme and step stay bounded.</summary>
public sealed class StabilityResult : Result
{
    internal StabilityResult(Problem problem, Remarks remarks, StabilityReport report, long? suggested, IReadOnlyList<StabilityReport> scan)
        : base(problem, remarks)
    {
        Report = report;
        SuggestedSteps = suggested;
        Scan = scan;
    }

    /// <summary>The analysis of the problem's own step.</summary>
    public StabilityReport Report { get; }

    /// <summary>The nearest step count that is stable; null if there is none up to 64 times the problem's.</summary>
    public long? SuggestedSteps { get; }

    /// <summary>The analysis of the steps around it, if they were asked for.</summary>
    public IReadOnlyList<StabilityReport> Scan { get; }

    internal ResultTable ScanTable()
    {
        var table = new ResultTable("steps", "step", "spectral_radius", "spectral_norm", "log10_growth", "stable");
        foreach (StabilityReport each in Scan)
            table.Add(each.Steps, each.Step, each.SpectralRadius, each.SpectralNorm, each.GrowthExponent / Math.Log(10), each.Stable);
        return table;
    }

    private protected override JsonObject Summarise()
    {
        var json = new JsonObject
        {
            ["scheme"] = Problem.Scheme.Name,
            ["steps"] = Report.Steps,
            ["step"] = Report.Step,
            ["spectral_radius"] = Report.SpectralRadius,
            ["spectral_norm"] = Report.SpectralNorm,
            ["growth"] = Report.Growth,
            ["log10_growth"] = Report.GrowthExponent / Math.Log(10),
            ["stable"] = Report.Stable,
            ["suggested_steps"] = SuggestedSteps,
            ["exact"] = Report.Exact,
            ["radius_bound"] = Report.RadiusBound,
            ["conclusive"] = Report.Conclusive,
        };
        if (Scan.Count > 0)
            json["scan"] = ScanTable().ToJson();
        return json;
    }
}

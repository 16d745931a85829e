using System.Text.Json.Nodes;
using HpcSplit.Analysis;
using static System.FormattableString;

namespace HpcSplit.Runs;

/// <summary>A problem's errors from the step, the grid and the box, and the settings that would mend them.</summary>
public sealed class CheckResult : Result
{
    private CheckResult(Problem problem, Remarks remarks, ErrorCheck errors, double accuracy) : base(problem, remarks)
    {
        Errors = errors;
        Accuracy = accuracy;
    }

    /// <summary>The error from each source, in the state and in each measurement.</summary>
    public ErrorCheck Errors { get; }

    /// <summary>The keys to change, each as key=value for <c>Simulation.Override</c>.</summary>
    public IReadOnlyList<string> Settings
    {
        get
        {
            List<string> settings = [];
            if (Errors.AdvisedSteps > Problem.Time.Steps)
                settings.Add(Invariant($"time.steps={Errors.AdvisedSteps}"));
            if (Problem.Time.Steps is null && Errors.Step.State > Accuracy / 3)
                settings.Add(Invariant($"time.tolerance={Math.Min(1, Errors.Final.Norm) * Accuracy / 4:0.#e0}"));
            if (Errors.AdvisedGrid is Grid advised)
                settings.AddRange(ProblemCheck.Overrides(Grid, advised));
            return settings;
        }
    }

    /// <summary>Whether the problem reaches the accuracy with <see cref="Settings"/>.</summary>
    public bool IsWithinReach => KnowsStep && Errors.AdvisedGrid is not null;

    internal double Accuracy { get; }

    internal bool KnowsStep => Problem.Time.Steps is null ? !double.IsNaN(Errors.Step.State) : Errors.AdvisedSteps is not null;

    internal (string Name, SourceError Error)[] Sources =>
        [(Causes.Step, Errors.Step), (Causes.Grid, Errors.Grid), (Causes.Box, Errors.Box)];

    internal static CheckResult Of(Problem problem, CheckOptions options)
    {
        var remarks = new Remarks(options);
        remarks.NoteAll(problem.Notices);
        ErrorCheck errors = ProblemCheck.Run(problem, new ErrorCheckOptions
        {
            Accuracy = options.Accuracy,
            Propagator = options.Engine,
            OnProgress = options.OnProgress,
            Cancellation = options.Cancellation,
        });
        foreach (Finding finding in errors.Findings)
            remarks.Warn(finding);
        return new CheckResult(problem, remarks, errors, options.Accuracy);
    }

    internal IEnumerable<Quantity> Quantities()
    {
        yield return new Quantity("norm", Errors.Final.Norm, error => error.Norm);
        yield return new Quantity("energy", Errors.Final.Energy, error => error.Energy);
        foreach ((int index, NamedObservable observable) in Problem.Observables.Index())
            yield return new Quantity(observable.Name, Errors.Observables[index], error => error.Observables[index]);
        foreach ((int level, string name) in NamedObservable.Populations(Levels).Index())
            yield return new Quantity(name, Errors.Final.Population(level), error => error.Populations[level]);
    }

    private protected override JsonObject Summarise()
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
        json["accuracy"] = Accuracy;
        json["settings"] = JsonText.Array(Settings);
        json["within_reach"] = IsWithinReach;
        json["total_fft_pairs"] = Errors.FftPairs;
        AddWarnings(json);
        return json;
    }

    internal sealed record Quantity(string Name, double Value, Func<SourceError, double> Error);
}

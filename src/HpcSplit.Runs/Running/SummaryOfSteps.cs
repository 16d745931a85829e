using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>The part of a summary that tells of the time stepping.</summary>
internal static class SummaryOfSteps
{
    /// <summary>Copies where the integrator stands. Its overhead is left to the caller, since others add to that too.</summary>
    public static void Follow(this RunSummary summary, Integrator integrator)
    {
        Effort effort = integrator.Effort;
        summary.Scheme = integrator.Method;
        summary.Steps = effort.Steps;
        summary.StepsDone = effort.StepsDone;
        summary.Step = effort.Step;
        summary.Stages = effort.Stages;
        summary.FftPairs = effort.FftPairs;
        summary.Time = integrator.Time;
        summary.Progress = integrator.Progress;
        if (integrator.Error is double error)
            summary.Extras["error_estimate"] = error;
        if (integrator.Reason is { } reason)
            summary.Extras["choice"] = reason;
    }

    /// <summary>How far the run has got, in steps, of which the total is known only if they are fixed.</summary>
    public static string Place(this RunSummary summary) =>
        summary.StepsDone < summary.Steps ? $"step {summary.StepsDone} of {summary.Steps}" : $"step {summary.StepsDone}";
}

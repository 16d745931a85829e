using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>The summary of a sweep, which adds up those of its members.</summary>
internal static class SweepSummary
{
    public const string Members = "members", Done = "members_done", Diverged = "members_diverged", Warned = "members_warned";

    public static RunSummary New(Problem problem, RunSettings settings)
    {
        RunSummary summary = NewRun.Summary(problem, settings);
        summary.Threads = settings.Engine.Threads;
        summary.Ranks = settings.Group.Size;
        summary.Extras[Members] = problem.Sweep!.Count;
        foreach (string key in (string[])[Done, Diverged, Warned])
            summary.Extras[key] = 0;
        return summary;
    }

    public static int Count(this RunSummary summary, string key) => (int?)summary.Extras[key] ?? 0;

    /// <summary>Only the first warning of each cause is kept, so that a million members do not make a million.</summary>
    public static void Add(RunSummary sweep, MemberResult member, Sweep values, RunSettings settings)
    {
        RunSummary own = member.Summary;
        void WarnOnce(string cause, string text)
        {
            if (!sweep.Causes.Contains(cause))
                settings.Warn(sweep, cause, $"{new Member(values, member.Index).Name}: {text}");
        }

        for (int k = 0; k < own.Warnings.Count; k++)
            WarnOnce(own.Causes[k], own.Warnings[k]);
        sweep.Extras[Done] = member.Index + 1;
        sweep.Progress = (member.Index + 1.0) / values.Count;
        if (own.Warnings.Count > 0)
            sweep.Extras[Warned] = sweep.Count(Warned) + 1;
        if (sweep.Plan == "")
            TakeMethod(sweep, own);
        if (member.HasDiverged)
        {
            WarnOnce(Causes.Diverged, $"{own.Message} It is marked in sweep.csv, as any others will be, and the sweep goes on.");
            sweep.Extras[Diverged] = sweep.Count(Diverged) + 1;
            return;
        }
        if (own.Scheme != sweep.Scheme && !sweep.Scheme.Split(", ").Contains(own.Scheme))
            sweep.Scheme = string.Join(", ", $"{sweep.Scheme}, {own.Scheme}".Split(", ", StringSplitOptions.RemoveEmptyEntries).Distinct());
        sweep.Steps += own.Steps;
        sweep.StepsDone = sweep.Steps;
        sweep.FftPairs += own.FftPairs;
        sweep.OverheadFftPairs += own.OverheadFftPairs;
        sweep.Time = own.Time;
        sweep.MaxNormError = Math.Max(sweep.MaxNormError, own.MaxNormError);
        sweep.MaxEnergyError = Math.Max(sweep.MaxEnergyError, own.MaxEnergyError);
        sweep.ConservesNorm &= own.ConservesNorm;
        sweep.ConservesEnergy &= own.ConservesEnergy;
    }

    /// <summary>Sets the status, once all members have been added.</summary>
    public static void End(RunSummary sweep)
    {
        bool allDiverged = sweep.Count(Diverged) == sweep.Count(Members);
        sweep.Status = allDiverged ? RunStatus.Diverged : RunStatus.Done;
        sweep.Message = allDiverged ? "Every member of the sweep has diverged." : null;
    }

    private static void TakeMethod(RunSummary sweep, RunSummary member)
    {
        sweep.Step = member.Step;
        sweep.Stages = member.Stages;
        sweep.Backend = member.Backend;
        sweep.InstructionSet = member.InstructionSet;
        sweep.Plan = member.Plan;
    }
}

using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Gets an episode ready to run, in a folder or in memory. With several processes, all its methods are collective.</summary>
internal static class Episodes
{
    public static Leg Leg(this Episode episode, RunSettings settings, PropagatorOptions options, bool isAudited)
    {
        Leg leg = episode.IsStill ? Standstill(episode, settings, options) : NewRun.Leg(episode.Problem, settings, options);
        if (episode.Outputs is (long samples, long snapshots))
            leg = leg with { Sampling = leg.Sampling with { Samples = samples, Snapshots = snapshots } };
        return leg with
        {
            Sampling = leg.Sampling with { Pauses = isAudited ? RunAudit.Pauses : leg.Sampling.Pauses },
            Stepping = leg.Stepping with { Tolerance = episode.ShareOfTolerance * leg.Stepping.Tolerance },
        };
    }

    public static Integrator Begin(this Episode episode, Leg leg, LocalState state, RunSummary summary, RunSettings settings) =>
        episode.IsStill ? new FixedSteps(Rehearse(leg), 0, leg.Sampling) : NewRun.Begin(leg, state, summary, settings);

    /// <summary>Performs the operations, and returns their FFT pairs.</summary>
    public static long Prepare(this Episode episode, LocalState state, RunSettings settings) =>
        episode.Operations.Sum(operation => operation.Perform(state, settings, null));

    /// <summary>Throws whatever would refuse the episode when its turn comes.</summary>
    public static void Check(this Episode episode, LocalState scratch, RunSettings settings)
    {
        foreach (Operation operation in episode.Operations)
            operation.Check(scratch, settings);
        try
        {
            // Planning evaluates every field.
            PropagatorOptions options = episode.Problem.Configure(settings.Engine) with { FftwPlanningLimit = TimeSpan.Zero };
            Rehearse(Standstill(episode, settings, options)).Dispose();
        }
        catch (ArgumentException refusal)
        {
            throw episode.Problem.Explain(refusal);
        }
    }

    /// <summary>A plan that only measures. Every Hamiltonian takes this scheme.</summary>
    private static Propagator Rehearse(Leg leg) =>
        (leg with { Engine = leg.Engine with { TableBudget = 0 } }).Plan(Scheme.Strang, leg.Hamiltonian.Hbar);

    private static Leg Standstill(Episode episode, RunSettings settings, PropagatorOptions options) => new()
    {
        Hamiltonian = episode.Problem.Hamiltonian,
        Start = episode.Start,
        End = episode.Start,
        Stepping = new Stepping { Scheme = Scheme.Strang },
        Sampling = new RunOptions { Snapshots = episode.Problem.Output.Snapshots },
        Engine = options,
        Planner = settings.Group.Plan,
    };
}

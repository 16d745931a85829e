using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>An episode under way: its integrator, which it owns, and its place in the whole run.</summary>
internal sealed class Passage(Episode episode, Integrator integrator, RunAudit audit, Baseline baseline) : IDisposable
{
    public Episode Episode => episode;

    public Integrator Integrator => integrator;

    public RunAudit Audit => audit;

    public Baseline Baseline => baseline;

    public bool IsLast { get; init; }

    public long EarlierSnapshots { get; init; }

    public long EarlierSteps { get; init; }

    /// <summary>The leg's first sample or snapshot that the run keeps.</summary>
    public long FirstOutput => episode.RepeatsStart ? 1 : 0;

    /// <summary>The snapshots that it adds to the run.</summary>
    public long Snapshots { get; } = episode.Problem.Output.Snapshots == 0
        ? 0 : integrator.Outputs.Snapshots + (episode.RepeatsStart ? 0 : 1);

    /// <summary>The run's number for one of the leg's snapshots.</summary>
    public long NumberOfSnapshot(long index) => EarlierSnapshots + index - FirstOutput;

    public void Dispose() => integrator.Dispose();
}

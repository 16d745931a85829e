using System.Diagnostics;

namespace HpcSplit.Runs;

/// <summary>
/// Runs a sweep into a folder. Its checkpoints lie between members, so a member that is cut off starts again.
/// Collective.
/// </summary>
internal sealed class SweepRun(Problem problem, RunSettings settings, RunFolder folder)
{
    private readonly ProcessGroup _group = settings.Group;
    private readonly Stopwatch _clock = new();
    private RunSummary _summary = null!;
    private double _earlierSeconds;
    private double _flushedAt;
    private double _savedAt;
    private int _savedMembers;

    private string WayOn => _savedMembers > 0
        ? $"The checkpoint after {_savedMembers} members and the results up to it are whole, and --resume continues from there."
        : "There is no checkpoint yet, so --resume starts afresh.";

    // Whatever can refuse the problem comes before the first change to the folder.
    public RunSummary Run(EarlierRun earlier)
    {
        var members = new Members(problem, settings with { Out = folder.Path });
        SweepCheckpoint? checkpoint = settings.Resume ? earlier.RestoreSweep() : null;
        _summary = checkpoint?.Summary ?? SweepSummary.New(problem, settings);
        _summary.Threads = settings.Engine.Threads;
        _summary.Ranks = _group.Size;
        _earlierSeconds = _summary.Seconds;
        _savedMembers = _summary.Count(SweepSummary.Done);
        _summary.Progress = (double)_savedMembers / members.Count;
        if (checkpoint is not null)
            settings.Note($"Resuming after member {_savedMembers} of {members.Count}.");

        using var files = new SweepFiles(folder, new SweepTables(problem.Sweep!, members.Columns), members.Columns, problem.Precision);
        var preparation = new FolderPreparation(folder, problem, settings, _summary);
        return preparation.Hold(resuming: checkpoint is not null, [], () => WayOn, UpdateSeconds, () =>
        {
            _group.OnRoot(() => files.Open([members.Count, .. problem.StateShape], checkpoint));
            Collect(members, files);
            _group.OnRoot(() => Conclude(files));
        });
    }

    private void Collect(Members members, SweepFiles files)
    {
        _clock.Start();
        settings.Progress(_summary);
        try
        {
            foreach (MemberResult member in members.Run(_savedMembers, withText: true))
            {
                SweepSummary.Add(_summary, member, problem.Sweep!, settings);
                _group.OnRoot(() => Keep(member, files, isLast: member.Index == members.Count - 1));
                settings.Progress(_summary);
            }
            SweepSummary.End(_summary);
        }
        catch (OperationCanceledException)
        {
            _group.OnRoot(() => SaveCheckpoint(files));
            _summary.Status = RunStatus.Interrupted;
            _summary.Message = $"Interrupted after {_summary.Count(SweepSummary.Done)} of {members.Count} members, with a checkpoint.";
        }
        UpdateSeconds();
    }

    private void Keep(MemberResult member, SweepFiles files, bool isLast)
    {
        files.Add(member);
        double now = _clock.Elapsed.TotalSeconds;
        if (!isLast && now - _savedAt >= problem.Output.CheckpointSeconds)
        {
            SaveCheckpoint(files);
        }
        else if (now - _flushedAt >= Recorder.FlushSeconds)
        {
            files.Flush();
            _flushedAt = now;
        }
    }

    private void SaveCheckpoint(SweepFiles files)
    {
        UpdateSeconds();
        files.SaveCheckpoint(_summary);
        _savedMembers = _summary.Count(SweepSummary.Done);
        _savedAt = _clock.Elapsed.TotalSeconds;
    }

    private void UpdateSeconds() => _summary.Seconds = _earlierSeconds + _clock.Elapsed.TotalSeconds;

    private void Conclude(SweepFiles files)
    {
        bool durable = folder.HasCheckpoint || _summary.Seconds > Recorder.SecondsWorthSyncing;
        if (_summary.Status != RunStatus.Interrupted)
            files.Finish(durable);
        folder.Commit(_summary, durable);
    }
}

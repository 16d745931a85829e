namespace HpcSplit.Runs;

/// <summary>
/// Runs a problem into a run folder, which it holds until disposed. In a group, every process makes one, and all its
/// members are collective. Whenever the process dies, the folder is in a state that --resume continues.
/// </summary>
internal sealed class Runner : IDisposable
{
    private readonly Problem _problem;
    private readonly RunSettings _settings;
    private readonly ProcessGroup _group;
    private OutputFolder? _lock;

    public Runner(Problem problem, RunSettings settings)
    {
        _problem = problem;
        _settings = settings;
        _group = settings.Group;
        if (settings.Resume && settings.Force)
            throw new InputException("--resume keeps the earlier results and --force overwrites them. Give only one.");
        _ = problem.Episodes;
        _group.OnRoot(() =>
        {
            string stem = Path.Combine("runs", Path.GetFileNameWithoutExtension(problem.Path) is { Length: > 0 } name ? name : "run");
            _lock = settings.Out is not null ? OutputFolder.Lock(settings.Out)
                : settings.Resume ? OutputFolder.Lock(OutputFolder.Latest(stem))
                : OutputFolder.ClaimFresh(stem);
        });
        Folder = new RunFolder(_group.Share(_lock?.Path ?? ""));
    }

    public RunFolder Folder { get; }

    /// <summary>Whether --resume found the run at its end, and so did nothing.</summary>
    public bool WasFinished { get; private set; }

    /// <summary>Returns for a run that is done, diverged or interrupted, and throws for one that failed.</summary>
    public RunSummary Run()
    {
        var earlier = new EarlierRun(Folder, _problem, _settings);
        if (earlier.Admit() is { } finished)
        {
            WasFinished = true;
            _settings.Note($"The run in {Folder.Path} has already ended; nothing was changed.");
            return finished;
        }
        foreach (string notice in _problem.Notices)
            _settings.Note(notice);
        return _problem.Explained(() => _problem.Sweep is null
            ? new FolderRun(_problem, _settings, Folder).Run(earlier)
            : new SweepRun(_problem, _settings, Folder).Run(earlier));
    }

    public void Dispose() => _lock?.Dispose();
}

using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>A bar for each task of a piece of work in turn.</summary>
internal sealed class TaskProgress(CommandContext context) : IDisposable
{
    private ProgressDisplay? _display;
    private string? _task;

    /// <summary>The options with the command line's engine, and with their reports on the terminal.</summary>
    public T Attach<T>(T options) where T : WorkOptions =>
        options with { Engine = context.EngineOptions, OnProgress = Show, OnNote = context.Note, OnWarning = Warn };

    /// <summary>Takes the bar away, as must be done before anything is printed.</summary>
    public void Clear()
    {
        _display?.Dispose();
        _display = null;
    }

    public void Dispose() => Clear();

    private void Show(string task, double share)
    {
        if (task != _task)
            Clear();
        _task = task;
        (_display ??= context.Progress(task)).Report(share);
    }

    private void Warn(string text)
    {
        Clear();
        context.Warn(text);
    }
}

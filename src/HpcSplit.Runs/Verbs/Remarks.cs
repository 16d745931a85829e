using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Passes on what one piece of work has to say, and keeps it for the result.</summary>
internal sealed class Remarks(WorkOptions options)
{
    /// <summary>The cause of warnings about a folder's files, which no summary holds.</summary>
    public const string OfFolder = "folder";

    public List<string> Notes { get; } = [];

    public List<Finding> Warnings { get; } = [];

    public void Note(string text)
    {
        Notes.Add(text);
        options.OnNote?.Invoke(text);
    }

    public void NoteAll(IEnumerable<string> texts)
    {
        foreach (string text in texts)
            Note(text);
    }

    public void Warn(Finding finding)
    {
        Warnings.Add(finding);
        options.OnWarning?.Invoke(finding.Message);
    }

    public IProgress<double>? Progress(string task) => options.OnProgress is null ? null : new Relay(task, options.OnProgress);

    /// <summary>Runs an analysis as a task of its own, and places the engine's refusals in the problem.</summary>
    public T Analyse<T>(Problem problem, string task, PropagatorOptions engine, Func<AnalysisOptions, T> work)
    {
        options.OnProgress?.Invoke(task, 0);
        var analysis = new AnalysisOptions { Propagator = engine, Progress = Progress(task), Cancellation = options.Cancellation };
        return problem.Explained(() => work(analysis));
    }

    private sealed class Relay(string task, Action<string, double> report) : IProgress<double>
    {
        public void Report(double value) => report(task, value);
    }
}

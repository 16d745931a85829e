using System.Diagnostics;
using System.Runtime.InteropServices;
using HpcSplit.Analysis;
using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Runs a problem for a program, by the command's own steps, audit and sweeps. Only where the results go differs.</summary>
internal sealed class RunVerb(Problem problem, SimulationOptions options)
{
    private readonly Remarks _remarks = new(options);

    private RunSettings Settings => field ??= new()
    {
        Out = options.Folder,
        Resume = options.Resume,
        Force = options.Force,
        Engine = options.Engine,
        Describes = options.Folder is not null,
        Cancellation = options.Cancellation,
        OnNote = _remarks.Note,
        OnWarning = text => _remarks.Warn(new Finding(Remarks.OfFolder, text)),
        OnTrial = trial => options.OnProgress?.Invoke(trial, 0),
        OnProgress = summary => options.OnProgress?.Invoke(problem.Sweep is null ? "run" : "sweep", summary.Progress),
    };

    public RunResult Run()
    {
        if (options.Folder is not null)
        {
            problem.CheckSavable();
            using var runner = new Runner(problem, Settings);
            RunSummary summary = runner.Run();
            return FolderResults.Of(new StoredRun(new RunFolder(Path.GetFullPath(runner.Folder.Path)), problem, summary), _remarks);
        }
        if (options.Resume)
            throw Location.OfOption("resume").Error("Only a run with a folder has checkpoints.");
        _remarks.NoteAll(problem.Notices);
        CheckRoom();
        return problem.Explained(() => problem.Sweep is Sweep sweep ? RunMembers(sweep) : RunOne());
    }

    /// <summary>Refuses results that would not fit, before the work that would be lost with them.</summary>
    private void CheckRoom()
    {
        double steps = problem.Episodes.Sum(episode => episode.IsStill ? 0 : episode.Problem.Time.Steps ?? double.PositiveInfinity);
        double members = problem.Sweep?.Count ?? 1;
        double values = members * (Math.Min(problem.Output.Samples, steps) + 1) * (new SeriesRow(problem).Columns.Count + 1);
        double states = problem.Sweep is null ? Math.Min(problem.Output.Snapshots, steps) : members;
        const string Advice = "Ask for fewer, or give a folder.";
        Location samples = problem.Locate("output", "samples");
        if (values > Array.MaxLength)
            throw samples.Error($"The series would have {values:0.0e0} values, which is too many for memory. {Advice}");

        // The rows grow by doubling, and are then copied into columns.
        MemoryLimit.Check(3 * sizeof(double) * values, "The series", samples, Advice);
        Location kept = problem.Sweep is null ? problem.Locate("output", "snapshots") : problem.Root.Child(SweepReader.Name).Where;
        MemoryLimit.Check(states * MemoryLimit.BytesPerValue * problem.StateLength, $"Keeping {states} states", kept, Advice);
    }

    private RunResult RunOne()
    {
        var journey = new Journey(problem, Settings);
        using Passage first = journey.Start();
        options.Cancellation.ThrowIfCancellationRequested();
        RunSummary summary = journey.Summary;
        var store = new MemoryStore(problem, journey.State);
        using var recorder = new Recorder(problem, journey.Settings, store, summary, journey.State);
        recorder.Open(default);
        Outputs outputs = first.Integrator.Outputs;
        journey.Travel(first, recorder, _ => { });

        var spectrum = new OrderedDictionary<string, double[]>();
        if (summary.Status == RunStatus.Done && problem.Output.Spectrum)
        {
            List<string> columns = [.. store.Columns];
            EnergySpectrum found = RunSpectrum.Of(problem, outputs, columns.IndexOf, store.Series.Chunk(columns.Count), summary, Settings);
            spectrum[RunSpectrum.Columns[0]] = [.. found.Energies];
            spectrum[RunSpectrum.Columns[1]] = [.. found.Intensities];
        }
        return new RunResult(problem, _remarks, summary)
        {
            Series = RunResult.ByColumn(store.Columns, CollectionsMarshal.AsSpan(store.Series)),
            Spectrum = spectrum,
            Finals = store.Final is null ? [] : [store.Final],
            Snapshots = store.Snapshots,
            SnapshotTimes = store.SnapshotTimes,
        };
    }

    private RunResult RunMembers(Sweep sweep)
    {
        var members = new Members(problem, Settings);
        var tables = new SweepTables(sweep, members.Columns);
        RunSummary summary = SweepSummary.New(problem, Settings);
        List<double> series = [], table = [], ensemble = [];
        List<Complex[]> finals = [];
        var clock = Stopwatch.StartNew();
        try
        {
            foreach (MemberResult member in members.Run())
            {
                SweepSummary.Add(summary, member, sweep, Settings);
                for (int first = 0; first < member.Series.Length; first += members.Columns.Count)
                {
                    series.Add(member.Index);
                    series.AddRange(member.Series.AsSpan(first, members.Columns.Count));
                }
                table.AddRange(tables.Row(member));
                if (tables.HasEnsemble)
                    ensemble.AddRange(tables.Add(member.Index, member.HasDiverged ? [] : member.Series).SelectMany(row => row));
                finals.Add(member.Final);
                Settings.Progress(summary);
            }
            SweepSummary.End(summary);
        }
        catch (OperationCanceledException)
        {
            summary.Status = RunStatus.Interrupted;
            summary.Message = $"Interrupted after {finals.Count} of {members.Count} members.";
        }
        summary.Seconds = clock.Elapsed.TotalSeconds;
        return new RunResult(problem, _remarks, summary)
        {
            Series = RunResult.ByColumn([SweepTables.MemberColumn, .. members.Columns], CollectionsMarshal.AsSpan(series)),
            Sweep = RunResult.ByColumn(tables.Columns, CollectionsMarshal.AsSpan(table)),
            Ensemble = RunResult.ByColumn(tables.HasEnsemble ? tables.EnsembleColumns : [], CollectionsMarshal.AsSpan(ensemble)),
            Finals = finals,
        };
    }
}

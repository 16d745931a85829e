using HpcSplit.Running;

namespace HpcSplit.Runs;

/// <summary>Runs a problem without a sweep into a folder. It serves one run. Collective.</summary>
internal sealed class FolderRun(Problem problem, RunSettings settings, RunFolder folder)
{
    private readonly ProcessGroup _group = settings.Group;
    private readonly Journey _journey = new(problem, settings);

    // Whatever can refuse the problem comes before the first change to the folder.
    public RunSummary Run(EarlierRun earlier)
    {
        (Checkpoint Record, string Path)? restored = null;
        using Passage first = _journey.Start(state => restored = settings.Resume ? earlier.Restore(state) : null);
        _group.Together(settings.Cancellation.ThrowIfCancellationRequested);

        using var store = new FolderStore(problem, folder, _journey.State);
        using var recorder = new Recorder(problem, _journey.Settings, store, _journey.Summary, _journey.State);
        var preparation = new FolderPreparation(folder, problem, _journey.Settings, _journey.Summary);
        void Salvage()
        {
            recorder.CountSeconds();
            store.Salvage();
        }

        return preparation.Hold(resuming: restored is not null, earlier.Damaged, () => recorder.WayOn, Salvage, () =>
        {
            if (problem.Output.Autocorrelation)
                SaveInitial(restored?.Path);
            recorder.Open(restored?.Record.Series ?? default);
            Outputs outputs = first.Integrator.Outputs;
            _journey.Travel(first, recorder, passage =>
                _group.OnRoot(() => preparation.PlanSnapshots(passage, isResumed: passage == first && restored is not null)));
            _group.OnRoot(() => Conclude(store, outputs, durable: recorder.IsWorthSyncing));
        });
    }

    /// <summary>No checksum covers initial.npy, so a resumed run writes it again.</summary>
    private void SaveInitial(string? checkpoint)
    {
        if (checkpoint is not null)
            _journey.Replay(0);
        _journey.State.Save(folder.Initial);
        if (checkpoint is not null)
            _journey.State.Load(checkpoint);
    }

    private void Conclude(FolderStore store, Outputs outputs, bool durable)
    {
        RunSummary summary = _journey.Summary;
        if (summary.Status == RunStatus.Done && problem.Output.Spectrum)
        {
            using var series = new SeriesReader(folder.Series);
            Analysis.EnergySpectrum spectrum = RunSpectrum.Of(problem, outputs, series.IndexOf, series.Rows(), summary, settings);
            SeriesWriter.WriteTable(folder.Spectrum, RunSpectrum.Columns, spectrum.Energies.Count, k =>
                [spectrum.Energies[(int)k], spectrum.Intensities[(int)k]]);
        }
        if (durable)
            store.Sync();
        folder.Commit(summary, durable);
    }
}

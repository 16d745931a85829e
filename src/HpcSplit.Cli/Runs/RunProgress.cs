using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>A run's time and current errors on the progress display, which appears with the first report.</summary>
internal sealed class RunProgress(CommandContext context) : IDisposable
{
    private ProgressDisplay? _search, _display;

    /// <summary>Once the run's own bar is there, it stays while later entries are prepared.</summary>
    public void ShowTrial(string trial)
    {
        if (_display is null)
            (_search ??= context.Progress("preparing")).Describe(trial);
    }

    public void Show(RunSummary run)
    {
        double fraction = run.Progress;
        if (_display is null)
            Start(run, fraction);
        else
            _display.Report(fraction);
    }

    public void Dispose()
    {
        _search?.Dispose();
        _display?.Dispose();
    }

    private void Start(RunSummary run, double fraction)
    {
        _search?.Dispose();
        if (run.Count(SweepSummary.Members) is > 0 and int members)
        {
            _display = context.Progress("sweep");
            _display.Report(fraction, () => $"{Math.Round(run.Progress * members)} of {members} members");
            return;
        }
        _display = context.Progress("run");
        _display.Report(fraction, () => $"t = {run.Time:G6}, "
            + (!run.ConservesNorm ? $"norm {run.Norm:G4}"
            : run.ConservesEnergy ? $"errors: norm {run.MaxNormError:0e0}, energy {run.MaxEnergyError:0e0}"
            : $"norm error {run.MaxNormError:0e0}, energy {run.Energy:G4}"));
    }
}

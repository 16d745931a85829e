using HpcSplit.Runs;

namespace HpcSplit.Cli;

/// <summary>Charts of a run's stored states. They stream from their files, so their size does not matter.</summary>
internal sealed class StateCharts
{
    private const int MostFrames = 501;

    private readonly StoredRun _run;
    private readonly CancellationToken _cancellation;
    private readonly UnitLabels _units;
    private readonly Space _space;
    private readonly SpaceTime _spaceTime;
    private readonly Lazy<StoredState[]> _snapshots;
    private readonly Lazy<Film?> _film;

    public StateCharts(StoredRun run, CancellationToken cancellation)
    {
        _run = run;
        _cancellation = cancellation;
        _units = new UnitLabels(run.Problem.Units);
        _space = new Space(run.Problem.Grid, run.Problem.Levels, _units);
        _spaceTime = new SpaceTime(run.Problem.Grid, run.Problem.Levels);
        _snapshots = new Lazy<StoredState[]>(() => Film.Evenly([.. run.Snapshots()], MostFrames));
        _film = new Lazy<Film?>(() => run.Problem.Sweep is null ? OfSnapshots() : OfMembers());
    }

    /// <summary>The snapshots, or the final states of a sweep's members; null without two of them.</summary>
    public Film? Film => _film.Value;

    private double Energy => _run.Summary.Energy / (_run.Summary.Norm * _run.Summary.Norm);

    /// <summary>The final state, or else the last snapshot; no charts if there is neither.</summary>
    public Chart[] Density() => Last()?.Density(Energy) ?? [];

    /// <inheritdoc cref="Density"/>
    public Chart[] Momentum() => Last()?.Momentum() ?? [];

    public Chart[] SpaceTime() => Film is null ? [] : _spaceTime.Panels(Film, _space);

    private Portraits? Last()
    {
        if ((_run.Final ?? _snapshots.Value.LastOrDefault()) is not { } state)
            return null;
        StoredState? first = _run.Problem.Grid.Rank == 1 ? _run.Snapshots().FirstOrDefault() : null;
        Frame? earlier = first is null || first.Time == state.Time ? null : FrameOf(first, "g6");
        return new Portraits(_run.HamiltonianAt(state.Time), _units, FrameOf(state, "g6"), earlier);
    }

    private Frame FrameOf(StoredState state, string format) => new(
        StateStream.Of(_run, state, _cancellation), state.Time, $"t = {UnitLabels.Quantity(state.Time, _units.TimeUnit, Latest, format)}");

    private double Latest => Math.Max(Math.Abs(_run.Summary.Start), Math.Abs((_run.Final ?? _snapshots.Value[^1]).Time));

    private Film? OfSnapshots()
    {
        StoredState[] states = _snapshots.Value;
        if (states.Length < 2 || states[0].Time == states[^1].Time)
            return null;

        // The same decimals in every frame keep the title still.
        double step = Math.Abs(states[^1].Time - states[0].Time) / (states.Length - 1) / UnitLabels.Prefix(_units.TimeUnit, Latest);
        int decimals = Math.Max(1 - (int)Math.Floor(Math.Log10(step) + 1e-9), 0);
        string format = decimals <= 8 && step < 1e6 ? $"f{decimals}" : "0.000e0";
        Frame[] frames = Array.ConvertAll(states, state => FrameOf(state, format));
        return new Film(frames, _space, (view, times) => new Landscape(view, _run.HamiltonianAt, times, Energy, _units), _spaceTime.Add);
    }

    /// <summary>Each member has a potential of its own, so none is drawn.</summary>
    private Film? OfMembers()
    {
        if (_run.Final is not { } finals || _run.Problem.Sweep is not { Count: > 1 } sweep)
            return null;
        Frame[] frames = Array.ConvertAll(Film.Evenly([.. Enumerable.Range(0, sweep.Count)], MostFrames), member => new Frame(
            StateStream.Of(_run, finals with { Member = member }, _cancellation),
            finals.Time,
            string.Join(", ", sweep.Keys.Select(key => $"{key} = {Notation.Number(sweep.Value(member, key), "g6")}"))));
        return new Film(frames, _space, (_, _) => null);
    }
}

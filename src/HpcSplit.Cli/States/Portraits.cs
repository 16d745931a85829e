namespace HpcSplit.Cli;

/// <summary>The panels of one state, in a view that fits it.</summary>
/// <param name="hamiltonian">At the state's time.</param>
/// <param name="units">For the labels.</param>
/// <param name="state">What is drawn.</param>
/// <param name="earlier">In one dimension, a state to compare with.</param>
internal sealed class Portraits(Hamiltonian hamiltonian, UnitLabels units, Frame state, Frame? earlier = null)
{
    /// <summary>An earlier state that is this much higher would flatten the present one, and is left out.</summary>
    private const double MostHigher = 8;

    private readonly Grid _grid = hamiltonian.Grid;

    /// <summary>The energy for each particle says how much of a deep well to show.</summary>
    public Chart[] Density(double energy)
    {
        Scene scene = Fitted(new Space(_grid, hamiltonian.Levels, units), state.State, earlier?.State);
        scene = scene with { Potential = new Landscape(scene.View, _ => hamiltonian, [state.Time], energy, units) };
        return scene.Panels(state.State, state.Time, state.Moment);
    }

    public Chart[] Momentum()
    {
        bool[] isConfined = new View(new Marginals(state.State)).IsConfined;
        bool[] isRing = [.. _grid.Axes.Select((axis, index) => axis.IsPeriodic && !isConfined[index])];
        StateStream momenta = Momenta.Of(state.State, isRing, hamiltonian.Hbar);
        StateStream? before = earlier is null ? null : Momenta.Of(earlier.State, isRing, hamiltonian.Hbar);
        Scene scene = Fitted(new Space(_grid, hamiltonian.Levels, units, isMomentum: true), momenta, before);
        return (scene with { ShowsPhase = false, IsDiscrete = isRing }).Panels(momenta, state.Time, state.Moment);
    }

    private Scene Fitted(Space space, StateStream now, StateStream? before)
    {
        var marginals = new Marginals(now);
        Marginals? first = before is null ? null : new Marginals(before);
        if (first is null || first.Peaks.Max() > MostHigher * marginals.Peaks.Max())
            return new Scene(space, new View(marginals));

        // Each level keeps its own scale where it has all but emptied.
        bool[] isShown = [.. first.Peaks.Select((peak, level) => peak > 0 && peak <= MostHigher * marginals.Peaks[level])];
        for (int level = 0; level < isShown.Length; level++)
            first.Peaks[level] = isShown[level] ? first.Peaks[level] : 0;
        marginals.Include(first);
        var view = new View(marginals);
        Curve[] curves = Profile.Of(before!, view.Axes[0], smooth: !space.IsMomentum);
        return new Scene(space, view)
        {
            Earlier = [.. curves.Select((curve, level) => isShown[level] ? curve with { Label = earlier!.Moment } : null)],
        };
    }
}

/// <summary>A state, its time, and the words for that moment, such as "t = 2".</summary>
internal sealed record Frame(StateStream State, double Time, string Moment);

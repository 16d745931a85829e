namespace HpcSplit.Runs;

/// <summary>What the measurements of a run are compared with.</summary>
/// <param name="Norm">The initial norm.</param>
/// <param name="Energy">The initial energy.</param>
/// <param name="EnergyScale">The size of the initial energy's parts, which may cancel in their sum.</param>
/// <param name="LowestNorm">The lowest norm so far.</param>
internal readonly record struct Baseline(double Norm, double Energy, double EnergyScale, double LowestNorm)
{
    /// <summary>Refuses a state that is too small or too large to be measured.</summary>
    public static Baseline Checked(Measurement start, Problem problem)
    {
        Baseline baseline = Of(start, problem.Hamiltonian);
        return double.IsNormal(start.Norm * start.Norm) && double.IsFinite(baseline.EnergyScale) ? baseline : throw new InputException(
            new Location(problem.Path),
            $"The initial norm, {start.Norm:G3}, or the energy, {start.Energy:G3}, is beyond double precision. "
            + "Normalise the state, or rescale the problem.");
    }

    public static Baseline Of(Measurement initial, Hamiltonian hamiltonian)
    {
        // The box's lowest kinetic energy keeps the scale above rounding for a state at rest.
        double quantum = 0;
        for (int axis = 0; axis < hamiltonian.Grid.Rank; axis++)
            quantum += Math.Abs(hamiltonian.Kinetic(axis, hamiltonian.Grid.Axes[axis].Momentum(1)) - hamiltonian.Kinetic(axis, 0));
        double scale = Math.Abs(initial.Kinetic) + Math.Abs(initial.Potential) + quantum * initial.Norm * initial.Norm;
        return new Baseline(initial.Norm, initial.Energy, scale, initial.Norm);
    }
}

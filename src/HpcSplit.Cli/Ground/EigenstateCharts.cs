using HpcSplit.Analysis;

namespace HpcSplit.Cli;

/// <summary>The picture of the lowest states: in 1D each at the height of its energy in the potential, and otherwise a map of each density.</summary>
internal static class EigenstateCharts
{
    private const int MostStates = 9;

    public static void Draw(CommandContext context, string path, Hamiltonian hamiltonian, IReadOnlyList<Eigenstate> states)
    {
        Eigenstate[] shown = [.. states.Take(MostStates)];
        Chart[] panels = hamiltonian.Grid.Rank == 1 ? [Ladder(hamiltonian, shown)] : [.. shown.Select((state, index) => Map(hamiltonian, state, index))];
        context.Draw(path, panels.Length == 4 ? 2 : Math.Min(panels.Length, 3), panels);
    }

    private static Chart Ladder(Hamiltonian hamiltonian, Eigenstate[] states)
    {
        Axis axis = hamiltonian.Grid.Axes[0];
        double[][] potentials = [.. hamiltonian.Energies.Select(part =>
            Array.ConvertAll(part.Sample(hamiltonian.Grid), value => Math.Clamp(value, -hamiltonian.Cutoff, hamiltonian.Cutoff)))];
        double lowest = states[0].ChemicalPotential, highest = states[^1].ChemicalPotential, floor = potentials.Min(values => values.Min());
        double span = Math.Max(Math.Max(highest - lowest, Math.Abs(highest - floor)), hamiltonian.Kinetic(0, axis.Momentum(1)));

        // A singular well would flatten the states, so it is cut off a little below them.
        if (highest - lowest > 0.01 * span)
            span = Math.Min(span, 4 * (highest - lowest));
        double height = 0.45 * span / states.Length;
        return new Chart(hamiltonian.Levels == 1 ? "ψ, drawn at its energy" : "|ψ| of both levels, drawn at its energy", "x", "energy")
        {
            Curves =
            [
                .. states.Select((state, index) => Wave(state, index)),
                .. potentials.Select((values, level) => Thin(axis, hamiltonian.Levels == 1 ? "V" : level == 0 ? "V₁₁" : "V₂₂", point => values[point])
                    with { Stroke = level == 0 ? Stroke.Dashed : Stroke.Dotted, Colour = -1 }),
            ],
            YRange = (Math.Min(Math.Max(floor, highest - span), lowest) - 0.05 * span, highest + height + 0.1 * span),
        };

        Curve Wave(Eigenstate state, int index)
        {
            double scale = height / Math.Sqrt(StateAlgebra.LargestDensity(state.Psi, hamiltonian.Levels));
            return Thin(axis, Label(hamiltonian, state, index), point => state.ChemicalPotential + scale
                * (hamiltonian.Levels == 1 ? state.Psi[point].Real : double.Hypot(state.Psi[point].Magnitude, state.Psi[axis.Points + point].Magnitude)));
        }
    }

    private static Curve Thin(Axis axis, string label, Func<int, double> value)
    {
        var curve = new Envelope(axis.Points);
        for (int point = 0; point < axis.Points; point++)
            curve.Add(axis.Position(point), value(point));
        return curve.ToCurve(label);
    }

    private static Chart Map(Hamiltonian hamiltonian, Eigenstate state, int index)
    {
        Grid grid = hamiltonian.Grid;
        var density = new Projection(grid, 0, 1);
        for (int level = 0, points = (int)grid.Points; level < hamiltonian.Levels; level++)
            density.Add(new(level, 0, grid.Axes[0].Points, state.Psi[(level * points)..((level + 1) * points)]));
        return new Chart($"State {Label(hamiltonian, state, index)}", grid.AxisName(0), grid.AxisName(1))
        {
            Map = new HeatMap(density.Values, density.Range(0), density.Range(1), grid.Rank == 2 ? "|ψ|²" : "|ψ|², integrated over the other axes") { ToScale = true },
        };
    }

    private static string Label(Hamiltonian hamiltonian, Eigenstate state, int index) =>
        $"{index}: {(hamiltonian.Interaction == 0 ? "E" : "μ")} = {state.ChemicalPotential:G6}";
}

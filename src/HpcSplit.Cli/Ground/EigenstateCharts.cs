using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Terms;

namespace HpcSplit.Cli;

/// <summary>The lowest states: in 1D each at the height of its energy in the potential, and otherwise a map of each density.</summary>
internal static class EigenstateCharts
{
    private const int MostStates = 9;

    public static void Draw(CommandContext context, string path, Problem problem, IReadOnlyList<Eigenstate> states)
    {
        Hamiltonian hamiltonian = problem.Hamiltonian;
        var labels = new UnitLabels(problem.Units);
        Eigenstate[] shown = [.. states.Take(MostStates)];
        Chart[] panels = hamiltonian.Grid.Rank == 1
            ? [Ladder(hamiltonian, shown, labels)]
            : [.. shown.Select((state, index) => Map(hamiltonian, state, index, labels))];
        context.Draw(path, panels.Length == 4 ? 2 : Math.Min(panels.Length, 3), panels);
    }

    private static Chart Ladder(Hamiltonian hamiltonian, Eigenstate[] states, UnitLabels labels)
    {
        Axis axis = hamiltonian.Grid.Axes[0];
        double[][] potentials = [.. hamiltonian.Energies.Select(part =>
            Array.ConvertAll(part.Sample(hamiltonian.Grid), value => Math.Clamp(value, -hamiltonian.Cutoff, hamiltonian.Cutoff)))];
        double lowest = states[0].ChemicalPotential, highest = states[^1].ChemicalPotential;
        double floor = potentials.Min(values => values.Min());
        double span = Math.Max(Math.Max(highest - lowest, Math.Abs(highest - floor)), hamiltonian.Kinetic(0, axis.Momentum(1)));

        // A singular well would flatten the states, so it is cut off a little below them.
        if (highest - lowest > 0.01 * span)
            span = Math.Min(span, 4 * (highest - lowest));
        double height = 0.45 * span / states.Length;
        bool isSigned = hamiltonian.Levels == 1 && hamiltonian.Has(Traits.Real);
        string drawn = isSigned ? "ψ" : hamiltonian.Levels == 1 ? "|ψ|" : "|ψ| of all levels";
        return new Chart($"{drawn}, drawn at its energy", labels.Length("x"), labels.Energy("energy"))
        {
            Curves =
            [
                .. states.Select((state, index) => Wave(state, index)),
                .. potentials.Select((values, level) => Thin(axis, PotentialLabel(level), point => values[point])
                    with { Stroke = level == 0 ? Stroke.Dashed : Stroke.Dotted, Colour = -1 }),
            ],
            YRange = (Math.Min(Math.Max(floor, highest - span), lowest) - 0.05 * span, highest + height + 0.1 * span),
        };

        string PotentialLabel(int level) => level < 2 ? LevelNames.Potential(level, hamiltonian.Levels) : "";

        Curve Wave(Eigenstate state, int index)
        {
            double scale = height / Math.Sqrt(StateAlgebra.LargestDensity(state.Psi, hamiltonian.Levels));
            return Thin(axis, Label(hamiltonian, state, index), point => state.ChemicalPotential + scale * Amplitude(state.Psi, point));
        }

        double Amplitude(Complex[] psi, int point) => isSigned
            ? psi[point].Real
            : Math.Sqrt(Enumerable.Range(0, hamiltonian.Levels).Sum(level => StateAlgebra.Density(psi[level * axis.Points + point])));
    }

    private static Curve Thin(Axis axis, string label, Func<int, double> value)
    {
        var curve = new Envelope(axis.Points);
        for (int point = 0; point < axis.Points; point++)
            curve.Add(axis.Position(point), value(point));
        return curve.ToCurve(label);
    }

    private static Chart Map(Hamiltonian hamiltonian, Eigenstate state, int index, UnitLabels labels)
    {
        Grid grid = hamiltonian.Grid;
        var density = new Projection(grid, 0, 1);
        for (int level = 0, points = (int)grid.Points; level < hamiltonian.Levels; level++)
            density.Add(new(level, 0, grid.Axes[0].Points, state.Psi[(level * points)..((level + 1) * points)]));
        string quantity = labels.Density(grid.Rank == 2 ? "|ψ|²" : "|ψ|², integrated over the other axes", axes: 2);
        return new Chart($"State {Label(hamiltonian, state, index)}", labels.Length(grid.AxisName(0)), labels.Length(grid.AxisName(1)))
        {
            Map = new HeatMap(density.Values, density.Range(0), density.Range(1), quantity) { ToScale = true },
        };
    }

    private static string Label(Hamiltonian hamiltonian, Eigenstate state, int index) =>
        $"{index}: {(hamiltonian.Has(Traits.Linear) ? "E" : "μ")} = {state.ChemicalPotential:G6}";
}

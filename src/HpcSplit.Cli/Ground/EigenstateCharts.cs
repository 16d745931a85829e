using HpcSplit.Analysis;
using HpcSplit.Runs;
using HpcSplit.Terms;

namespace HpcSplit.Cli;

/// <summary>The lowest states: in 1D each at the height of its energy in the potential, and otherwise as maps.</summary>
internal static class EigenstateCharts
{
    private const int MostStates = 9;

    public static void Draw(CommandContext context, OutputFolder folder, Problem problem, IReadOnlyList<Eigenstate> states)
    {
        try
        {
            DrawAll(context, folder, problem, states);
        }
        catch (Exception exception)
        {
            context.Warn($"The results are whole, but not all pictures were drawn: {exception.Message}");
        }
    }

    private static void DrawAll(CommandContext context, OutputFolder folder, Problem problem, IReadOnlyList<Eigenstate> states)
    {
        Hamiltonian hamiltonian = problem.Hamiltonian;
        var labels = new UnitLabels(problem.Units);
        Eigenstate[] shown = [.. states.Take(MostStates)];
        var lowest = new Portraits(hamiltonian, labels, FrameOf(hamiltonian, shown[0]));
        Chart[] panels = hamiltonian.Grid.Rank == 1 && (hamiltonian.Levels == 1 || shown.Length > 1) ? [Ladder(hamiltonian, shown, labels)]
            : shown.Length == 1 ? lowest.Density(shown[0].ChemicalPotential)
            : Maps(hamiltonian, shown, labels);
        int columns = shown.Length == 1 ? Sheet.Columns(panels) : panels.Length == 4 ? 2 : Math.Min(panels.Length, 3);
        context.Draw(folder.PathOf(GroundResult.Picture), columns, panels);
        if (!Momenta.IsQuick(problem.Grid, problem.Levels))
            return;
        Chart[] momenta = lowest.Momentum();
        context.Draw(folder.PathOf(GroundResult.MomentumPicture), Sheet.Columns(momenta), momenta);
    }

    private static Frame FrameOf(Hamiltonian hamiltonian, Eigenstate state) =>
        new(StateStream.Of(hamiltonian.Grid, state.Psi), 0, Energy(hamiltonian, state));

    private static View Fitted(Grid grid, Eigenstate[] states)
    {
        var all = new Marginals(StateStream.Of(grid, states[0].Psi));
        foreach (Eigenstate state in states[1..])
            all.Include(new Marginals(StateStream.Of(grid, state.Psi)));
        return new View(all);
    }

    /// <summary>A panel for each state, in one view: the phase of its strongest level, which beyond two axes is a slice.</summary>
    private static Chart[] Maps(Hamiltonian hamiltonian, Eigenstate[] states, UnitLabels labels)
    {
        Grid grid = hamiltonian.Grid;
        Cells[] axes = Fitted(grid, states).Axes;
        var space = new Space(grid, hamiltonian.Levels, labels);
        return [.. states.Select((state, index) =>
        {
            View view = Fitted(grid, [state]) with { Axes = axes };
            var scene = new Scene(space, view)
            {
                MostPanels = 2 * hamiltonian.Levels,
                Potential = new Landscape(view, _ => hamiltonian, [0], state.ChemicalPotential, labels),
            };
            int level = Array.IndexOf(view.Peaks, view.Peaks.Max());
            Chart panel = scene.Panels(StateStream.Of(grid, state.Psi), 0, "")[2 * level + 1];
            string which = hamiltonian.Levels == 1 ? "" : $", level {level + 1}";
            string where = grid.Rank == 2 ? "" : $", in {space.Place(new Plane(0, 1), view.Centre)}";
            return panel with { Title = $"{index}: {Energy(hamiltonian, state)}{which}{where}" };
        })];
    }

    private static Chart Ladder(Hamiltonian hamiltonian, Eigenstate[] states, UnitLabels labels)
    {
        View view = Fitted(hamiltonian.Grid, states);
        var landscape = new Landscape(view, _ => hamiltonian, [0], double.NaN, labels);
        Curve[] potentials = [.. Enumerable.Range(0, hamiltonian.Levels).Select(level => landscape.CurveOf(level, 0))];
        Cells shown = view.Axes[0];
        double lowest = states[0].ChemicalPotential, highest = states[^1].ChemicalPotential;
        double floor = potentials.Min(curve => curve.Y.Min());
        double span = Math.Max(Math.Max(highest - lowest, Math.Abs(highest - floor)), hamiltonian.Kinetic(0, shown.Axis.Momentum(1)));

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
                .. potentials.Select((curve, level) => curve with
                {
                    Label = level < 2 ? curve.Label : "",
                    Stroke = level == 0 ? Stroke.Dashed : Stroke.Dotted,
                    OnRight = false,
                }),
            ],
            YRange = (Math.Min(Math.Max(floor, highest - span), lowest) - 0.05 * span, highest + height + 0.1 * span),
        };

        Curve Wave(Eigenstate state, int index)
        {
            (StateStream smooth, Cells fine) = Profile.Refined(StateStream.Of(hamiltonian.Grid, state.Psi), shown);
            Complex[] psi = smooth.Grid == hamiltonian.Grid ? state.Psi : smooth.ToArray();
            double scale = height / Math.Sqrt(StateAlgebra.LargestDensity(psi, hamiltonian.Levels));
            var curve = new Envelope(fine.Points);
            for (int point = fine.First; point < fine.End; point++)
                curve.Add(fine.Axis.Position(point), state.ChemicalPotential + scale * Amplitude(psi, point, fine.Axis.Points));
            return curve.ToCurve($"{index}: {Energy(hamiltonian, state)}");
        }

        double Amplitude(Complex[] psi, int point, int points) => isSigned
            ? psi[point].Real
            : Math.Sqrt(Enumerable.Range(0, hamiltonian.Levels).Sum(level => StateAlgebra.Density(psi[level * points + point])));
    }

    private static string Energy(Hamiltonian hamiltonian, Eigenstate state) =>
        $"{(hamiltonian.Has(Traits.Linear) ? "E" : "μ")} = {Notation.Number(state.ChemicalPotential, "g6")}";
}

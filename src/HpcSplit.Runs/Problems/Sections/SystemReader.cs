namespace HpcSplit.Runs;

/// <summary>Reads [system]: the Hamiltonian and the initial state.</summary>
internal sealed class SystemReader(Section system, Grid grid, Scope scope, SourceReader sources, PointChecks checks)
{
    public PotentialMatrix Potential() => PotentialMatrix.Read(system.Required("potential", "\"x^2/2\""), sources);

    public Hamiltonian Hamiltonian(PotentialMatrix potential)
    {
        double[] masses = new double[grid.Rank];
        for (int axis = 0; axis < grid.Rank; axis++)
            masses[axis] = system["mass"] is Setting mass ? Mass(scope.PerAxis(mass)[axis]) : 1;
        double cutoff = system["cutoff"] is Setting limit ? scope.Limit(limit) : double.PositiveInfinity;
        double interaction = system["interaction"] is Setting g ? scope.Real(g) : 0;
        Field? absorber = system["absorber"] is Setting loss ? checks.Real(sources.One(loss), "The absorber", "Give Γ ≥ 0; the equation supplies the −i.") : null;
        Field[]? gradient = system["gradient"] is Setting slope ? Gradient(slope) : null;

        return new Hamiltonian(grid, potential.Energies(checks), potential.Couplings(checks))
        {
            Masses = masses,
            Cutoff = cutoff,
            Absorber = absorber,
            Interaction = interaction,
            Gradient = gradient,
        };
    }

    /// <summary>The initial state, or null if the file gives none.</summary>
    public InitialState? Initial(int levels, double start)
    {
        bool normalize = system["normalize"]?.AsFlag() ?? true;
        if (system["initial"] is not Setting initial)
            return null;
        Source[] parts = initial.Value switch
        {
            Setting[] items => Array.ConvertAll(items, item => sources.One(item, complex: true)),
            Section file => sources.Files(file, levels == 1 ? [] : [levels], complex: true),
            _ => [sources.One(initial)],
        };
        if (parts.Length != levels)
            throw initial.Error(WrongParts(parts.Length, levels));
        return new InitialState(grid, parts, start, normalize, initial.Where);
    }

    private static string WrongParts(int parts, int levels)
    {
        if (levels == 1)
            return $"The state has {parts} parts, but the potential has one level. Several levels need a matrix, such as [[V11, V12], [V21, V22]].";
        string count = levels == 2 ? "two" : $"{levels}";
        string example = string.Join(", ", Enumerable.Repeat("0", levels - 1).Prepend("\"exp(-x^2/2)\""));
        return $"The potential has {count} levels, so the state needs {count} parts, not {parts}, such as [{example}].";
    }

    private double Mass(Setting setting) => scope.Positive(setting) is double mass && double.IsNormal(mass) ? mass : throw setting.Expected("a larger mass");

    private Field[] Gradient(Setting gradient)
    {
        Source[] parts = gradient.Value switch
        {
            Setting[] items => Array.ConvertAll(items, item => sources.One(item)),
            Section file => sources.Files(file, grid.Rank == 1 ? [] : [grid.Rank]),
            _ => [sources.One(gradient)],
        };
        return parts.Length == grid.Rank ? Array.ConvertAll(parts, part => checks.Real(part, "The gradient", ""))
            : throw gradient.Error($"The gradient needs a list of {grid.Rank} components, one for each axis, not {parts.Length}.");
    }
}

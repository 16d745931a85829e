namespace HpcSplit.Runs;

/// <summary>Reads [system]: the Hamiltonian and the initial state.</summary>
internal sealed class SystemReader(Section system, Grid grid, Scope scope, SourceReader sources, PointChecks checks)
{
    /// <summary>The eigenstates that the initial state names.</summary>
    public Eigenbasis Eigenbasis { get; } = new(grid);

    public PotentialMatrix Potential() => PotentialMatrix.Read(system.Required("potential", "\"x^2/2\""), sources);

    public Hamiltonian Hamiltonian(PotentialMatrix potential)
    {
        int levels = potential.Levels;
        var kinetic = new KineticReader(system, grid, levels, scope, sources, checks);
        var ofDensity = new DensityTermReader(system, grid, levels, sources, checks);
        (double interaction, Field[][]? interactionMatrix) = ofDensity.Interaction();
        try
        {
            return new Hamiltonian(grid, potential.Energies(checks), potential.Couplings(checks))
            {
                Hbar = scope.Hbar(),
                Masses = kinetic.Masses(),
                Dispersion = kinetic.Dispersion(),
                Rotation = kinetic.InPlane("rotation"),
                MagneticField = kinetic.InPlane("magnetic_field"),
                Cutoff = system["cutoff"] is Setting limit ? scope.Limit(limit) : double.PositiveInfinity,
                Gradient = system["gradient"] is Setting slope ? Gradient(slope) : null,
                Absorbers = system["absorber"] is Setting loss ? Array.ConvertAll(LevelList.Items(loss, levels), Absorber) : null,
                Gain = system["gain"] is Setting gain ? Gain(gain) : null,
                Interaction = interaction,
                InteractionMatrix = interactionMatrix,
                Nonlinear = ofDensity.Nonlinear(),
                Nonlocal = ofDensity.Kernel(),
                Damping = system["damping"] is Setting damping ? Damping(damping) : 0,
                ChemicalPotential = system["chemical_potential"] is Setting mu ? scope.Real(mu) : 0,
            };
        }
        catch (ArgumentException refusal)
        {
            throw (Blame.SettingOf(refusal, system)?.Where ?? system.Where).Error(Wording.Cause(refusal), refusal);
        }
    }

    /// <summary>The initial state, or null if the file gives none.</summary>
    public InitialState? Initial(int levels, double start, double[]? particles)
    {
        bool normalize = system["normalize"]?.AsFlag() ?? true;
        if (system["initial"] is not Setting initial)
            return null;
        Source[] parts = initial.Value switch
        {
            Setting[] items => [.. items.Select((item, level) => sources.Level(item, Eigenbasis.WordsFor(level)))],
            Section file => sources.Files(file, levels == 1 ? [] : [levels], complex: true),
            _ => [sources.Level(initial, Eigenbasis.WordsFor(0))],
        };

        // An eigenstate has all levels, so one formula serves them all.
        if (initial.Value is string && Eigenbasis.IsUsed)
            parts = [.. parts, .. Enumerable.Range(1, levels - 1).Select(level => sources.Level(initial, Eigenbasis.WordsFor(level)))];
        if (parts.Length != levels)
            throw initial.Error(WrongParts(parts.Length, levels));
        return new InitialState(grid, parts, start, normalize, initial.Where) { Particles = particles ?? [1] };
    }

    private double Damping(Setting damping) =>
        scope.Real(damping) is >= 0 and double value ? value : throw damping.Expected("a number that is not negative");

    private static string WrongParts(int parts, int levels)
    {
        if (levels == 1)
        {
            return $"The state has {parts} parts, but the potential has one level. "
                + "Several levels need a matrix, such as [[V11, V12], [V21, V22]].";
        }
        string count = levels == 2 ? "two" : $"{levels}";
        string example = string.Join(", ", Enumerable.Repeat("0", levels - 1).Prepend("\"exp(-x^2/2)\""));
        return $"The potential has {count} levels, so the state needs {count} parts, not {parts}, such as [{example}].";
    }

    private Field Gain(Setting setting) => checks.Real(sources.One(setting), "The gain", "Give G ≥ 0; the equation supplies the i.");

    private Field Absorber(Setting setting) =>
        checks.Real(sources.One(setting), "The absorber", "Give Γ ≥ 0; the equation supplies the −i.");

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

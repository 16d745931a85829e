namespace HpcSplit.Runs;

/// <summary>The sections and keys of a problem file.</summary>
internal static class Schema
{
    /// <summary>The ways to fix the step, of which a problem has at most one.</summary>
    public static readonly string[] StepKeys = ["steps", "step", "fft_pairs", "tolerance"];

    /// <summary>The keys of [system] that take a data file, and so an array of values on the grid.</summary>
    public static readonly string[] ArrayKeys = ["potential", "initial", "gradient", "absorber", "gain", "interaction"];

    private static readonly string[] Sections = ["grid", "parameters", "system", "time", "output", "observables"];

    /// <summary>The keys of the first release. No other name may become an error for a parameter or an observable.</summary>
    private static readonly string[] FirstKeys =
    [
        "points", "min", "max", "mass", "potential", "initial", "normalize", "cutoff", "absorber", "interaction", "gradient",
        "start", "end", .. StepKeys, "scheme", "swap", "samples", "snapshots", "checkpoint_seconds", "autocorrelation", "spectrum",
    ];

    public static bool IsFirstKey(string name) => Array.Exists(FirstKeys, key => Section.SameName(key, name));

    /// <summary>Whether a dotted key, also of an entry of a sequence, takes values on the grid.</summary>
    public static bool TakesArrays(string key) => key.Split('.') is [.., string section, string name]
        && (Section.SameName(section, "observables")
            || (Section.SameName(section, "system") && Array.Exists(ArrayKeys, known => Section.SameName(known, name))));

    /// <summary>Refuses unknown sections and keys.</summary>
    public static void Check(Section root)
    {
        if (root.Entries.Count == 0)
        {
            throw root.Where.Error(root.Where.File == Location.Memory
                ? "The problem is empty. It needs at least grid.points, grid.min, grid.max and system.potential."
                : "The file is empty. `hpcsplit init` writes one to start from.");
        }
        root.Allow([.. Sections, TomlReader.Repeated, SweepReader.Name], name =>
            root.Exactly(name)!.Value is Section ? null : Hint(name, null));
        CheckKeys(root, Sections);
    }

    /// <summary>Refuses unknown keys in some sections of the root, or of an entry of a sequence.</summary>
    public static void CheckKeys(Section parent, string[] sections)
    {
        foreach (string name in sections)
        {
            Section section = parent.Child(name);
            if (Keys(name) is string[] keys)
                section.Allow(keys, key => Hint(key, name));
        }
    }

    /// <summary>The section that a key belongs in, or null.</summary>
    public static string? SectionOf(string key) =>
        Array.Find(Sections, section => Keys(section) is string[] keys && Array.Exists(keys, known => Section.SameName(known, key)));

    /// <summary>The keys of a section, or null where the user chooses them.</summary>
    private static string[]? Keys(string section) => section switch
    {
        "grid" => ["points", "min", "max", "boundary"],
        "system" =>
        [
            "units", "hbar", "mass", "kinetic", "rotation", "magnetic_field", "potential", "cutoff", "gradient", "absorber", "gain",
            "interaction", "nonlinear", "nonlocal", "initial", "normalize", "particles", "exchange",
            "damping", "chemical_potential", "seed",
        ],
        "time" => ["start", "end", .. StepKeys, "scheme", "swap", "processed", PrecisionReader.Key],
        "output" => ["samples", "snapshots", "checkpoint_seconds", "autocorrelation", "spectrum"],
        _ => null,
    };

    private static string? Hint(string key, string? section)
    {
        if (SectionOf(key) is string home)
            return $"It belongs under [{home}].";
        string? meant = key.ToUpperInvariant() switch
        {
            "N" or "NORM" or "ATOMS" when section == "system" => "particles",
            "BC" or "BOUNDARIES" or "BOUNDARY_CONDITION" or "BOUNDARY_CONDITIONS" => "boundary",
            "DISPERSION" or "KINETIC_ENERGY" => "kinetic",
            "B" => "magnetic_field",
            "KERNEL" or "DIPOLAR" or "HARTREE" => "nonlocal",
            "LOSS" => "absorber",
            "STATISTICS" or "SYMMETRY" => "exchange",
            "N" or "NX" or "SIZE" => "points",
            "V" => "potential",
            "PSI" or "PSI0" or "STATE" or "INITIAL_STATE" or "WAVEFUNCTION" => "initial",
            "M" => "mass",
            "G" or "NONLINEARITY" => "interaction",
            "DT" or "H" or "TIMESTEP" or "TIME_STEP" => "step",
            "T" or "TMAX" or "T_MAX" or "T_END" or "STOP" or "DURATION" => "end",
            "DTYPE" => PrecisionReader.Key,
            "TOL" => "tolerance",
            "METHOD" or "INTEGRATOR" => "scheme",
            "CHECKPOINT" => "checkpoint_seconds",
            _ => null,
        };
        return meant is not null ? $"Did you mean '{meant}'{(SectionOf(meant) == section ? "" : $" under [{SectionOf(meant)}]")}?"
            : key.ToUpperInvariant() is "THREADS" or "BACKEND" or "TABLE_BUDGET" or "WISDOM" or "PLANNING_LIMIT"
                ? $"This is the option --{key.ToLowerInvariant().Replace('_', '-')} of the command line."
            : key.ToUpperInvariant() is "TITLE" or "NAME" or "DESCRIPTION" ? "Put notes in comments, after #."
            : null;
    }
}

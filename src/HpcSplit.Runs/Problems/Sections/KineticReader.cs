using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>Reads the keys of [system] whose terms hold momenta: mass, kinetic, rotation and magnetic_field.</summary>
internal sealed class KineticReader(Section system, Grid grid, int levels, Scope scope, SourceReader sources, PointChecks checks)
{
    public double[] Masses()
    {
        if (system["mass"] is not Setting mass)
            return [.. Enumerable.Repeat(1.0, grid.Rank)];
        if (system["kinetic"] is Setting kinetic)
            throw kinetic.Error("This takes the place of system.mass. Give only one of the two, with the mass in the formula.");
        return Array.ConvertAll(scope.PerAxis(mass), Mass);
    }

    public Field[]? Dispersion() =>
        system["kinetic"] is Setting kinetic ? Array.ConvertAll(LevelList.Items(kinetic, levels), InMomenta) : null;

    /// <summary>The strength of a term that acts in the plane of x and y.</summary>
    public double InPlane(string key)
    {
        if (system[key] is not Setting setting)
            return 0;
        double strength = scope.Real(setting);
        if (strength != 0 && grid.Rank == 1)
            throw setting.Error("This acts in the plane of x and y, but the grid has one axis.");
        return strength;
    }

    private double Mass(Setting setting) =>
        scope.Positive(setting) is double mass && double.IsNormal(mass) ? mass : throw setting.Expected("a larger mass");

    private Field InMomenta(Setting setting)
    {
        FormulaSource source = sources.Formula(setting, FormulaVariables.Momenta, "a formula in px, py and pz, in quotes");
        return checks.Real(source, "The kinetic energy", "A dispersion must be real; losses go in system.absorber.");
    }
}

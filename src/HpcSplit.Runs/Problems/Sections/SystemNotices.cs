namespace HpcSplit.Runs;

/// <summary>Notices for a [system] that is valid, but probably does not say what its author thinks.</summary>
internal static class SystemNotices
{
    /// <summary>A typed value of ħ has fewer digits than CODATA's.</summary>
    private const double TypedDigits = 1e-3;

    public static IEnumerable<string> Of(Section root, Scope scope)
    {
        Section system = root.Child("system");
        Section parameters = root.Child("parameters");
        bool hasKinetic = (system["mass"] ?? system["kinetic"]) is not null;
        if (!hasKinetic && parameters.Exactly("mass") is Setting mass && scope.Parameters["mass"] != 1)
            yield return $"{mass.Where}: The kinetic energy still has mass 1. To change that, add mass = \"mass\" under [system].";
        else if (!hasKinetic && scope.Units == UnitSystem.SI)
            yield return $"{system["units"]!.Where}: The mass is 1 kg. Add a line such as mass = \"me\" or mass = \"87*amu\"";

        bool setsHbar = (system["units"] ?? system["hbar"]) is not null;
        if (setsHbar && parameters.Exactly("hbar") is Setting hbar && Math.Abs(scope.Parameters["hbar"] / scope.Hbar() - 1) > TypedDigits)
            yield return $"{hbar.Where}: Formulas use this parameter, but the equation has ħ = {scope.Hbar():G6}.";

        foreach ((string name, Setting setting) in parameters.Entries)
        {
            if (name is "n" or ['n', >= '1' and <= '9'] or ['n', '1', >= '0' and <= '6'] && Mentions(system["nonlinear"], name))
                yield return $"{setting.Where}: In system.nonlinear, {name} is this parameter and not a density. Rename it to get that.";
            if (name is ['k', 'x' or 'y' or 'z' or (>= '1' and <= '6')] && Mentions(system["nonlocal"], name))
                yield return $"{setting.Where}: In system.nonlocal, {name} is this parameter and not the wave vector. "
                    + "Rename it to get that.";
        }
    }

    private static bool Mentions(Setting? setting, string name) => setting?.Value switch
    {
        string text => Scope.Words(text).Contains(name),
        Setting[] items => Array.Exists(items, item => Mentions(item, name)),
        _ => false,
    };
}

namespace HpcSplit.Cli;

/// <summary>Labels of axes, with their unit where the problem names a system of units.</summary>
internal sealed class UnitLabels(UnitSystem? units)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶";

    public string Time => Label("t", si: "s", atomic: "ħ/hartree");

    public string Length(string name) => Label(name, si: "m", atomic: "bohr");

    public string Energy(string name) => Label(name, si: "J", atomic: "hartree");

    /// <summary>For a density along so many axes.</summary>
    public string Density(string name, int axes) => Label(name, si: $"m⁻{Superscripts[axes]}", atomic: $"bohr⁻{Superscripts[axes]}");

    private string Label(string name, string si, string atomic) =>
        units is null ? name : $"{name} ({(units == UnitSystem.SI ? si : atomic)})";
}

namespace HpcSplit.Cli;

/// <summary>Labels of axes, with their unit where the problem names a system of units.</summary>
internal sealed class UnitLabels(UnitSystem? units)
{
    public string Time => Label("t", TimeUnit);

    public string TimeUnit => Unit(si: "s", atomic: "ħ/hartree");

    public string LengthUnit => Unit(si: "m", atomic: "bohr");

    public string EnergyUnit => Unit(si: "J", atomic: "hartree");

    public string Length(string name) => Label(name, LengthUnit);

    public string Momentum(string name) => Label(name, Unit(si: "kg m/s", atomic: "ħ/bohr"));

    public string Energy(string name) => Label(name, EnergyUnit);

    /// <summary>For a density along so many axes.</summary>
    public string Density(string name, int axes) => Label(name, units is null ? "" : LengthUnit + Notation.Superscript(-axes));

    public string MomentumDensity(string name, int axes)
    {
        string unit = Unit(si: "s/kg/m", atomic: "bohr/ħ");
        return Label(name, axes == 1 || unit == "" ? unit : $"[{unit}]{Notation.Superscript(axes)}");
    }

    /// <summary>A value such as "1.5 fs", in the unit that suits values up to <paramref name="size"/>.</summary>
    public static string Quantity(double value, string unit, double size, string format) =>
        $"{Notation.Number(value / Prefix(unit, size), format)} {Notation.Unit(unit, Power(unit, size))}".TrimEnd();

    /// <summary>The factor of the prefix that <see cref="Quantity"/> gives the unit.</summary>
    public static double Prefix(string unit, double size) => Math.Pow(10, Power(unit, size));

    private static int Power(string unit, double size) => unit is "m" or "s" && size < 1 ? Notation.Power(size, hasPrefix: true) : 0;

    private static string Label(string name, string unit) => unit == "" ? name : $"{name} ({unit})";

    private string Unit(string si, string atomic) => units is null ? "" : units == UnitSystem.SI ? si : atomic;
}

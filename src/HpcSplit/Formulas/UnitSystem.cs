using System.Collections.ObjectModel;

namespace HpcSplit;

/// <summary>A system of units, with ħ and the constants of CODATA 2022 in it. Immutable.</summary>
public sealed class UnitSystem
{
    // In SI. The first four are exact by definition.
    private const double Planck = 6.62607015e-34;
    private const double Charge = 1.602176634e-19;
    private const double Boltzmann = 1.380649e-23;
    private const double Light = 299792458;
    private const double ElectronMass = 9.1093837139e-31;
    private const double ProtonMass = 1.67262192595e-27;
    private const double NeutronMass = 1.67492750056e-27;
    private const double AtomicMass = 1.66053906892e-27;
    private const double Bohr = 5.29177210544e-11;
    private const double Reduced = Planck / (2 * Math.PI);

    /// <summary>The arguments are the base units of SI, and ħ, measured in this system.</summary>
    private UnitSystem(string name, double metre, double kilogram, double second, double coulomb, double hbar)
    {
        Name = name;
        Hbar = hbar;
        double joule = kilogram * metre * metre / (second * second);
        double charge = ExactIfOne(Charge * coulomb);
        double mass = ExactIfOne(ElectronMass * kilogram);
        double bohr = ExactIfOne(Bohr * metre);

        // What follows from the others is derived, so that all systems agree to rounding and not just within the uncertainties.
        double hartree = hbar * hbar / (mass * bohr * bohr);
        Dictionary<string, double> constants = new()
        {
            ["hbar"] = hbar,
            ["ħ"] = hbar,
            ["me"] = mass,
            ["mp"] = ProtonMass * kilogram,
            ["mn"] = NeutronMass * kilogram,
            ["amu"] = AtomicMass * kilogram,
            ["qe"] = charge,
            ["kB"] = Boltzmann * joule,
            ["c0"] = Light * metre / second,
            ["eps0"] = charge * charge / (4 * Math.PI * hartree * bohr),
            ["muB"] = charge * hbar / (2 * mass),
            ["hartree"] = hartree,
            ["bohr"] = bohr,
            ["angstrom"] = 1e-10 * metre,
            ["metre"] = metre,
            ["meter"] = metre,
            ["second"] = second,
            ["kg"] = kilogram,
            ["joule"] = joule,
            ["kelvin"] = 1,
            ["volt"] = joule / coulomb,
            ["tesla"] = kilogram / (coulomb * second),
            ["gauss"] = 1e-4 * kilogram / (coulomb * second),
        };
        constants["mu0"] = 1 / (constants["eps0"] * constants["c0"] * constants["c0"]);
        AddMultiples(constants, "m", metre, "f", "p", "n", "u", "µ", "μ", "m", "c");
        AddMultiples(constants, "s", second, "a", "f", "p", "n", "u", "µ", "μ", "m");
        AddMultiples(constants, "eV", Charge * joule, "n", "u", "µ", "μ", "m", "", "k", "M");
        AddMultiples(constants, "Hz", 1 / second, "m", "", "k", "M", "G", "T");
        AddMultiples(constants, "K", 1, "n", "u", "µ", "μ", "m");
        Constants = new ReadOnlyDictionary<string, double>(constants);
    }

    /// <summary>Metres, kilograms, seconds and coulombs.</summary>
    public static UnitSystem SI { get; } = new("si", metre: 1, kilogram: 1, second: 1, coulomb: 1, Reduced);

    /// <summary>Hartree's units: ħ, the electron's mass, the elementary charge and the Bohr radius are 1.</summary>
    public static UnitSystem Atomic { get; } =
        new("atomic", 1 / Bohr, 1 / ElectronMass, second: Reduced / (ElectronMass * Bohr * Bohr), 1 / Charge, hbar: 1);

    /// <summary>"si" or "atomic", as in a problem file.</summary>
    public string Name { get; }

    /// <summary>The reduced Planck constant.</summary>
    public double Hbar { get; }

    /// <summary>Constants and units by name, such as "me", "eV" and "nm". They can serve as the parameters of a formula.</summary>
    public IReadOnlyDictionary<string, double> Constants { get; }

    private static double ExactIfOne(double value) => Math.Abs(value - 1) < 1e-15 ? 1 : value;

    private static void AddMultiples(Dictionary<string, double> constants, string unit, double size, params string[] prefixes)
    {
        foreach (string prefix in prefixes)
            constants.Add(prefix + unit, Factor(prefix) * size);
    }

    private static double Factor(string prefix) => prefix switch
    {
        "a" => 1e-18,
        "f" => 1e-15,
        "p" => 1e-12,
        "n" => 1e-9,
        "u" or "µ" or "μ" => 1e-6,
        "m" => 1e-3,
        "c" => 1e-2,
        "k" => 1e3,
        "M" => 1e6,
        "G" => 1e9,
        "T" => 1e12,
        _ => 1,
    };
}

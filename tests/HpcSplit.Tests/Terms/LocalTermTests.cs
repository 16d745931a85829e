using HpcSplit.Integration;
using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

/// <summary>The terms that are pointwise in position, alone and together, against the unsplit equation.</summary>
public class LocalTermTests
{
    private const double Duration = 0.4;

    [Flags]
    public enum Parts
    {
        None = 0,
        Contact = 1,
        Matrix = 2,
        DrivenStrength = 4,
        Formula = 8,
        Absorber = 16,
        AbsorberByLevel = 32,
        Gain = 64,
        Coupling = 128,
        Drive = 256,
        Damping = 512,
        Hbar = 1024,
    }

    public static TheoryData<Parts, int, string> EachAlone()
    {
        TheoryData<Parts, int, string> cases = [];
        string[] shapes = ["8", "7", "9"];
        foreach (Parts part in Enum.GetValues<Parts>().Skip(1))
            cases.Add(part, 1 + cases.Count % 2 + (part == Parts.Coupling ? 1 : 0), shapes[cases.Count % 3]);
        return cases;
    }

    public static TheoryData<Parts, int, string> SeededCombinations()
    {
        var random = new Random(14);
        TheoryData<Parts, int, string> cases = [];
        string[] shapes = ["8", "7", "9", "3x4"];
        while (cases.Count < 24)
            cases.Add((Parts)(random.Next(2048) & random.Next(2048) | 1 << random.Next(9)), random.Next(1, 4), shapes[cases.Count % 4]);
        return cases;
    }

    [Theory]
    [Trait("Tier", "Full")]
    [MemberData(nameof(EachAlone))]
    [MemberData(nameof(SeededCombinations))]
    public void SchemesKeepTheirOrder(Parts parts, int levels, string shape)
    {
        Grid grid = Grid(shape);
        Hamiltonian hamiltonian = HamiltonianOf(grid, levels, parts);
        Complex[] start = Start(grid, levels);
        Complex[] expected = EquationOf(grid, levels, parts).Solve(start, Duration, 30);
        foreach (Scheme scheme in new[] { Scheme.Strang, Scheme.Yoshida4, Scheme.Bm6 })
        {
            int steps = scheme == Scheme.Bm6 ? 8 : 32;
            double Error(int count) => Textbook.Distance(expected, Advanced(hamiltonian, scheme, Duration / count, count, start, Fused));
            double coarse = Error(steps);
            double fine = Error(2 * steps);
            Assert.Equal(scheme.Order, Compatibility.Order(hamiltonian, scheme));
            Assert.True(fine < 1e-12 || Math.Log2(coarse / fine) > scheme.Order - 0.25, $"{scheme.Name}: {coarse:E2}, then {fine:E2}");
        }
    }

    [Theory]
    [MemberData(nameof(SeededCombinations))]
    [Trait("Tier", "Full")]
    public void EveryBackendAndWidthAgrees(Parts parts, int levels, string shape)
    {
        Grid grid = Grid(shape);
        Hamiltonian hamiltonian = HamiltonianOf(grid, levels, parts);
        Complex[] start = Start(grid, levels);
        Complex[] expected = Advanced(hamiltonian, Scheme.Rkn4, 0.05, 2, start, Fused);
        foreach (PropagatorOptions options in All.Append(Fused with { TableBudget = 0 }))
            AssertClose(expected, Advanced(hamiltonian, Scheme.Rkn4, 0.05, 2, start, options), 1e-13, options);
    }

    [Theory]
    [InlineData(Parts.Matrix, 3)]
    [InlineData(Parts.Formula, 1)]
    [InlineData(Parts.Formula | Parts.Hbar, 2)]
    [InlineData(Parts.Contact | Parts.Coupling, 2)]
    [InlineData(Parts.Matrix | Parts.Formula | Parts.Coupling, 3)]
    public void TheEnergyIsConserved(Parts parts, int levels)
    {
        Grid grid = Grid("9");
        Complex[] psi = Start(grid, levels);
        using var propagator = new Propagator(HamiltonianOf(grid, levels, parts), Scheme.Bm6, 0.01);
        Measurement before = propagator.Measure(psi);
        propagator.Advance(psi, 100);
        Measurement after = propagator.Measure(psi);
        Assert.True(Math.Abs(after.Interaction - before.Interaction) > 1e-4, "The terms must exchange energy.");
        Assert.Equal(before.Energy, after.Energy, 1e-9);
        Assert.Equal(before.Norm, after.Norm, 1e-12);
    }

    [Fact]
    public void BadTermsAreRefusedByName()
    {
        Grid grid = Grid("8");
        void Refused(string cause, Func<Hamiltonian> make) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(
            () => new Propagator(make(), Scheme.Rkn4, 0.1).Dispose()).Message, StringComparison.Ordinal);

        Refused("symmetric", () => new(grid, [0, 0], []) { InteractionMatrix = [[1, 2], [3, 1]] });
        Refused("2 rows", () => new(grid, [0, 0], []) { InteractionMatrix = [[1, 2], [2]] });
        Refused("3 entries", () => new(grid, [0, 0], []) { Absorbers = [1, 1, 1] });
        Refused("n2", () => new(grid, 0) { Nonlinear = [Field.Density(1)] });
        Refused("density", () => new(grid, Field.Density()));
        Refused("gain", () => new(grid, 0) { Gain = -1 });
        Refused("damping", () => new(grid, 0) { Damping = -1 });
    }

    private static Complex[] Start(Grid grid, int levels)
    {
        Complex[] psi = Textbook.Noise(levels * grid.Points, 3);
        double scale = 1 / Math.Sqrt(psi.Max(Textbook.Density));
        return [.. psi.Select(z => z * scale)];
    }

    private static double Strength(int a, int b) => 0.8 + 0.3 * (a + b) - 0.5 * a * b;

    private static Hamiltonian HamiltonianOf(Grid grid, int levels, Parts parts)
    {
        bool Has(Parts part) => parts.HasFlag(part);
        Field Formula(FormattableString text) => Field.ParseInDensities(FormattableString.Invariant(text), grid.Rank, levels);
        T[] ByLevel<T>(Func<int, T> of) => [.. Enumerable.Range(0, levels).Select(of)];

        Field drive = Has(Parts.Drive) ? Formula($"sin(x + 3*t)") : 0;
        Field modulation = Has(Parts.DrivenStrength) ? Formula($"1 + cos(x - 2*t)/2") : 1;
        Field[][] matrix = Has(Parts.Matrix) ? ByLevel(a => ByLevel(b => Strength(a, b) * modulation)) : [[modulation]];
        Field[] losses = Has(Parts.AbsorberByLevel) ? ByLevel(a => Formula($"0.3*{a + 1}*cos(x)^2")) : [Formula($"0.4*sin(x)^2")];
        Coupling[] couplings = [.. Enumerable.Range(1, levels - 1).Select(a => new Coupling(a - 1, a, Formula($"0.7*cos(x)"), 0.3))];
        return new Hamiltonian(grid, ByLevel(a => Field.OfPoint(Bumps) * (1 - 0.4 * a) + drive), Has(Parts.Coupling) ? couplings : [])
        {
            Hbar = Has(Parts.Hbar) ? 0.8 : 1,
            Interaction = Has(Parts.Contact) ? -0.9 : 0,
            InteractionMatrix = Has(Parts.Matrix) || Has(Parts.DrivenStrength) ? matrix : null,
            Nonlinear = Has(Parts.Formula) ? ByLevel(a => Formula($"n/(1 + n) + (2 + sin(x))*n{a + 1}^2/4")) : null,
            Absorbers = Has(Parts.Absorber) || Has(Parts.AbsorberByLevel) ? losses : null,
            Gain = Has(Parts.Gain) ? Formula($"0.2*(1 + cos(x))") : null,
            Damping = Has(Parts.Damping) ? 0.05 : 0,
            ChemicalPotential = Has(Parts.Damping) ? 0.6 : 0,
        };
    }

    private static Equation EquationOf(Grid grid, int levels, Parts parts)
    {
        double If(Parts part, double value, double otherwise = 0) => parts.HasFlag(part) ? value : otherwise;
        Complex Entry(int row, int column, double[] r, double t, double[] densities)
        {
            double x = r[0];
            if (row != column)
                return Math.Abs(row - column) == 1 ? If(Parts.Coupling, 1) * new Complex(0.7 * Math.Cos(x), 0.3 * (column - row)) : 0;
            double n = densities.Sum();
            double modulation = If(Parts.DrivenStrength, 1 + Math.Cos(x - 2 * t) / 2, 1);
            double mixture = If(Parts.Matrix, densities.Select((each, b) => Strength(row, b) * each).Sum(), If(Parts.DrivenStrength, n));
            double energy = Bumps(r) * (1 - 0.4 * row) + If(Parts.Drive, Math.Sin(x + 3 * t)) + If(Parts.Contact, -0.9 * n)
                + modulation * mixture + If(Parts.Formula, n / (1 + n) + (2 + Math.Sin(x)) * densities[row] * densities[row] / 4);
            double loss = If(Parts.AbsorberByLevel, 0.3 * (row + 1) * Math.Pow(Math.Cos(x), 2), If(Parts.Absorber, 0.4 * Math.Pow(Math.Sin(x), 2)));
            return new Complex(energy, If(Parts.Gain, 0.2 * (1 + Math.Cos(x))) - loss);
        }

        return new Equation(grid, levels, Entry, If(Parts.Hbar, 0.8, 1))
        {
            Damping = If(Parts.Damping, 0.05),
            ChemicalPotential = If(Parts.Damping, 0.6),
        };
    }
}

using HpcSplit.Fields;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class BlockSearchTests
{
    /// <summary>The dense matrix counts as a step for each point, so this keeps larger problems to the iteration.</summary>
    private static readonly EigenstateOptions Iterating = new() { MaxSteps = 150 };

    [Theory]
    [InlineData("x^2/2", "y^2/2", 12)]
    [InlineData("(x^2 - 9)^2/2", "(y^2 - 9)^2/2", 13)]
    [InlineData("min(x^2/2, 8*(x - 4)^2 - 1.501)", "y^2/2", 5)]
    [InlineData("20*cos(pi*x/3)^2", "20*cos(pi*y/3)^2", 17)]
    [InlineData("0", "0", 10)]
    [Trait("Tier", "Full")]
    public void DegenerateLevelsAndSeparateWellsLoseNoState(string alongX, string alongY, int count)
    {
        var axis = new Axis(48, -6, 6);
        double[] xs = Energies(In(new Grid(axis), alongX)), ys = Energies(In(new Grid(axis), alongY.Replace('y', 'x')));
        double[] sums = [.. xs.SelectMany(x => ys.Select(y => x + y)).Order()];
        Expect(sums[..count], Eigenstates.Lowest(In(new Grid(axis, axis), $"{alongX} + {alongY}"), count, Iterating));
    }

    [Theory]
    [InlineData("x^2/2")]
    [InlineData("x^2/2 - 30*(abs(x - 4.125) < 0.01)")]
    [InlineData("min(x^2/2, 3*(x - 5.1)^2 + 0.2)")]
    public void AStartFromEveryOtherPointLosesNoState(string alongX)
    {
        var axis = new Axis(128, -8, 8);
        double[] sums = [.. Energies(In(new Grid(axis), alongX)).SelectMany(x => Enumerable.Range(0, 9).Select(n => x + n + 0.5)).Order()];
        Expect(sums[..6], Eigenstates.Lowest(In(new Grid(axis, axis), $"{alongX} + y^2/2"), 6, Iterating));
    }

    [Theory]
    [InlineData(3, 56, true)]
    [InlineData(5, 31, false)]
    [InlineData(16, 10, true)]
    public void ManyLevelsMatchTheDenseMatrix(int levels, int points, bool isComplex)
    {
        Field[] energies = [.. Enumerable.Range(0, levels).Select(level => Field.Parse($"(x - {level}/8)^2/2 + {level % 3}", 1))];
        Coupling[] couplings = [.. Enumerable.Range(0, levels).Select(level =>
            new Coupling(level, (level + 1) % levels, Field.Parse("0.4*cos(x)", 1), isComplex ? Field.Parse("0.3*sin(x)", 1) : null))];
        var hamiltonian = new Hamiltonian(Line(points, 5), energies, couplings);
        Eigenstates found = Eigenstates.Lowest(hamiltonian, 4, Iterating);
        Expect(Energies(hamiltonian)[..4], found);
        Assert.Equal(isComplex, found.States[0].Psi.Any(z => z.Imaginary != 0));
    }

    [Fact]
    public void OnlyMemoryLimitsTheNumberOfStates()
    {
        var axis = new Axis(18, -5, 5);
        double[] line = Energies(In(new Grid(axis), "x^2/2"));
        double[] sums = [.. line.SelectMany(x => line.Select(y => x + y)).Order()];
        Expect(sums[..250], Eigenstates.Lowest(In(new Grid(axis, axis), "(x^2 + y^2)/2"), 250));

        Hamiltonian large = In(new Grid(new Axis(2048, 0, 1), new Axis(2048, 0, 1)), "0");
        Assert.Contains("GB of memory", Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(large, 1_000_000)).Message);
    }

    [Theory]
    [InlineData(Exchange.Bosons, 1)]
    [InlineData(Exchange.Fermions, -1)]
    public void TwoParticlesKeepTheirSymmetry(Exchange exchange, int sign)
    {
        // The centre of mass has the frequency 1 and the relative motion 2. Odd relative states are those of fermions.
        var axis = new Axis(40, -6, 6);
        Hamiltonian pair = In(new Grid(axis, axis), "(x^2 + y^2)/2 + 3*(x - y)^2/4");
        Eigenstates found = Eigenstates.Lowest(pair, 6, Iterating with { Exchange = exchange });
        double ground = sign > 0 ? 1.5 : 3.5;
        Expect([ground, ground + 1, ground + 2, ground + 3, ground + 4, ground + 4], found);
        Complex[] psi = found.States[5].Psi;
        Assert.Equal(psi, psi.Select((_, j) => sign * psi[j % 40 * 40 + j / 40]));
    }

    [Theory]
    [InlineData("x^2 + 2*y^2", 12, "leave H unchanged")]
    [InlineData("x^2 + y^2", 10, "halves must be equal")]
    public void AnExchangeThatIsNoSymmetryIsRefused(string potential, int pointsAlongY, string cause)
    {
        Hamiltonian hamiltonian = In(new Grid(new Axis(12, -4, 4), new Axis(pointsAlongY, -4, 4)), potential);
        var options = new EigenstateOptions { Exchange = Exchange.Fermions };
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(hamiltonian, 1, options)).Message);
    }

    [Fact]
    public void AnElectronInJoulesHasItsEnergiesAndSigns()
    {
        const double Hbar = 1.054571817e-34, Mass = 9.1093837e-31, Frequency = 1e15;
        var trap = new Hamiltonian(Line(400, 4e-9), x => Mass * Frequency * Frequency * x * x / 2) { Mass = Mass, Hbar = Hbar };
        Eigenstates found = Eigenstates.Lowest(trap, 3, Iterating);
        Assert.True(found.Converged, found.Failure);
        foreach ((int level, Eigenstate state) in found.States.Index())
        {
            Assert.Equal(level + 0.5, state.Energy / (Hbar * Frequency), 1e-12);
            Assert.True(state.Psi[170].Real > 0, "The first lobe is positive.");
        }
    }

    [Fact]
    public void ThreadsChangeNoEnergy()
    {
        Hamiltonian trap = In(new Grid(new Axis(160, -9, 9), new Axis(128, -9, 9)), "(x^2 + 4*y^2)/2");
        Expect([1.5, 2.5], Eigenstates.Lowest(trap, 2, new() { Propagator = new() { Threads = 2 } }));
    }

    private static void Expect(double[] energies, Eigenstates found)
    {
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(energies, found.States.Select(state => state.Energy), (a, b) => Math.Abs(a - b) < 1e-9);
        foreach (Eigenstate[] two in found.States.Chunk(2).Where(chunk => chunk.Length == 2))
            Assert.Equal(0, StateAlgebra.Dot(two[0].Psi, two[1].Psi).Magnitude / StateAlgebra.RealDot(two[0].Psi, two[0].Psi), 1e-11);
    }
}

using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

/// <summary>Stationary states with boundaries, dispersions, rotation and nonlocal terms.</summary>
public class StationaryTermTests
{
    private static readonly Field Trap = Field.Parse("(x^2 + y^2)/2", 2);

    [Theory]
    [InlineData(Boundary.Wall, 1, 2, 5, 5, 8)]
    [InlineData(Boundary.Neumann, 2, 0, 4, 4, 8)]
    public void ASquareBoxHasItsModes(Boundary boundary, double scale, params int[] squares)
    {
        var axis = new Axis(48, 0, 1 / scale, boundary);
        Expect(new Hamiltonian(new Grid(axis, axis), 0), [.. squares.Select(square => square * Math.PI * Math.PI / 2)]);
    }

    [Fact]
    public void AnOddDispersionGivesComplexStates() =>
        Expect(new Hamiltonian(Line(600, 10), x => x * x / 2) { Dispersion = [Field.ParseInMomenta("px^2/2 + 2*px", 1)] }, -1.5, -0.5, 0.5);

    [Fact]
    public void ADispersionNeedNotSeparateOrStartAtZero() => Expect(
        new Hamiltonian(Square(48, 7), Trap) { Dispersion = [Field.ParseInMomenta("(px + py)^2/4 + (px - py)^2 - 500", 2)] },
        -498.5, -497.5, -496.5, -496.5);

    [Fact]
    public void AMagneticFieldGivesTheFockDarwinSpectrum() =>
        Expect(new Hamiltonian(Square(48, 7), Trap) { MagneticField = 1.5 }, 1.25, 1.75, 2.25, 2.75, 3.25, 3.25);

    /// <summary>This small grid splits the level at 1. The values are those of its dense matrix in NumPy.</summary>
    [Fact]
    [Trait("Tier", "Full")]
    public void ALandauLevelIsFoundThoughItIsHighlyDegenerate() =>
        Expect(new Hamiltonian(Square(32, 5.5), 0) { MagneticField = 2 }, 0.9999990212, 0.9999994248, 0.9999999206);

    [Theory]
    [Trait("Tier", "Full")]
    [InlineData(0.4, 3.945944, 0)]
    [InlineData(0.8, 3.19037, 7)]
    public void ARotatingCondensateFindsItsVortices(double rotation, double energy, int vortices)
    {
        const int Points = 96;
        Eigenstates found = Eigenstates.Lowest(new Hamiltonian(Square(Points, 10), Trap) { Interaction = 100, Rotation = rotation });
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(energy, found.States[0].Energy, 1e-5);

        // The phase winds once for each vortex within a circle of radius 3.75.
        Complex[] circle = [.. Enumerable.Range(0, 201).Select(k => Complex.FromPolarCoordinates(18, Math.Tau * k / 200))
            .Select(z => found.States[0].Psi[(Points / 2 + (int)Math.Round(z.Real)) * Points + Points / 2 + (int)Math.Round(z.Imaginary)])];
        Assert.Equal(vortices, circle.Zip(circle.Skip(1), (a, b) => (b / a).Phase).Sum() / Math.Tau, 1e-6);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ADipolarGasHasItsPublishedEnergy()
    {
        const string K = "sqrt(kx^2 + ky^2 + kz^2)", Truncation = $"(1 + 3*cos(10*{K})/(10*{K})^2 - 3*sin(10*{K})/(10*{K})^3)";
        var grid = new Grid(new Axis(48, -12, 12), new Axis(40, -10, 10), new Axis(40, -8, 8));
        var gas = new Hamiltonian(grid, Field.Parse("(0.25*x^2 + y^2 + 2.25*z^2)/2", 3))
        {
            Interaction = 332.4918,
            Nonlocal = Field.ParseInWaveVectors($"where({K} > 0, 105.33272*(4*pi/3)*(3*kz^2/{K}^2 - 1)*{Truncation}, 0)", 3),
        };
        Eigenstates found = Eigenstates.Lowest(gas, 1, new() { RandomStarts = 0 });
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(4.3392, found.States[0].Energy, 1e-4);
        Assert.Equal(5.817, found.States[0].ChemicalPotential, 1e-3);
    }

    private static Grid Square(int points, double half) => new(new Axis(points, -half, half), new Axis(points, -half, half));

    private static void Expect(Hamiltonian hamiltonian, params double[] energies)
    {
        Eigenstates found = Eigenstates.Lowest(hamiltonian, energies.Length, new() { MaxSteps = 1100 });
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(energies, found.States.Select(state => state.Energy), (a, b) => Math.Abs(a - b) < 1e-8);
    }
}

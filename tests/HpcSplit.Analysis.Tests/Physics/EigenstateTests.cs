using HpcSplit.Simd;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class EigenstateTests
{
    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Lab))]
    public void KnownEnergiesComeOut(Backend backend)
    {
        Expect(In(Line(512, 30), "-5*sech(x)^2"), backend, -3.64921894, -1.44765682, -0.24609470);
        Expect(In(Line(256, 40), "-1/sqrt(x^2 + 2)"), backend, -0.5);
        Expect(In(Line(64, 8), "x^2/2 + 1000"), backend, 1000.5);
        Expect(In(Line(64, 8), "x^2/2 - 1000"), backend, -999.5);
        Expect(In(new Grid(new Axis(32, -7, 7), new Axis(36, -7, 7)), "(x^2 + y^2)/2"), backend, 1, 2, 2);
    }

    [Fact]
    public void ACountMayEndInsideADegenerateLevel() =>
        Expect(In(new Grid(new Axis(20, -5.6, 5.6), new Axis(20, -5.6, 5.6), new Axis(20, -5.6, 5.6)), "(x^2 + y^2 + z^2)/2"), Backend.Auto, 1.5, 2.5);

    [Theory]
    [InlineData("(x^2 - 9)^2/2", 1)]
    [InlineData("(x^2 - 9)^2/2", 4)]
    [InlineData("min(x^2/2, 8*(x - 6)^2 - 1.501)", 1)]
    [InlineData("20*cos(pi*x)^2", 3)]
    [InlineData("1e4*(abs(x) > 3)", 3)]
    [InlineData("-1/abs(x)", 3)]
    [InlineData("exp(x^2)", 2)]
    [InlineData("0", 5)]
    [InlineData("x^2/2", 30)]
    public void HardPotentialsMatchTheDenseMatrix(string potential, int count)
    {
        var hamiltonian = new Hamiltonian(Line(96, 8), Field.Parse(potential, 1)) { Cutoff = 1e4 };
        Expect(hamiltonian, Backend.Auto, Energies(hamiltonian)[..count]);
    }

    [Fact]
    public void HardWallsDoNotForceTinySteps()
    {
        Hamiltonian box = In(Line(128, 8), "1e6*(abs(x) > 3)");
        Eigenstates found = Eigenstates.Lowest(box, 2, new() { MaxSteps = 1000 });
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(Energies(box)[1], found.States[1].Energy, 1e-8);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    public void ATinyGridGivesAnyNumberOfItsStates(int points)
    {
        Hamiltonian hamiltonian = In(Line(points, 2), "x");
        for (int count = 1; count <= points; count++)
            Expect(hamiltonian, Backend.Auto, Energies(hamiltonian)[..count]);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void TwoLevelsMatchTheDenseMatrix(Backend backend, int rank)
    {
        foreach (string coupling in (string[])["0.4*exp(i*x*pi/3)", "0.3", "0", "0.2i"])
        {
            Hamiltonian hamiltonian = TwoLevels(Strip(rank, 24, 6), "x^2/2", "(x - 1)^2/2", coupling);
            Expect(hamiltonian, backend, Energies(hamiltonian)[..3]);
        }
    }

    [Theory]
    [InlineData("strang")]
    [InlineData("sc3c")]
    [InlineData("p4r")]
    [InlineData("bccm4")]
    [InlineData("chin4")]
    public void AnySchemeThatRunsForwardsWillDo(string scheme)
    {
        Eigenstates found = Eigenstates.Lowest(In(Line(64, 8), "x^2/2"), 2, new() { Scheme = Scheme.Named(scheme) });
        Assert.True(found.Converged, found.Failure);
        Assert.Equal(1.5, found.States[1].Energy, 1e-12);
    }

    [Fact]
    public void SmallEnergiesAreFoundToTheSameRelativeAccuracy()
    {
        var hamiltonian = new Hamiltonian(Line(64, 8), x => 1e-10 * x * x / 2) { Mass = 1e10 };
        Assert.Equal(1.5e-10, Eigenstates.Lowest(hamiltonian, 2).States[1].Energy, 1e-20);
    }

    [Theory]
    [MemberData(nameof(BackendsAndRanks), MemberType = typeof(Lab))]
    public void AttractionMakesASolitonOutOfAFlatState(Backend backend, int rank)
    {
        Grid grid = Strip(rank, 256, 20);
        Eigenstate soliton = Ground(In(grid, "0", interaction: -2), backend);
        Assert.Equal(-1.0 / 6, soliton.Energy, 1e-9);
        Assert.Equal(-0.5, soliton.ChemicalPotential, 1e-7);
    }

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Lab))]
    public void RepulsionGivesTheStateThatThePotentialWasMadeFor(Backend backend)
    {
        // With V = r²/2 − g|φ|², the oscillator's ground state φ solves the equation; it has no node, so it is the lowest.
        var grid = new Grid(new Axis(48, -7, 7), new Axis(40, -7, 7));
        Eigenstate found = Ground(In(grid, "(x^2 + y^2)/2 - 30*exp(-x^2 - y^2)/pi", interaction: 30), backend);
        Assert.Equal(1, found.ChemicalPotential, 1e-7);
        Assert.InRange(Distance(grid, found.Psi, Normalized(grid, "exp(-(x^2 + y^2)/2)")), 0, 1e-7);
    }

    [Fact]
    public void AStrongCondensateIsStationaryAndMeetsTheVirialTheorem()
    {
        Hamiltonian hamiltonian = In(Line(256, 20), "x^2/2", interaction: 1000);
        Eigenstate found = Ground(hamiltonian, Backend.Auto);
        Assert.Equal(Math.Pow(1500, 2.0 / 3) / 2, found.ChemicalPotential, 0.02);

        using var propagator = new Propagator(hamiltonian, Scheme.Rkn6, 0.002);
        Measurement parts = propagator.Measure(found.Psi);
        Assert.Equal(0, 2 * parts.Kinetic - 2 * (parts.Potential - parts.Interaction) + parts.Interaction, 1e-6);
        Complex[] expected = [.. found.Psi.Select(z => z * Complex.FromPolarCoordinates(1, -found.ChemicalPotential))];
        propagator.Advance(found.Psi, 500);
        Assert.InRange(Distance(hamiltonian.Grid, found.Psi, expected), 0, 1e-7);
    }

    [Theory]
    [InlineData(-1, 1)]
    [InlineData(1, 0)]
    public void OnlyAttractionBreaksTheSymmetryOfADoubleWell(double interaction, double imbalance)
    {
        Eigenstate found = Ground(In(Line(128, 8), "(x^2 - 4)^2/2", interaction), Backend.Auto);
        Assert.Equal(imbalance, Math.Abs(found.Psi.Select((z, j) => Math.Sign(j - 64) * z.Magnitude * z.Magnitude).Sum() / 8), 1e-4);
    }

    [Fact]
    public void ATwoLevelCondensateLiesInTheLowerDressedState()
    {
        Grid grid = Line(64, 8);
        double single = Ground(In(grid, "x^2/2", interaction: 5), Backend.Auto).Energy;
        Field trap = Field.Parse("x^2/2", 1);
        Assert.Equal(single - 0.5, Ground(new Hamiltonian(grid, trap, trap, 0.3, 0.4) { Interaction = 5 }, Backend.Auto).Energy, 1e-10);
    }

    [Theory]
    [InlineData(0, 1e-20, 1_000_000, "rounding")]
    [InlineData(1, 1e-20, 1_000_000, "rounding")]
    [InlineData(0, 1e-8, 3, "limit of 3 steps")]
    [InlineData(1, 1e-8, 3, "limit of 3 steps")]
    public void AResidualThatIsNotReachedIsReported(double interaction, double residual, long steps, string cause)
    {
        Eigenstates found = Eigenstates.Lowest(In(Line(64, 8), "x^2/2", interaction), 1, new() { Residual = residual, MaxSteps = steps });
        Assert.False(found.Converged);
        Assert.Contains(cause, found.Failure);
        Assert.InRange(found.Steps, 1, 10_000);
    }

    [Fact]
    public void WhatImaginaryTimeCannotDoIsRefused()
    {
        Grid grid = Line(16, 4);
        Assert.Contains("bccm4", Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(In(grid, "x^2"), 1, new() { Scheme = Scheme.Rkn4 })).Message);
        Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(In(grid, "x*t")));
        Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(In(grid, "x^2", 1), 2));
        Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(In(grid, "x^2"), 17));
        Assert.Throws<FieldValueException>(() => Eigenstates.Lowest(In(grid, "1/x")));
        Assert.Throws<FieldValueException>(() => Eigenstates.Lowest(In(grid, "0/0")));
        Assert.Throws<OperationCanceledException>(() => Eigenstates.Lowest(In(grid, "x^2"), 1, new() { Cancellation = new(true) }));
    }

    private static Eigenstate Ground(Hamiltonian hamiltonian, Backend backend) => Assert.Single(Find(hamiltonian, backend, 1).States);

    private static Eigenstates Find(Hamiltonian hamiltonian, Backend backend, int count)
    {
        Eigenstates found = Eigenstates.Lowest(hamiltonian, count, new() { Propagator = On(backend), MaxSteps = 20_000 });
        Assert.True(found.Converged, found.Failure);
        return found;
    }

    private static void Expect(Hamiltonian hamiltonian, Backend backend, params double[] energies)
    {
        IReadOnlyList<Eigenstate> states = Find(hamiltonian, backend, energies.Length).States;
        Assert.Equal(energies, states.Select(state => state.Energy), (a, b) => Math.Abs(a - b) < 1e-8);
        foreach (Eigenstate a in states)
        {
            foreach (Eigenstate b in states)
                Assert.Equal(a == b ? 1 : 0, StateAlgebra.Dot(a.Psi, b.Psi).Magnitude * hamiltonian.Grid.CellVolume, 1e-12);
        }
        if (states[0].Psi.Length > 128)
            return;
        Complex[] product = [.. Dense(hamiltonian) * MathNet.Numerics.LinearAlgebra.CreateVector.DenseOfArray(states[^1].Psi)];
        Assert.Equal(Distance(hamiltonian.Grid, product, [.. states[^1].Psi.Select(z => states[^1].Energy * z)]), states[^1].Residual, 1e-11);
    }
}

using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class CondensateTests
{
    private static readonly Field Trap = Field.Parse("x^2/2", 1);

    [Fact]
    public void ARoundTrapTakesFewTransforms()
    {
        var axis = new Axis(96, -8, 8);
        Eigenstates found = Eigenstates.Lowest(In(new Grid(axis, axis), "(x^2 + y^2)/2", 100), 1, new() { Residual = 1e-8 });
        Assert.Equal(3.945944, Only(found).Energy, 1e-6);
        Assert.InRange(found.FftPairs, 2 * found.Steps, 350);
    }

    [Fact]
    public void TwoSpeciesKeepTheirNumbers()
    {
        var mixture = new Hamiltonian(Line(256, 16), [Trap, Trap], []) { InteractionMatrix = [[248.5, 233.5], [233.5, 248.5]] };
        Eigenstate state = Only(Eigenstates.Lowest(mixture, 1, new() { Particles = [0.6, 0.4] }));
        Assert.Equal(15.259936, state.Energy, 1e-6);
        Assert.Equal(0.6, Math.Pow(mixture.Grid.Norm(state.Psi.AsSpan(0, 256)), 2), 1e-13);
        Assert.True(state.ChemicalPotentials[0] > state.ChemicalPotentials[1]);
    }

    [Fact]
    public void SpeciesThatDoNotMixLieSideBySide()
    {
        var mixture = new Hamiltonian(Line(128, 10), [Trap, Trap], []) { InteractionMatrix = [[50, 150], [150, 50]] };
        Complex[] psi = Only(Eigenstates.Lowest(mixture, 1, new() { Particles = [0.5, 0.5] })).Psi;
        double[] centres = [.. psi.Chunk(128).Select(level => level.Select((z, j) => Math.Sign(j - 64) * StateAlgebra.Density(z)).Sum())];
        Assert.InRange(Math.Abs(centres[0] - centres[1]) * mixture.Grid.CellVolume, 0.95, 1);
    }

    [Fact]
    public void ManyParticlesActLikeAStrongerInteraction()
    {
        Eigenstate one = Only(Eigenstates.Lowest(In(Line(128, 12), "x^2/2", 100)));
        Eigenstate many = Only(Eigenstates.Lowest(In(Line(128, 12), "x^2/2", 1e-4), 1, new() { Particles = [1e6] }));
        Assert.Equal(one.ChemicalPotential, many.ChemicalPotential, 1e-7);
        Assert.Equal(one.Energy, many.Energy / 1e6, 1e-11);
    }

    [Fact]
    public void ANonlinearFormulaBindsADroplet()
    {
        // U = n − √n has ψ = −3μ / (1 + √(1 + 9μ/2) cosh(√(−2μ) x)).
        const double Mu = -0.2;
        Grid grid = Line(256, 40);
        Complex[] exact = grid.SamplePoints(r => -3 * Mu / (1 + Math.Sqrt(1 + 4.5 * Mu) * Math.Cosh(Math.Sqrt(-2 * Mu) * r[0])));
        var gas = new Hamiltonian(grid, 0) { Nonlinear = [Field.ParseInDensities("n - sqrt(n)", 1, 1)] };
        Eigenstate found = Only(Eigenstates.Lowest(gas, 1, new() { Particles = [Math.Pow(grid.Norm(exact), 2)] }));
        Assert.Equal(Mu, found.ChemicalPotential, 1e-7);
    }

    [Theory]
    [InlineData(-5.5, true)]
    [InlineData(-6, false)]
    public void BeyondTheTownesThresholdThereIsNoGroundState(double interaction, bool exists)
    {
        var axis = new Axis(64, -5, 5);
        Eigenstates found = Eigenstates.Lowest(In(new Grid(axis, axis), "(x^2 + y^2)/2", interaction));
        Assert.Equal(exists, found.Converged);
        Assert.Equal(exists, found.Failure?.Contains("collapse") != true);
    }

    [Fact]
    public void RelaxingKeepsTheNormAndAParity()
    {
        Grid grid = Line(64, 8);
        Eigenstate odd = Only(Eigenstates.Relax(In(grid, "x^2/2"), State(grid, "3*x*exp(-x^2)")));
        Assert.Equal(1.5, odd.ChemicalPotential, 1e-10);
        Assert.Equal(grid.Norm(State(grid, "3*x*exp(-x^2)")), grid.Norm(odd.Psi), 1e-13);
    }

    [Theory]
    [InlineData("x^2/2", "exp(-(x - 2)^2 + i*x)", 0.7)]
    [InlineData("1e4*(abs(x) > 3)", "exp(-(x - 2)^2)", 2)]
    [InlineData("x^2/2", "(x + 1e-6)*exp(-x^2/2)", 6)]
    public void ASetImaginaryTimeMatchesTheDenseExponential(string potential, string start, double duration)
    {
        Grid grid = Line(48, 6);
        Hamiltonian hamiltonian = In(grid, potential);
        Complex[] psi = Normalized(grid, start);
        var evd = Dense(hamiltonian).Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Hermitian);
        var amplitudes = evd.EigenVectors.ConjugateTransposeThisAndMultiply(MathNet.Numerics.LinearAlgebra.CreateVector.DenseOfArray(psi));
        Complex[] exact = [.. evd.EigenVectors * amplitudes.PointwiseMultiply(evd.EigenValues.Map(energy => Complex.Exp(-energy * duration)))];
        grid.Normalize(exact);
        Assert.InRange(Distance(grid, Only(Eigenstates.RelaxFor(hamiltonian, psi, duration)).Psi, exact), 0, 2e-5);
    }

    [Fact]
    public void ALongImaginaryTimeEndsInTheGroundState()
    {
        Hamiltonian gas = In(Line(64, 8), "x^2/2", 10);
        Eigenstate relaxed = Only(Eigenstates.RelaxFor(gas, Normalized(gas.Grid, "exp(-(x - 1)^2)"), 30));
        Assert.InRange(Distance(gas.Grid, relaxed.Psi, Only(Eigenstates.Lowest(gas)).Psi), 0, 1e-7);
    }

    [Theory]
    [InlineData("a total, or one for each", 1.0, 1.0, 1.0)]
    [InlineData("not negative", -1.0)]
    [InlineData("sum positive", 0.0)]
    [InlineData("couples levels", 1.0, 1.0)]
    public void UnusableNumbersOfParticlesAreRefused(string cause, params double[] particles)
    {
        Hamiltonian coupled = TwoLevels(Line(16, 4), "x^2", "x^2", "1");
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Eigenstates.Lowest(coupled, 1, new() { Particles = particles })).Message);
    }

    private static Eigenstate Only(Eigenstates found)
    {
        Assert.True(found.Converged, found.Failure);
        return Assert.Single(found.States);
    }
}

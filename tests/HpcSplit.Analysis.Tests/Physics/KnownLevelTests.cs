namespace HpcSplit.Analysis.Tests.Physics;

/// <summary>Spectra that are known in closed form, between walls and in magnetic fields.</summary>
public class KnownLevelTests
{
    [Theory]
    [InlineData(Boundary.Wall, 0)]
    [InlineData(Boundary.Neumann, 1)]
    public void ABoxOfWidthOneHasHalfOfPiSquared(Boundary boundary, int state)
    {
        var box = new Hamiltonian(new Grid(new Axis(16, 0, 1, boundary)), 0);
        Assert.Equal(Math.PI * Math.PI / 2, Eigenstates.Lowest(box, state + 1).States[state].Energy, 1e-12);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void AQuantumDotHasTheFockDarwinSpectrum()
    {
        const double B = 0.9;
        var axis = new Axis(32, -7, 7);
        var dot = new Hamiltonian(new Grid(axis, axis), Field.Parse("(x^2 + y^2)/2", 2)) { MagneticField = B };
        double frequency = Math.Sqrt(1 + B * B / 4);
        IEnumerable<double> Shell(int n) => Enumerable.Range(-6, 13).Select(m => (2 * n + Math.Abs(m) + 1) * frequency - m * B / 2);
        double[] expected = [.. Enumerable.Range(0, 3).SelectMany(Shell).Order().Take(6)];
        foreach ((double energy, Eigenstate state) in expected.Zip(Eigenstates.Lowest(dot, 6).States))
            Assert.Equal(energy, state.Energy, 1e-8);
    }

    /// <summary>The state conj(z)ⁿ exp(−B|z|²/4) is in Landau level n: it has that energy, and only turns its phase.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public void AFreeChargeHasLandauLevels(int level)
    {
        const double B = 2;
        const double Mass = 1.6;
        var grid = new Grid(new Axis(45, -8.5, 8.5), new Axis(48, -8.5, 8.5));
        Complex[] start = grid.Sample((x, y) => Complex.Pow(new Complex(x, -y), level) * Math.Exp(-B * (x * x + y * y) / 4));
        grid.Normalize(start);
        double energy = (level + 0.5) * B / Mass;
        using var propagator = new Propagator(new Hamiltonian(grid, 0) { MagneticField = B, Mass = Mass }, Scheme.Named("omf6"), 0.05);
        Complex[] psi = [.. start];
        propagator.Advance(psi, 20);
        Assert.Equal(energy, propagator.Measure(psi).Kinetic, 1e-8);
        Assert.InRange(grid.Norm([.. psi.Zip(start, (z, first) => z - first * Complex.FromPolarCoordinates(1, -energy))]), 0, 1e-8);
    }
}

using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

/// <summary>Kicks that are a table times a simple phase, against the same equation in a form that has no shortcut.</summary>
[Trait("Category", "Kernel")]
public class CheapKickTests
{
    [Theory]
    [InlineData("300", "rkn4", 0)]
    [InlineData("67", "sc3r", 0)]
    [InlineData("64", "rkn4", 3)]
    [InlineData("70x11", "rkn4", 0.5)]
    [InlineData("9x260", "sc4r", 0)]
    [InlineData("5x2x18", "strang", 40)]
    public void ALinearDriveAndAnInteractionGiveWhatSinesGive(string shape, string name, double interaction)
    {
        Grid grid = Grid(shape);
        double Drive(ReadOnlySpan<double> r, double t) => Math.Sin(3 * t) * (r[0] - 1) - 2 * t * r[^1] / 3 + t;
        Field tilt = Field.Parse($"sin(3*t)*(x - 1) - 2*t*{"xyz"[grid.Rank - 1]}/3 + t", grid.Rank);
        var cheap = new Hamiltonian(grid, Field.OfPoint(Bumps) + tilt) { Interaction = interaction };
        var plain = new Hamiltonian(grid, Field.OfPointAndTime(grid.Rank, (r, t) => Bumps(r) + Drive(r, t))) { Interaction = interaction };
        Scheme scheme = Scheme.All.Single(candidate => candidate.Name == name);
        Complex[] start = [.. Textbook.Noise(grid.Points, 1).Select((z, j) => z * Math.Sin(0.05 * j))];
        Complex[] expected = Advanced(plain, scheme, 0.05, 4, start, Fused);
        foreach (PropagatorOptions options in All)
            AssertClose(expected, Advanced(cheap, scheme, 0.05, 4, start, options), 1e-13, options);

        using var propagator = new Propagator(cheap, scheme, 0.05);
        Assert.Contains("phase table", propagator.Plan, StringComparison.Ordinal);
    }

    [Fact]
    public void AConstantForceLeavesNoBiasInTheNorm()
    {
        Grid grid = Grid("256");
        Complex[] psi = Textbook.Noise(grid.Points, 2);
        double norm = grid.Norm(psi);
        using var propagator = new Propagator(new Hamiltonian(grid, Field.Parse("0.37*(t > -1)*x", 1)), Scheme.Strang, 0.1);
        propagator.Advance(psi, 20_000);
        Assert.Equal(1, grid.Norm(psi) / norm, 1e-11);
    }

    [Fact]
    public void ADriveThatIsNotFiniteIsNamed()
    {
        Grid grid = Grid("16");
        using var propagator = new Propagator(new Hamiltonian(grid, Field.Parse("x^2 + x*sqrt(1 - t)", 1)), Scheme.Strang, 0.4);
        var fault = Assert.Throws<FieldValueException>(() => propagator.Advance(Textbook.Noise(16, 1), 5));
        Assert.Contains("t = 1.2", fault.Message, StringComparison.Ordinal);
    }
}

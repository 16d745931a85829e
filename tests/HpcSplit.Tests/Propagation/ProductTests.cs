using HpcSplit.Integration;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Propagation;

[Trait("Category", "Kernel")]
public class ProductTests
{
    [Theory]
    [InlineData("2")]
    [InlineData("70")]
    [InlineData("127")]
    [InlineData("1024")]
    [InlineData("40x11")]
    [InlineData("17x300")]
    [InlineData("200x256")]
    [InlineData("5x6x16")]
    [InlineData("3x64x64")]
    [InlineData("13x5x3x4")]
    [Trait("Tier", "Full")]
    public void HpsiAndItsCombinationsAgreeWithTheTextbook(string shape)
    {
        Grid grid = Grid(shape);
        Hamiltonian hamiltonian = Bumpy(grid);
        var textbook = new Textbook(grid, Masses(grid));
        Complex[] psi = Textbook.Noise(grid.Points, 1);
        Complex[] old = Textbook.Noise(grid.Points, 2);
        Complex[] image = [.. textbook.KineticTimes(psi).Select((z, j) => z + Bumps(textbook.Position(j)) * psi[j])];
        Complex[] combined = [.. image.Select((z, j) => 0.3 * z - 2 * psi[j] - old[j])];
        foreach (PropagatorOptions options in All)
        {
            using var propagator = new Propagator(hamiltonian, Scheme.Strang, 0.1, options with { Threads = 2 });
            Complex[] result = [.. psi.Select(_ => Complex.NaN)];
            propagator.ApplyHamiltonian(psi, result);
            AssertClose(image, result, 1e-13, options);

            Complex[] sum = [.. psi];
            old.CopyTo(result, 0);
            propagator.ApplyHamiltonian(psi, result, new Combination { Scale = 0.3, Shift = -2, Kept = -1, Sum = sum, SumWeight = new(1, 2) });
            AssertClose(combined, result, 1e-13, options);
            AssertClose([.. psi.Zip(combined, (z, term) => z + new Complex(1, 2) * term)], sum, 1e-13, options);
        }
    }

    [Fact]
    public void TheResultMustBeASeparateSpanOfTheRightLength()
    {
        using var propagator = new Propagator(Bumpy(Grid("8")), Scheme.Strang, 0.1);
        var room = new Complex[12];
        Assert.Throws<ArgumentException>(() => propagator.ApplyHamiltonian(room.AsSpan(0, 8), room.AsSpan(4, 8)));
        Assert.Throws<ArgumentException>(() => propagator.ApplyHamiltonian(new Complex[8], room));
    }
}

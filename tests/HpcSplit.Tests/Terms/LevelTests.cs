using HpcSplit.Tests.Propagation;
using static HpcSplit.Tests.Propagation.Setups;

namespace HpcSplit.Tests.Terms;

[Trait("Category", "Kernel")]
public class LevelTests
{
    [Theory]
    [InlineData(3, "13")]
    [InlineData(3, "16")]
    [InlineData(4, "13")]
    [InlineData(4, "16")]
    [InlineData(16, "7")]
    [InlineData(16, "8")]
    [InlineData(2, "5x4")]
    [InlineData(5, "3x2x5")]
    public void StaticLevelsAgreeWithADenseExponential(int levels, string shape)
    {
        Grid grid = Grid(shape);
        Hamiltonian hamiltonian = Coupled(grid, levels);
        var equation = new Equation(grid, levels, (row, column, r, _, _) => Entry(row, column, r));
        Complex[] start = Textbook.Noise(levels * grid.Points, levels);
        Complex[] expected = equation.Exponential(start, 0.2);
        foreach (PropagatorOptions options in All.Append(Fused with { TableBudget = 0 }))
        {
            AssertClose(expected, Advanced(hamiltonian, Scheme.Bm6, 0.02, 10, start, options), 1e-9, options);
            using var propagator = new Propagator(hamiltonian, Scheme.Sc6r, 0.02, options);
            Complex[] psi = [.. start];
            propagator.Advance(psi, 10);
            AssertClose(expected, psi, 1e-9, options);

            var product = new Complex[psi.Length];
            propagator.ApplyHamiltonian(psi, product);
            AssertClose(equation.Apply(psi, 0), product, 1e-13, options);
            Measurement measured = propagator.Measure(psi);
            Assert.Equal(psi.Zip(product, (z, image) => (Complex.Conjugate(z) * image).Real).Sum() * grid.CellVolume, measured.Energy, 1e-11);
            Assert.Equal(psi[^(int)grid.Points..].Sum(Textbook.Density) * grid.CellVolume, measured.Population(levels - 1), 1e-13);
        }
    }

    [Theory]
    [InlineData("70", 0)]
    [InlineData("40x11", 0)]
    [InlineData("9x300", 0)]
    [InlineData("9x300", 1)]
    [InlineData("5x6x16", 2)]
    public void TablesGiveWhatIsComputedOnTheFly(string shape, int axis)
    {
        Grid grid = Grid(shape);
        Field along = Field.Parse($"cos({"xyz"[axis]})", grid.Rank);
        Field bumps = Field.OfPoint(Bumps);
        Hamiltonian[] kinds =
        [
            new(grid, [along, 1, -along], [new(0, 2, along, 0.3), new(2, 1, 0.5)]),
            new(grid, [bumps, bumps + 2, bumps - 1], [new(0, 1, 0.7, 0.3), new(1, 2, 0.5)]) { Absorber = bumps * bumps },
            new(grid, [bumps, bumps + 2], [new(0, 1, 0.7, 0.3)]),
            new(grid, [bumps, along, -bumps], []),
        ];
        foreach (Hamiltonian hamiltonian in kinds)
        {
            Complex[] start = Textbook.Noise(hamiltonian.Levels * grid.Points, 2);
            Complex[] expected = Advanced(hamiltonian, Scheme.Sc3r, 0.1, 3, start, Fftw with { TableBudget = 0 });
            foreach (PropagatorOptions options in All)
                AssertClose(expected, Advanced(hamiltonian, Scheme.Sc3r, 0.1, 3, start, options), 1e-13, options);
        }
    }

    [Theory]
    [InlineData("0")]
    [InlineData("0.3*cos(x)")]
    public void StirapAgreesWithAnUnsplitSolution(string modulation)
    {
        Grid grid = new(new Axis(11, -Math.PI, Math.PI));
        Field pump = Field.Parse($"8*exp(-(t - 3.6)^2)*(1 + {modulation})", 1);
        Field stokes = Field.Parse("8*exp(-(t - 2.4)^2)", 1);
        Field trap = Field.Parse("1 - cos(x)", 1);
        var hamiltonian = new Hamiltonian(grid, [trap, trap + 0.5, trap], [new(0, 1, pump), new(1, 2, stokes)]);
        var equation = new Equation(grid, 3, (row, column, r, t, _) => (Math.Min(row, column), Math.Max(row, column)) switch
        {
            (0, 1) => 8 * Math.Exp(-(t - 3.6) * (t - 3.6)) * (modulation == "0" ? 1 : 1 + 0.3 * Math.Cos(r[0])),
            (1, 2) => 8 * Math.Exp(-(t - 2.4) * (t - 2.4)),
            (0, 2) => 0,
            _ => 1 - Math.Cos(r[0]) + (row == 1 ? 0.5 : 0),
        });
        Complex[] start = [.. grid.Sample(x => Math.Exp(Math.Cos(x))), .. new Complex[22]];
        grid.Normalize(start);
        Complex[] expected = equation.Solve(start, 6, 150);
        Assert.InRange(expected[22..].Sum(Textbook.Density) * grid.CellVolume, 0.98, 1);
        foreach (PropagatorOptions options in All)
            AssertClose(expected, Advanced(hamiltonian, Scheme.Bm6, 0.02, 300, start, options), 1e-9, options);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AFarDetunedRamanPulseSharesThePopulation(bool driven)
    {
        double detuning = 2 * Math.PI * 7e8;
        Field half = Math.Sqrt(4 * Math.PI * 1e4 * detuning) / 2 * (driven ? Field.OfTime(_ => 1) : 1);
        Grid grid = Grid("4");
        var hamiltonian = new Hamiltonian(grid, [-detuning, -detuning, 0], [new(0, 2, half), new(1, 2, half)]);
        Complex[] psi = [1, 1, 1, 1, .. new Complex[8]];
        grid.Normalize(psi);
        using var propagator = new Propagator(hamiltonian, Scheme.Rkn4, 25e-8);
        propagator.Advance(psi, 100);
        Measurement end = propagator.Measure(psi);
        Assert.Equal(0.499997, end.Population(0), 6e-7);
        Assert.Equal(0.499974, end.Population(1), 6e-7);
        Assert.Equal(2.86e-5, end.Population(2), 6e-8);
        Assert.Equal(1, end.Norm, 2e-13);
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e14)]
    [InlineData(1e100)]
    public void AHugeDetuningLeavesTheFlowUnitaryAndTheOtherLevelsRight(double detuning)
    {
        Grid grid = Grid("12");
        Field coupling = Field.Parse("cos(x)", 1);
        var three = new Hamiltonian(grid, [coupling, 0, Field.OfTime(_ => detuning)], [new(0, 1, coupling), new(1, 2, coupling)]);
        Complex[] start = Textbook.Noise(36, 3);
        Complex[] end = Advanced(three, Scheme.Strang, 0.1, 20, start, Fused);
        Assert.Equal(1, grid.Norm(end) / grid.Norm(start), 1e-13);
        Complex[] two = Advanced(new Hamiltonian(grid, coupling, 0, coupling, 0), Scheme.Strang, 0.1, 20, start[..24], Fused);
        AssertClose(two, end[..24], 1e-12 + 20 / detuning, detuning);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(5)]
    public void TheBoundsHoldTheSpectrumAndTheTransposeIsOne(int levels)
    {
        Grid grid = Grid("6");
        Hamiltonian hamiltonian = Coupled(grid, levels);
        double[] eigenvalues = [.. Enumerable.Range(0, 6).SelectMany(j => MathNet.Numerics.LinearAlgebra.Matrix<Complex>.Build
            .Dense(levels, levels, (row, column) => Entry(row, column, [grid.Axes[0].Position(j)])).Evd().EigenValues.Select(z => z.Real))];
        (double lowest, double highest) = hamiltonian.LinearBounds();
        double slack = levels == 2 ? 1e-13 : 1.5;
        Assert.InRange(eigenvalues.Min() - lowest, -1e-13, slack);
        Assert.InRange(highest - eigenvalues.Max(), -1e-13, slack);

        Complex[] psi = Textbook.Noise(6 * levels, 1);
        var product = new Complex[psi.Length];
        using var transposed = new Propagator(hamiltonian.Transposed(), Scheme.Strang, 0.1);
        transposed.ApplyHamiltonian(psi, product);
        AssertClose(new Equation(grid, levels, (row, column, r, _, _) => Entry(column, row, r)).Apply(psi, 0), product, 1e-13, levels);
    }

    [Fact]
    public void AMatrixThatCannotBeIsRefused()
    {
        static string Refusal(int levels, params Coupling[] couplings) =>
            Assert.Throws<ArgumentException>(() => new Hamiltonian(Grid("4"), [.. Enumerable.Repeat<Field>(0, levels)], couplings)).Message;
        Assert.Matches("1 to 16 levels, not 17", Refusal(17));
        Assert.Matches("1 to 16 levels, not 0", Refusal(0));
        Assert.Matches("levels 1 and 3, but the levels are 0 to 2", Refusal(3, new Coupling(1, 3, 1)));
        Assert.Matches("level 1 to itself", Refusal(3, new Coupling(1, 1, 1)));
        Assert.Matches("coupled twice", Refusal(3, new Coupling(0, 1, 1), new Coupling(1, 0, 1)));
    }

    internal static Complex Entry(int row, int column, ReadOnlySpan<double> r)
    {
        if (row > column)
            return Complex.Conjugate(Entry(column, row, r));
        double real = Math.Cos(row + 2 * column + r[0]) + 0.3 * Math.Sin(r[^1] * (1 + row));
        return row == column ? real : new Complex(real, Math.Sin(column - 3 * row + r[^1])) / (1 + column - row);
    }

    /// <summary>Every other coupling is given below the diagonal.</summary>
    internal static Hamiltonian Coupled(Grid grid, int levels)
    {
        static Coupling Between(int row, int column) =>
            new(row, column, Field.OfPoint(r => Entry(row, column, r).Real), Field.OfPoint(r => Entry(row, column, r).Imaginary));
        IEnumerable<Coupling> couplings = Enumerable.Range(0, levels).SelectMany(column =>
            Enumerable.Range(0, column).Select(row => (row + column) % 2 == 0 ? Between(row, column) : Between(column, row)));
        return new Hamiltonian(grid, [.. Enumerable.Range(0, levels).Select(level => Between(level, level).Real)], [.. couplings]);
    }
}

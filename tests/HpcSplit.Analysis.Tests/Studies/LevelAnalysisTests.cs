using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Analysis.Tests;

/// <summary>Stability and studies beyond one level in a periodic box, against dense matrices.</summary>
public class LevelAnalysisTests
{
    private static readonly Axis Axis = new(11, -4, 4);
    private static readonly Grid Grid = new(Axis);
    private static readonly Complex[] Packet = Grid.Sample(x => Complex.Exp(new Complex(-x * x / 2, x)));

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void RadiusAndNormAreThoseOfTheDenseStep(int levels)
    {
        Matrix<Complex> step = Dense(levels).Step(Scheme.P4r, 0.4);
        StabilityReport report = Stability.Analyze(Coupled(levels), Scheme.P4r, 40, 100);
        Assert.Equal(step.Evd().EigenValues.Max(value => value.Magnitude), report.SpectralRadius, 1e-11);
        Assert.Equal(step.L2Norm(), report.SpectralNorm, 1e-11);
    }

    [Fact]
    public void ManyLevelsOnASmallGridGetAnEstimate()
    {
        var hamiltonian = new Hamiltonian(new Grid(new Axis(256, -40, 40)), [.. Enumerable.Repeat<Field>(1, 16)], []);
        StabilityReport report = Stability.Analyze(hamiltonian, Scheme.Sc4r, 0.1, 2);
        Assert.False(report.Exact);
        Assert.Equal(1, report.SpectralRadius, 1e-12);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(3, 1e-20)]
    public void TheExactReferenceKeepsComplexCouplingsInAnyUnits(int levels, double hbar)
    {
        Complex[] initial = [.. Enumerable.Range(1, levels).SelectMany(level => Packet.Select(z => z / level))];
        Complex[] exact = [.. Dense(levels).Exact(3) * CreateVector.Dense(initial)];
        ReferenceState reference = ReferenceState.Of(Coupled(levels, hbar), initial, 3 * hbar, 100, new());
        Assert.StartsWith("exact", reference.Method);
        Assert.InRange(ReferenceState.Distance(Grid, exact, reference.State), 0, 1e-12);
        Assert.InRange(reference.Error, 1e-15, 1e-12);
    }

    [Fact]
    public void AConvergedReferenceUsesASchemeThatKeepsItsOrder()
    {
        Field x = Field.Coordinate(0);
        Assert.Equal("rkn8", ReferenceState.SchemeFor(new Hamiltonian(Grid, x) { Interaction = 1 }).Name);
        Assert.Equal("rkn8", ReferenceState.SchemeFor(new Hamiltonian(Grid, x) { Absorber = x * x }).Name);
        Assert.Equal("bm6", ReferenceState.SchemeFor(new Hamiltonian(Grid, x) { Absorber = x * x, Interaction = 1 }).Name);
        Assert.Equal("bm6", ReferenceState.SchemeFor(Coupled(3)).Name);
    }

    [Fact]
    public void GainIsNeitherUnitaryNorADivergence()
    {
        var amplifier = new Hamiltonian(Grid, x => x * x / 2) { Gain = 1 };
        Assert.Equal(Math.Exp(0.1), Stability.Analyze(amplifier, Scheme.Strang, 2, 20).SpectralRadius, 1e-12);
        StudyResult result = Study.Run(amplifier, Packet, 2, [Scheme.Strang], [40, 80]);
        Assert.Equal(2, result.ObservedOrder(Scheme.Strang).GetValueOrDefault(), 0.1);
        Assert.All(result.Runs, run => Assert.True(run is { DivergedAt: null, MaxNormError: null, MaxEnergyError: null }));
    }

    [Theory]
    [InlineData(Boundary.Wall)]
    [InlineData(Boundary.Neumann)]
    public void TheWavesOfABoxAreItsSinesOrCosines(Boundary boundary)
    {
        var box = new Grid(new Axis(6, 0, Math.PI, boundary));
        for (int wave = 0; wave < 6; wave++)
        {
            Complex[] standing = box.Sample(x => boundary == Boundary.Wall ? Math.Sin((wave + 1) * x) : Math.Cos(wave * x));
            Complex[] psi = [.. standing];
            WaveBasis.ToWaves(box, psi);
            Assert.Equal(wave, Assert.Single(psi.Index(), amplitude => amplitude.Item.Magnitude > 1e-13).Index);
            WaveBasis.ToPoints(box, psi);
            Assert.InRange(ReferenceState.Distance(box, standing, psi), 0, 1e-13);
        }
    }

    private static Complex Entry(int row, int column, double x) =>
        new(row == column ? x * x / (2 + row) : Math.Cos(x + row * column), (column - row) * x / 4);

    /// <summary>With the mass ħ², the problem differs from that of ħ = 1 only in the unit of time.</summary>
    private static Hamiltonian Coupled(int levels, double hbar = 1)
    {
        IEnumerable<int> all = Enumerable.Range(0, levels);
        IEnumerable<Coupling> couplings =
            from row in all
            from column in all.Skip(row + 1)
            select new Coupling(row, column, Field.Of(x => Entry(row, column, x).Real), Field.Of(x => Entry(row, column, x).Imaginary));
        return new(Grid, [.. all.Select(level => Field.Of(x => Entry(level, level, x).Real))], [.. couplings]) { Hbar = hbar, Mass = hbar * hbar };
    }

    private static DenseModel Dense(int levels)
    {
        int n = Axis.Points;
        Matrix<Complex> kinetic = Matrix<Complex>.Build.DenseIdentity(levels).KroneckerProduct(DenseModel.KineticOn(Axis));
        Matrix<Complex> potential = Matrix<Complex>.Build.Dense(
            levels * n, levels * n, (i, j) => i % n == j % n ? Entry(i / n, j / n, Axis.Position(i % n)) : 0);
        return new(kinetic, potential);
    }
}

using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Analysis.Tests;

public class StabilityTests
{
    private static readonly Axis Axis = new(16, -4, 4);

    [Theory]
    [InlineData("sc3c", 0.0, 0.3)]
    [InlineData("p4r", 0.0, 0.5)]
    [InlineData("p4r", 0.7, -0.5)]
    [InlineData("p4c", 0.7, 0.4)]
    public void RadiusAndNormAreThoseOfTheDenseStep(string name, double tilt, double step)
    {
        double Potential(double x) => x * x / 2 + tilt * x;
        Matches(DenseModel.Of(Axis, x => Potential(x)), new Hamiltonian(new Grid(Axis), Potential), Scheme.Named(name), step);
    }

    [Theory]
    [InlineData("yoshida4")]
    [InlineData("sc3r")]
    public void AnAbsorberIsPartOfTheStep(string name) => Matches(
        DenseModel.Of(Axis, x => new(x, -x * x / 4)), new Hamiltonian(new Grid(Axis), x => x) { Absorber = Field.Of(x => x * x / 4) }, Scheme.Named(name), 0.8);

    [Fact]
    public void TwoLevelsWithAComplexCoupling()
    {
        Matrix<Complex> Part(Func<double, Complex> f) => DenseModel.Of(Axis, f).Potential;
        Matrix<Complex> kinetic = DenseModel.KineticOn(Axis), coupling = Part(x => new(0.5, x));
        var dense = new DenseModel(kinetic.DiagonalStack(kinetic), Part(x => x * x).Append(coupling).Stack(coupling.Conjugate().Append(Part(x => -x))));
        Matches(dense, new Hamiltonian(new Grid(Axis), Field.Of(x => x * x), Field.Of(x => -x), Field.Constant(0.5), Field.Of(x => x)), Scheme.P4r, 0.4);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void ASeparableProblemMultipliesItsFactors(double tilt)
    {
        Axis other = new(6, -2, 2);
        StabilityReport Of(Hamiltonian hamiltonian) => Stability.Analyze(hamiltonian, Scheme.P4c, 50, 100);
        StabilityReport x = Of(new(new Grid(Axis), x => x * x + tilt * x)), y = Of(new(new Grid(other), y => Math.Cos(y)));
        StabilityReport both = Of(new(new Grid(Axis, other), (x, y) => x * x + tilt * x + Math.Cos(y)));
        Assert.Equal(x.SpectralRadius * y.SpectralRadius, both.SpectralRadius, 1e-11);
        Assert.Equal(x.SpectralNorm * y.SpectralNorm, both.SpectralNorm, 1e-11);
    }

    [Theory]
    [InlineData("p4r", 20_000)]
    [InlineData("xi-sc4r", 98_304)]
    [InlineData("sc4r", 157_286)]
    [Trait("Tier", "Full")]
    public void TheEstimateOnALargeGridFindsTheExactRadius(string name, long referenceSteps)
    {
        // An axis that the potential does not depend on only adds phases, so the radius is that of the quartic alone.
        double step = LongRun.End / referenceSteps;
        var wide = new Hamiltonian(new Grid(new Axis(128, -8, 8), new Axis(16, 0, 100)), (x, _) => -x * x / 2 + x * x * x * x / 20);
        StabilityReport exact = Stability.Analyze(PaperProblem.Quartic.Hamiltonian, Scheme.Named(name), 2000 * step, 2000);
        StabilityReport estimate = Stability.Analyze(wide, Scheme.Named(name), 2000 * step, 2000);
        Assert.Equal((true, false, exact.Stable, true), (exact.Exact, estimate.Exact, estimate.Stable, estimate.Conclusive));
        Assert.Equal(exact.SpectralRadius, estimate.SpectralRadius, 0.05 * (exact.SpectralRadius - 1) + 1e-12);
        Assert.Equal(exact.SpectralNorm, estimate.SpectralNorm, 1e-6);
        Assert.InRange(exact.SpectralRadius, 0, estimate.RadiusBound + 1e-7);
    }

    [Fact]
    public void AStepThatOverflowsIsUnstable()
    {
        StabilityReport report = Stability.Analyze(new Hamiltonian(new Grid(new Axis(64, -0.1, 0.1)), x => x), Scheme.Sc3c, 10, 10);
        Assert.Equal((double.PositiveInfinity, false), (report.SpectralRadius, report.Stable));
    }

    [Fact]
    public void ProblemsWithoutOneLinearStepAreRefusedUnlessUnitary()
    {
        var driven = new Hamiltonian(new Grid(Axis), Field.Parse("x*sin(t)", 1));
        Assert.Equal(1, Stability.Analyze(driven, Scheme.Rkn4, 1, 10).SpectralRadius);
        Assert.Equal(10, Stability.NearestStableSteps(driven, Scheme.Rkn4, 1, 10));
        Assert.Contains("depends on time", Assert.Throws<ArgumentException>(() => Stability.Analyze(driven, Scheme.Sc4r, 1, 10)).Message, StringComparison.Ordinal);
        var gas = new Hamiltonian(new Grid(Axis), x => x) { Interaction = 1 };
        Assert.Contains("not linear", Assert.Throws<ArgumentException>(() => Stability.Analyze(gas, Scheme.Rkn4, 1, 10)).Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentException>(() => Stability.Analyze(driven, Scheme.Rkn4, 1, 0));
    }

    private static void Matches(DenseModel dense, Hamiltonian hamiltonian, Scheme scheme, double step)
    {
        Matrix<Complex> u = dense.Step(scheme, step);
        StabilityReport report = Stability.Analyze(hamiltonian, scheme, 100 * step, 100);
        Assert.Equal(u.Evd().EigenValues.Max(value => value.Magnitude), report.SpectralRadius, 1e-11);
        Assert.Equal(u.L2Norm(), report.SpectralNorm, 1e-11);
    }
}

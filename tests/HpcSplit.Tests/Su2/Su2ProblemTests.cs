using CsCheck;

namespace HpcSplit.Tests;

// The expected values were computed independently with NumPy; the first two thresholds are also printed in the paper.
public class Su2ProblemTests
{
    private static readonly Su2Problem Paper = new(new(1, 0, 0), new(0, 1, 0));

    [Theory]
    [InlineData("sc3c", 7.572443e-5)]
    [InlineData("sc4c", 2.729567e-6)]
    [InlineData("p4c", 2.565655e-6)]
    [InlineData("yoshida4", 3.394926e-4)]
    public void ErrorAtTimeTen(string name, double error) =>
        Assert.Equal(error, (Paper.Step(Scheme.Named(name), 0.1).Power(100) - Paper.Exact(10)).SpectralNorm, 1e-6 * error);

    [Theory]
    [InlineData("sc3c", 6, 3.1726e-4, 3.1726e-4)]
    [InlineData("sc4c", 4, 9.4497e-6, 9.4497e-6)]
    [InlineData("p4c", 4, 3.0965e-4, 3.1008e-3)]
    public void LargestErrorInUnitarity(string name, int stepsPerUnit, double toHundred, double toThousand)
    {
        PauliMatrix step = Paper.Step(Scheme.Named(name), 1.0 / stepsPerUnit);
        double[] errors = [.. Enumerable.Range(1, 1000 * stepsPerUnit).Select(n => Math.Abs(step.Power(n).SpectralNorm - 1))];
        Assert.Equal(toHundred, errors[..(100 * stepsPerUnit)].Max(), 3e-5 * toHundred);
        Assert.Equal(toThousand, errors.Max(), 3e-5 * toThousand);
    }

    [Theory]
    [InlineData("sc3c", 1.7570473078, 1e-10)]
    [InlineData("sc4c", 2.9139468358, 1e-10)]
    [InlineData("sc3r", 1.85871221, 1e-8)]
    [InlineData("sc4r", 2.12837559, 1e-8)]
    [InlineData("xi-sc4r", 2.20508358, 1e-8)]
    [InlineData("p4c", 0, 0)]
    [InlineData("bccm6", 0, 0)]
    [InlineData("yoshida4", double.PositiveInfinity, 0)]
    public void Threshold(string name, double threshold, double tolerance)
    {
        Assert.Equal(threshold, Paper.Threshold(Scheme.Named(name)), tolerance);
        Assert.Equal(threshold, 1e200 * new Su2Problem(new(0, 1e200, 0), new(0, 0, 1e200)).Threshold(Scheme.Named(name)), tolerance);
    }

    [Fact]
    public void CommutingPartsHaveNoThreshold()
    {
        Assert.Equal(double.PositiveInfinity, new Su2Problem(new(1, 2, 3), new(-0.1, -0.2, -0.3)).Threshold(Scheme.P4c));
        Assert.Equal(double.PositiveInfinity, new Su2Problem(new(1, 2, 3), default).Threshold(Scheme.Sc3c));
        Assert.Equal(double.PositiveInfinity, default(Su2Problem).Threshold(Scheme.Sc3c));
    }

    [Fact]
    public void ANarrowUnstableWindowIsNotMissed()
    {
        // The eigenvalues are off the circle only from 2.21722 to 2.22339, round h |a + b| = π.
        Assert.Equal(2.21722, Paper.Threshold(Scheme.Sc5rRkn), 2e-5);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void SymmetricConjugateSchemesAreConjugateToUnitaryOnesBelowTheThreshold()
    {
        Gen<PauliVector> vectors = Gen.Int[-2000, 2000].Array[3].Select(v => new PauliVector(v[0] / 1e3, v[1] / 1e3, v[2] / 1e3));
        Scheme[] family = [.. Scheme.All.Where(scheme => scheme is { IsSymmetricConjugate: true, IsReal: false, IsProcessed: false })];
        Gen<Scheme> schemes = Gen.Int[0, family.Length - 1].Select(i => family[i]);
        Gen.Select(vectors, vectors, schemes, Gen.Double[0.001, 0.98]).Array[400].Sample(cases => Assert.All(cases, draw =>
        {
            (PauliVector a, PauliVector b, Scheme scheme, double fraction) = draw;
            var problem = new Su2Problem(a, b);
            double h = fraction * Math.Min(problem.Threshold(scheme), 6 / (a.Length + b.Length));
            (Complex larger, Complex smaller) = problem.Step(scheme, h).Eigenvalues;
            Assert.Equal(1, larger.Magnitude, 1e-12);
            Assert.Equal(1, smaller.Magnitude, 1e-12);

            (PauliVector d, PauliVector c) = problem.EffectiveHamiltonian(scheme, h);
            Assert.InRange(h * h * c.Dot(d).Magnitude, 0, 1e-12);
            Assert.InRange((PauliMatrix.Exp(h * (c - Complex.ImaginaryOne * d)) - problem.Step(scheme, h)).SpectralNorm, 0, 1e-12);
            Assert.InRange(Defect(problem.ProcessedStep(scheme, h)), 0, 1e-12);
        }), seed: "0000000000001", iter: 1);
    }

    [Fact]
    public void OnlyAStepOnTheUnitCircleHasAProcessor()
    {
        Assert.InRange(Defect(Paper.Step(Scheme.Sc3c, 0.5)), 1e-3, 1);
        Assert.InRange(Defect(Paper.ProcessedStep(Scheme.Sc3c, 0.5)), 0, 2e-15);
        Assert.Equal(PauliMatrix.Identity, Paper.Processor(Scheme.Rkn4, 0.5));
        Assert.Throws<ArgumentException>(() => Paper.Processor(Scheme.Sc3c, 1.8));
        Assert.Throws<ArgumentException>(() => Paper.Processor(Scheme.P4c, 0.5));
        Assert.Throws<ArgumentException>(() => new Su2Problem(new(Complex.ImaginaryOne, 0, 0), default));
    }

    [Fact]
    public void TheCommutatorGivesChinsSchemeItsOrder()
    {
        static double Error(int steps) => (Paper.Step(Scheme.Chin4, 1.0 / steps).Power(steps) - Paper.Exact(1)).SpectralNorm;
        Assert.Equal(4, Math.Log2(Error(16) / Error(32)), 0.05);
    }

    [Fact]
    public void NothingIsAllocated()
    {
        static double Work() => Paper.Threshold(Scheme.Sc3c) + Paper.ProcessedStep(Scheme.Sc3c, 0.5).Power(9).Log().Length;
        double first = Work();
        long before = GC.GetAllocatedBytesForCurrentThread();
        double second = Work();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    private static double Defect(PauliMatrix u) => (u.Adjoint() * u - PauliMatrix.Identity).SpectralNorm;
}

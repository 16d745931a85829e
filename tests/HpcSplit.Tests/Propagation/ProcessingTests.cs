using HpcSplit.Tests.Terms;

namespace HpcSplit.Tests.Propagation;

public class ProcessingTests
{
    private const double End = 0.6;

    private static readonly Grid Ring = new(new Axis(32, -2 * Math.PI, 2 * Math.PI));

    // The kernel of order 2 in Takahashi and Imada's method, or one of effective order 4 for any two operators.
    private static readonly Scheme WithGradient = Scheme.Named("pmlf4").Kernel.Processed();
    private static readonly Scheme General = AnyTwoOperators();

    [Fact]
    public void ProcessedSc3rKeepsTheNormAThousandTimesBetter()
    {
        var quartic = new Hamiltonian(new Grid(new Axis(128, -8, 8)), Formula("-x^2/2 + x^4/20"));
        double NormError(Scheme scheme)
        {
            using var propagator = new Propagator(quartic, scheme, 0.025);
            Complex[] psi = quartic.Grid.Sample(x => Math.Exp(-x * x / 2));
            quartic.Grid.Normalize(psi);
            double largest = 0;
            while (propagator.StepIndex < 8000)
            {
                propagator.Advance(psi, 4);
                largest = Math.Max(largest, Math.Abs(quartic.Grid.Norm(psi) - 1));
            }
            return largest;
        }
        Assert.InRange(NormError(Scheme.Sc3r) / NormError(Scheme.Sc3r.Processed()), 1000, 1e6);
    }

    [Theory]
    [InlineData("processed(sc3r)", 4)]
    [InlineData("pmlf4", 4)]
    [InlineData("pmlf6", 6)]
    public void ADriveKeepsTheOrder(string name, int order) => Assert.InRange(
        ObservedOrder(
            new Hamiltonian(Ring, Formula("cos(x/2) + sin(3*t + 1)*sin(x/2)")),
            new Equation(Ring, 1, (_, _, r, t, _) => Math.Cos(r[0] / 2) + Math.Sin(3 * t + 1) * Math.Sin(r[0] / 2)),
            Scheme.Named(name)),
        order - 0.3,
        order + 1);

    [Fact]
    public void AnInteractionKeepsTheOrder() => Assert.Equal(
        4,
        ObservedOrder(
            new Hamiltonian(Ring, Formula("cos(x/2)")) { Interaction = 0.5 },
            new Equation(Ring, 1, (_, _, r, _, n) => Math.Cos(r[0] / 2) + 0.5 * n[0]),
            General),
        0.3);

    [Fact]
    public void AnAbsorberKeepsTheOrder() => Assert.Equal(
        4,
        ObservedOrder(
            new Hamiltonian(Ring, Formula("cos(x/2)")) { Absorber = Formula("1 + sin(x/2)") },
            new Equation(Ring, 1, (_, _, r, _, _) => new Complex(Math.Cos(r[0] / 2), -1 - Math.Sin(r[0] / 2))),
            Scheme.Sc3r.Processed()),
        0.3);

    [Fact]
    public void CoupledLevelsGetAProcessorOfTheirOwn()
    {
        var hamiltonian = new Hamiltonian(Ring, [Formula("cos(x/2)"), Formula("-cos(x/2)")], [new Coupling(0, 1, Formula("1 + sin(x/2)"))]);
        var equation =
            new Equation(Ring, 2, (row, column, r, _, _) => row == column ? (1 - 2 * row) * Math.Cos(r[0] / 2) : 1 + Math.Sin(r[0] / 2));
        Assert.Equal(4, ObservedOrder(hamiltonian, equation, General), 0.3);
        Assert.Equal(4, ObservedOrder(hamiltonian, equation, Scheme.Sc3c.Processed()), 0.3);
    }

    [Theory]
    [InlineData("cos(x/2)")]
    [InlineData("cos(x/2 + t)")]
    public void ShortCallsLoseNothingAndAreCounted(string potential)
    {
        var hamiltonian = new Hamiltonian(Ring, Formula(potential));
        using var whole = new Propagator(hamiltonian, WithGradient, 0.1);
        using var pieces = new Propagator(hamiltonian, WithGradient, 0.3);
        pieces.SetStep(0.1);
        Complex[] once = Start(1);
        Complex[] often = Start(1);
        whole.Advance(once, 200);
        for (int call = 0; call < 200; call++)
            pieces.Advance(often, 1);
        Assert.InRange(Distance(once, often), 0, 1e-12);
        Assert.InRange(whole.ProcessorPairs, 2, 5);
        Assert.Equal(201 + 2 * whole.ProcessorPairs, whole.FftPairs);
        Assert.Equal(200 * (2 + 2 * whole.ProcessorPairs), pieces.FftPairs);
    }

    [Fact]
    public void AFieldThatThrowsLeavesThePhysicalState()
    {
        Field potential = Formula("cos(x/2)") * Field.OfTime(t => Math.Sqrt(1 - t));
        using var propagator = new Propagator(new Hamiltonian(Ring, potential), WithGradient, 0.1);
        Assert.Contains("go on smoothly", Assert.Single(propagator.Warnings));
        Complex[] psi = Start(1);
        Assert.Throws<FieldValueException>(() => propagator.Advance(psi, 20));
        Assert.Equal(Start(1), psi);
    }

    [Fact]
    public void WhatAProcessorWouldGetWrongIsRefused()
    {
        static string Refusal(Hamiltonian hamiltonian, Scheme scheme) =>
            Assert.Throws<ArgumentException>(() => new Propagator(hamiltonian, scheme, 0.1)).Message;
        Assert.Contains("jumps", Refusal(new Hamiltonian(Ring, Formula("x*(t > 1)")), General));
        Assert.Contains("damping", Refusal(new Hamiltonian(Ring, Formula("x")) { Damping = 0.1 }, Scheme.Strang.Processed()));
        Assert.Contains("complex", Refusal(new Hamiltonian(Ring, Formula("x")) { Interaction = 1 }, Scheme.Sc3r.Processed()));
    }

    private static Field Formula(string text) => Field.Parse(text, 1);

    // Conjugating a scheme of order 4 with a flow of V and one of T leaves it of order 1.
    private static Scheme AnyTwoOperators()
    {
        Scheme rkn = Scheme.Rkn4;
        return new Scheme([.. rkn.A.Skip(1), rkn.A[0]], [.. rkn.B.Skip(1).SkipLast(1), rkn.B[^1] + rkn.B[0]]).Processed();
    }

    private static Complex[] Start(int levels) =>
        [.. Enumerable.Range(1, levels).SelectMany(level =>
            Ring.Sample(x => Complex.Exp(new Complex(Math.Cos(x / 2), level * Math.Sin(x / 2))) / 3))];

    private static double Distance(Complex[] left, Complex[] right) => left.Zip(right, (a, b) => (a - b).Magnitude).Max();

    private static double ObservedOrder(Hamiltonian hamiltonian, Equation equation, Scheme scheme)
    {
        Complex[] exact = equation.Solve(Start(hamiltonian.Levels), End, 40);
        double Error(int steps)
        {
            using var propagator = new Propagator(hamiltonian, scheme, End / steps);
            Complex[] psi = Start(hamiltonian.Levels);
            propagator.Advance(psi, steps);
            return Distance(psi, exact);
        }
        return Math.Log2(Error(6) / Error(12));
    }
}

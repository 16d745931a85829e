using HpcSplit.Simd;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Physics;

public class ToleranceTests
{
    [Theory]
    [InlineData("quartic", "sc4r", Backend.Fused)]
    [InlineData("quartic", "p4c", Backend.Fftw)]
    [InlineData("square well", "rkn4", Backend.Fused)]
    [InlineData("kink", "omf6", Backend.Fftw)]
    [InlineData("driven", "rkn4", Backend.Fftw)]
    [InlineData("driven", "strang", Backend.Fused)]
    [InlineData("soliton", "rkn4", Backend.Fused)]
    [InlineData("two levels", "rkn6", Backend.Fused)]
    [InlineData("plane, backwards", "sc3r", Backend.Fused)]
    [InlineData("plane, backwards", "rkn4", Backend.Fftw)]
    [Trait("Tier", "Full")]
    public void ToleranceIsMetWithLessThanTwiceTheFewestSteps(string problem, string name, Backend backend)
    {
        (Hamiltonian hamiltonian, Complex[] initial, double duration, Complex[] exact) = Problem(problem);
        Scheme scheme = Scheme.Named(name);
        double Error(long steps) => Distance(hamiltonian.Grid, Evolve(hamiltonian, scheme, initial, duration, steps, On(backend)), exact);
        foreach (double tolerance in (double[])[1e-4, 1e-6, 1e-8, 1e-10])
        {
            StepChoice choice = StepChoice.ForTolerance(hamiltonian, scheme, initial, duration, tolerance, On(backend));
            Assert.True(choice.Reached, choice.Message);
            Assert.InRange(choice.Error, 0, tolerance);
            Assert.InRange(Error(choice.Steps), choice.Error - tolerance / 2, choice.Error + 1e-12);
            foreach (long fewer in ((double[])[0.499, 0.45, 0.4, 0.3]).Select(share => (long)(share * choice.Steps)).Where(steps => steps > 0))
                Assert.False(Error(fewer) <= tolerance, $"{fewer} steps meet {tolerance}, and {choice.Steps} were chosen");
        }
    }

    [Fact]
    public void AFreeParticleTakesOneStep()
    {
        Grid grid = Line(64, 10);
        Assert.Equal(1, StepChoice.ForTolerance(In(grid, "0"), Scheme.Strang, Normalized(grid, "exp(-x^2)"), 3, 1e-12).Steps);
    }

    [Theory]
    [InlineData("x*100*exp(-(500*(t - 1.37))^2)", 0.35449077018110320)]
    [InlineData("x*(1.23 < t < 1.5)", 0.27)]
    public void AShortOrSuddenPulseIsNotSteppedOver(string pulse, double impulse)
    {
        // The pulse shifts the momentum by its impulse, and the position by that times the time that is left.
        Grid grid = Line(64, 16);
        Complex[] initial = Normalized(grid, "exp(-x^2/4)");
        StepChoice choice = StepChoice.ForTolerance(In(grid, pulse), Scheme.Rkn4, initial, 3, 1e-3);
        using var propagator = new Propagator(In(grid, pulse), Scheme.Rkn4, 3.0 / choice.Steps, new() { Observables = [Observable.OfMomentum(Field.Coordinate(0))] });
        double[] momentum = [0];
        propagator.Advance(initial, choice.Steps);
        propagator.Measure(initial, momentum);
        Assert.Equal(-impulse, momentum[0], 1e-3);
    }

    [Theory]
    [InlineData("rkn4", 1e-16)]
    [InlineData("lie", 1e-11)]
    [InlineData("strang", 3e-13)]
    public void RoundingPutsAToleranceOutOfReachQuickly(string scheme, double tolerance)
    {
        (Hamiltonian hamiltonian, Complex[] initial, double duration, _) = Problem("quartic");
        StepChoice choice = StepChoice.ForTolerance(hamiltonian, Scheme.Named(scheme), initial, duration, tolerance);
        Assert.False(choice.Reached);
        Assert.Contains("rounding", choice.Message);
        Assert.InRange(choice.FftPairs, 1, 200_000);
    }

    [Fact]
    public void AnAbsorberThatBlowsUpLargeStepsIsNotTakenForChaos()
    {
        Grid grid = Line(32, 8);
        var hamiltonian = new Hamiltonian(grid, 0) { Absorber = Field.Parse("100*max(abs(x) - 2, 0)^4", 1) };
        Complex[] initial = Normalized(grid, "exp(-x^2 + i*x)");
        StepChoice choice = StepChoice.ForTolerance(hamiltonian, Scheme.Rkn4, initial, 2, 1e-4);
        Assert.True(choice.Reached, choice.Message);
        Assert.InRange(Distance(grid, Evolve(hamiltonian, Scheme.Rkn4, initial, 2, choice.Steps, new()), Evolve(hamiltonian, Scheme.Strang, initial, 2, 100_000, new())), 0, 1e-4);
    }

    [Fact]
    public void TheCountCanBeAMultipleOfTheSamples()
    {
        (Hamiltonian hamiltonian, Complex[] initial, double duration, Complex[] exact) = Problem("quartic");
        long steps = StepChoice.ForTolerance(hamiltonian, Scheme.Rkn4, psi => initial.CopyTo(psi), duration, 1e-9, null, null, 64, default).Steps;
        Assert.Equal(0, steps % 64);
        Assert.InRange(Distance(hamiltonian.Grid, Evolve(hamiltonian, Scheme.Rkn4, initial, duration, steps, new()), exact), 0, 1e-9);
    }

    private static (Hamiltonian, Complex[] Initial, double Duration, Complex[] Exact) Problem(string name)
    {
        Grid line = Line(64, 8), wide = Line(64, 10), far = Line(512, 32), coarse = Line(32, 6), plane = new(new Axis(10, -4, 4), new Axis(8, -3, 3));
        return name switch
        {
            "quartic" => Static(In(line, "-x^2/2 + x^4/20"), 10, "exp(-x^2/2)"),
            "square well" => Static(In(line, "-10*(abs(x) < 1.1)"), 5, "exp(-x^2/2)"),
            "kink" => Static(In(line, "3*abs(x - 0.1)"), 1, "exp(-x^2/2)"),
            "driven" => (In(wide, "x^2/2 - x*sin(2*t)"), DrivenOscillator(wide, 0), 2, DrivenOscillator(wide, 2)),
            "soliton" => (In(far, "0", interaction: -1), Soliton(far, 0), 2, Soliton(far, 2)),
            "two levels" => Static(TwoLevels(coarse, "x^2/2", "x^2/2 - x", "0.5*exp(i*x*pi/3)"), 3, "exp(-x^2/2)", "0"),
            _ => Static(In(plane, "(x^2 + y^2)/2 + 0.1*x^2*y"), -2, "exp(-(x - 1)^2/2 - y^2/2)"),
        };

        static (Hamiltonian, Complex[], double, Complex[]) Static(Hamiltonian hamiltonian, double duration, params string[] levels)
        {
            Complex[] initial = Normalized(hamiltonian.Grid, levels);
            return (hamiltonian, initial, duration, Exact(hamiltonian, initial, duration));
        }
    }
}

using static HpcSplit.Analysis.Tests.Evolving.KeptToleranceTests;
using static HpcSplit.Analysis.Tests.Physics.Lab;

namespace HpcSplit.Analysis.Tests.Evolving;

public class EvolutionTests
{
    [Theory]
    [InlineData("chebyshev", 3, 30)]
    [InlineData("chebyshev", -300, 2)]
    [InlineData("exact", -3, 30)]
    [InlineData("bm6", 3, 7)]
    public void EverySampleOfAComplexHamiltonianIsRight(string method, double duration, int samples)
    {
        Grid grid = Line(21, 4);
        Hamiltonian hamiltonian = TwoLevels(grid, "x^2/2", "x^2/2 - x + 3", "0.5*exp(i*x*pi/4)");
        Complex[] start = Normalized(grid, "exp(-x^2/2 + i*x)", "0");
        List<(double Time, Complex[] State)> seen = [];
        EvolutionOptions options = Options(method, 1e-9, samples) with { Propagator = new() { StartTime = 2 } };
        options = options with { Run = options.Run with { OnSample = sample => seen.Add((sample.Time, sample.State.ToArray())) } };
        Assert.Equal(method, Evolution.Run(hamiltonian, start.ToArray(), duration, options).Method);
        Assert.Equal(Enumerable.Range(0, samples + 1).Select(k => 2 + duration * k / samples), seen.Select(sample => sample.Time));
        Assert.All(seen, sample => Assert.InRange(Distance(grid, sample.State, Exact(hamiltonian, start, sample.Time - 2)), 0, 1e-9));
    }

    [Theory]
    [InlineData("chebyshev")]
    [InlineData("exact")]
    public void HbarScalesTheTime(string method)
    {
        Grid grid = Line(33, 6);
        Complex[] psi = Normalized(grid, "exp(-(x - 1)^2/2)");
        Complex[] exact = Exact(In(grid, "x^2/2"), psi, 2);
        var scaled = new Hamiltonian(grid, Field.Parse("3*x^2/2", 1)) { Hbar = 3, Mass = 3 };
        Evolution.Run(scaled, psi, 2, Options(method, 1e-10, 1));
        Assert.InRange(Distance(grid, psi, exact), 0, 1e-10);
    }

    [Theory]
    [InlineData(128, 1, 8000, "x^4/20", 0, "exact")]
    [InlineData(64, 2, 1, "200*(abs(x) < 0.3)", 0, "chebyshev")]
    [InlineData(64, 1, 1, "x^2/2", 1, "cannot treat")]
    [InlineData(64, 1, 1, "x^2/2 + x*t", 0, "cannot treat a Hamiltonian that depends on t")]
    [InlineData(2048, 1, 5, "x^2/2", 0, "adaptive steps")]
    public void AutoSaysWhatItChose(int points, int rank, double end, string potential, double interaction, string words)
    {
        var grid = new Grid([.. Enumerable.Repeat(new Axis(points, -10, 10), rank)]);
        Complex[] psi = Normalized(grid, rank == 1 ? "exp(-(x - 1)^2/2)" : "exp(-(x - 1)^2/2 - y^2)");
        EvolutionResult result = Evolution.Run(In(grid, potential, interaction), psi, end);
        Assert.StartsWith($"Chose {result.Method}", result.Reason);
        Assert.Contains(words, result.Reason);
    }

    [Fact]
    public void SplittingGivesWayToChebyshevWhenThePacketMeetsAWall()
    {
        Grid grid = Line(2048, 80);
        Hamiltonian hamiltonian = In(grid, "500*(abs(x) < 1)");
        Complex[] psi = Normalized(grid, "exp(-(x + 20)^2/4 + 5*i*x)");
        Complex[] expanded = [.. psi];
        EvolutionResult result = Evolution.Run(hamiltonian, psi, 5, Options("auto", 1e-7, 10));
        Evolution.Run(hamiltonian, expanded, 5, Options("chebyshev", 1e-10, 1));
        Assert.StartsWith("Changed from", result.Reason);
        Assert.InRange(Distance(grid, psi, expanded), 0, 1e-7);
    }

    [Theory]
    [InlineData("(t > 0)", 1)]
    [InlineData("(t >= 1) + (t > 0.5)", 0.5)]
    [InlineData("1e6*(0.3 <= t <= 0.300001)", 1)]
    public void AJumpIsTakenOnItsOwnSide(string course, double area)
    {
        Grid grid = Line(8, 4);
        foreach (double duration in (double[])[1, -1])
        {
            Complex[] psi = Normalized(grid, "1");
            Complex expected = psi[0] * Complex.FromPolarCoordinates(1, -area * duration);
            EvolutionOptions options = Options("rkn4", 1e-9, 4) with { Propagator = new() { StartTime = duration > 0 ? 0 : 1 } };
            Assert.InRange(Evolution.Run(In(grid, course), psi, duration, options).Steps, 1, 16);
            Assert.InRange((psi[0] - expected).Magnitude, 0, 1e-9);
        }
    }

    [Fact]
    public void AnErrorThatAnInstabilityAmplifiesMakesTheRunStartAgain()
    {
        // A uniform attractive gas is unstable, and its ripple grows by e⁷.
        var scenario = new Scenario(Line(32, 4.5), 7, "1 + 1e-4*cos(2*pi*x/4.5)", "0") { Interaction = -1, Norm = 3 };
        int starts = 0;
        EvolutionOptions options = Options("rkn4", 1e-7, 1);
        options = options with { Run = options.Run with { OnSample = sample => starts += sample.Index == 0 ? 1 : 0 } };
        Complex[] psi = scenario.Start();
        Evolution.Run(scenario.Hamiltonian(), psi, scenario.End, options);
        Assert.InRange(Distance(scenario.Grid, psi, Unsplit.Solve(scenario)), 0, 1e-7);
        Assert.InRange(starts, 2, 4);
    }

    [Theory]
    [InlineData("auto", 1e-17)]
    [InlineData("exact", 1e-15)]
    [InlineData("chebyshev", 1e-15)]
    [InlineData("lie", 1e-11)]
    public void RoundingPutsAToleranceOutOfReach(string method, double tolerance)
    {
        Grid grid = Line(32, 6);
        Assert.Contains("rounding", Assert.Throws<ToleranceException>(
            () => Evolution.Run(In(grid, "x^4/20"), Normalized(grid, "exp(-x^2)"), 10, Options(method, tolerance, 1))).Message);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void TheSearchForAFixedStepHeedsAFaintStateAndAShortPulse()
    {
        Grid grid = Line(16, 4);
        Complex[] faint = [.. Normalized(grid, "1").Select(value => 1e-8 * value)];
        Hamiltonian hamiltonian = In(grid, "1e4*exp(-((t - 0.4033)/3e-5)^2)");
        long steps = StepChoice.ForTolerance(hamiltonian, Scheme.Strang, faint, 1, 1e-3).Steps;
        Complex turn = Evolve(hamiltonian, Scheme.Strang, faint, 1, steps, new())[0] / faint[0];
        Assert.Equal(-0.3 * Math.Sqrt(Math.PI), turn.Phase, 1e-3);
    }
}

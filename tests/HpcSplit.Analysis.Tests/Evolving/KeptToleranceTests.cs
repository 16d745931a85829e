using HpcSplit.Analysis.Tests.Physics;
using HpcSplit.Terms;

namespace HpcSplit.Analysis.Tests.Evolving;

/// <summary>A seeded sample of scenarios, tolerances, methods and sample counts; with HPCSPLIT_TOLERANCES=all, every combination.</summary>
[Trait("Tier", "Full")]
public class KeptToleranceTests(Xunit.Abstractions.ITestOutputHelper output)
{
    private static readonly bool s_all = Environment.GetEnvironmentVariable("HPCSPLIT_TOLERANCES") == "all";

    public static TheoryData<string> Names => [.. Scenario.Small.Keys.Where((_, index) => s_all || index % 2 == 0)];

    [Theory]
    [MemberData(nameof(Names))]
    public void TheTrueErrorIsWithinTheTolerance(string name)
    {
        Scenario scenario = Scenario.Small[name];
        Hamiltonian hamiltonian = scenario.Hamiltonian();
        Complex[] exact = Unsplit.Solve(scenario);
        string[] methods = hamiltonian.Has(Traits.Static | Traits.Linear | Traits.Hermitian)
            ? ["auto", "rkn4", "rkn6", "chebyshev", "exact"]
            : ["auto", "rkn4", "rkn6"];
        var random = new Random(name.Sum(letter => letter));
        var cases =
            from method in methods
            from digits in Enumerable.Range(3, 8)
            from samples in (int[])[1, 100]
            where (s_all || random.Next(8) == 0) && Math.Pow(10, -digits) >= 1e-11 * scenario.Norm
            select (method, tolerance: Math.Pow(10, -digits), samples);
        Assert.All(cases, item =>
        {
            Complex[] psi = scenario.Start();
            EvolutionResult result = Evolution.Run(hamiltonian, psi, scenario.End, Options(item.method, item.tolerance, item.samples));
            double bound = item.tolerance * Math.Min(1, scenario.Norm);
            Assert.InRange(Lab.Distance(scenario.Grid, psi, exact), 0, bound);
            Assert.InRange(result.Error, 0, bound);
        });
    }

    /// <summary>Also prints the cost against the best fixed step, which only hindsight can know.</summary>
    [Fact]
    public void ALargeRunKeepsItsTolerance()
    {
        foreach ((string name, Scenario scenario) in Scenario.Large.Take(s_all ? int.MaxValue : 1))
        {
            Hamiltonian hamiltonian = scenario.Hamiltonian();
            Complex[] Fixed(Scheme scheme, double pairs) =>
                Lab.Evolve(hamiltonian, scheme, scenario.Start(), scenario.End, (long)(pairs / scheme.Stages), new());
            Complex[] exact = Fixed(Scheme.Bm6, s_all ? 30_000 : 8000);
            foreach (double tolerance in s_all ? [1e-5, 1e-8] : (double[])[1e-5])
            {
                Complex[] psi = scenario.Start();
                long pairs = Evolution.Run(hamiltonian, psi, scenario.End, Options("auto", tolerance, samples: 1)).TotalFftPairs;
                Assert.InRange(Lab.Distance(scenario.Grid, psi, exact), 0, tolerance);
                if (!s_all)
                    continue;
                double best = 1.5 * pairs;
                foreach (string rival in (string[])["hpc6", "omf6v", "rkn8", "rkn6", "bm6", "omf6", "rkn4", "chin4"])
                {
                    Scheme scheme = Scheme.Named(rival);
                    bool suits = Integration.Compatibility.Refusal(hamiltonian, scheme) is null;
                    while (suits && Lab.Distance(scenario.Grid, Fixed(scheme, best / 1.07), exact) <= tolerance)
                        best /= 1.07;
                }
                output.WriteLine($"{name} at {tolerance}: {pairs} FFT pairs, {pairs / best:F1} times the best fixed step's");
            }
        }
    }

    [Fact]
    public void AutoTakesAProcessedSchemeForALongRunAndKeepsItsTolerance()
    {
        const string Potential = "-x^2/2 + x^4/20";
        Grid grid = Lab.Line(1024, 8);
        Complex[] psi = Lab.Normalized(grid, "exp(-x^2/2)");
        EvolutionResult result = Evolution.Run(Lab.In(grid, Potential), psi, 1000, Options("auto", 1e-8, samples: 1));
        Assert.True(Scheme.Named(result.Method).IsProcessed, result.Reason);

        // Every eighth point resolves the state, and so few are quick to diagonalise.
        Grid coarse = Lab.Line(128, 8);
        Complex[] exact = Lab.Exact(Lab.In(coarse, Potential), Lab.Normalized(coarse, "exp(-x^2/2)"), 1000);
        Assert.InRange(Lab.Distance(coarse, [.. psi.Where((_, point) => point % 8 == 0)], exact), 0, 1e-8);
    }

    [Fact]
    public void AShortPulseTakesAFifthOfThePairsOfAnyFixedStep()
    {
        // Three widths on each side, beyond which the pulse is below 1e-4 of its height, fill a thousandth of the run.
        const double Tolerance = 1e-6;
        Grid grid = Lab.Line(64, 8);
        Hamiltonian hamiltonian = Lab.In(grid, "x^2/2 + 50*x*exp(-((t - 43.73)/0.0167)^2)");
        Complex[] start = Lab.Normalized(grid, "exp(-x^2/2)");
        Complex[] exact = Lab.Evolve(hamiltonian, Scheme.Bm6, start, 100, 20_000, new());
        Complex[] psi = [.. start];
        long pairs = Evolution.Run(hamiltonian, psi, 100, Options("auto", Tolerance, samples: 1)).TotalFftPairs;
        Assert.InRange(Lab.Distance(grid, psi, exact), 0, Tolerance);
        foreach (Scheme scheme in (Scheme[])[Scheme.Strang, Scheme.Rkn4, Scheme.Rkn6, Scheme.Omf6, Scheme.Rkn8])
        {
            foreach (double factor in (double[])[3, 4, 5])
            {
                Complex[] fixedSteps = Lab.Evolve(hamiltonian, scheme, start, 100, (long)(factor * pairs / scheme.Stages), new());
                Assert.True(Lab.Distance(grid, fixedSteps, exact) > Tolerance, $"{scheme} needs only {factor} times {pairs} pairs");
            }
        }
    }

    internal static EvolutionOptions Options(string method, double tolerance, int samples) => new()
    {
        Tolerance = tolerance,
        Method = Enum.TryParse(method, ignoreCase: true, out Method named) ? named : Method.Splitting,
        Scheme = Enum.TryParse(method, ignoreCase: true, out named) ? Scheme.Rkn4 : Scheme.Named(method),
        Run = new RunOptions { Samples = samples },
    };
}

namespace HpcSplit.Analysis.Tests;

// Every expected value was computed independently with NumPy. The runs that `hpcsplit paper` makes are checked in
// the command's PaperTests.
public class PaperValuesTests
{
    [Fact]
    public void InitialEnergies()
    {
        foreach ((PaperProblem problem, double energy) in new[] { (PaperProblem.Quartic, 0.0375), (PaperProblem.PoschlTeller, -3.381618460316) })
        {
            using var propagator = new Propagator(problem.Hamiltonian, Scheme.Strang, 1);
            Assert.Equal(energy, propagator.Measure(problem.NewInitial()).Energy, 1e-12);
        }
    }

    [Fact]
    public void StrangsLargestEnergyErrorToTimeHundred() =>
        Assert.Equal(1.40e-4, PaperExperiments.ShortRunError(Scheme.Strang, 8000, new()), 7e-7);

    [Fact]
    [Trait("Tier", "Full")]
    public void AtHalfTheStepSlowGrowthCountsButTheDriftOfRoundingDoesNot()
    {
        static bool Grows(Scheme scheme) => LongRun.Of(PaperProblem.Quartic, scheme, false, 2 * LongRun.DefaultFftPairs / scheme.Stages, new()).Grows;
        Assert.Equal((true, false), (Grows(Scheme.P4r), Grows(Scheme.Sc4r)));
    }

    [Theory]
    [InlineData("xi-sc4r")]
    [InlineData("p4r")]
    [InlineData("p4c")]
    [Trait("Tier", "Full")]
    public void ASuggestedStepCountStaysBounded(string name)
    {
        Scheme scheme = Scheme.Named(name);
        long steps = LongRun.DefaultFftPairs / scheme.Stages;
        long suggested = Assert.NotNull(Stability.NearestStableSteps(PaperProblem.Quartic.Hamiltonian, scheme, LongRun.End, steps));
        Assert.NotEqual(steps, suggested);
        Assert.InRange(LongRun.Of(PaperProblem.Quartic, scheme, false, suggested, new()).Level, 0, 1e-3);
    }

    // The figures hold to within 25%, so a quarter more must do, and 30% less must not. 0 stands for more than 110000.
    [Theory]
    [InlineData(128, new[] { 83000, 27000, 22000, 5700, 7100, 7100, 5700, 7100 })]
    [InlineData(256, new[] { 0, 43000, 34000, 17000, 17000, 14000, 8900, 8900 })]
    [Trait("Tier", "Full")]
    public void CostOfAStateErrorBelowTenToTheMinusEight(int points, int[] pairs)
    {
        PaperProblem problem = points == 128 ? PaperProblem.Quartic : PaperProblem.PoschlTellerOn(points);
        Scheme[] schemes = [Scheme.Yoshida4, Scheme.Sc4r, Scheme.Rkn4, Scheme.Rkn6, Scheme.Sc6r, Scheme.Sc6rRkn, Scheme.Sc5rRkn, Scheme.Omf6];
        Complex[] exact = ReferenceState.Of(problem.Hamiltonian, problem.NewInitial(), 100, 0, new()).State;
        double Error(Scheme scheme, double cost)
        {
            long steps = (long)(cost / scheme.Stages);
            using var propagator = new Propagator(problem.Hamiltonian, scheme, 100.0 / steps);
            Complex[] psi = problem.NewInitial();
            propagator.Advance(psi, steps);
            return ReferenceState.Distance(problem.Hamiltonian.Grid, psi, exact);
        }
        Assert.All(schemes.Zip(pairs), entry =>
        {
            Assert.InRange(Error(entry.First, entry.Second == 0 ? 110000 : 0.7 * entry.Second), 1e-8, double.MaxValue);
            if (entry.Second > 0)
                Assert.InRange(Error(entry.First, 1.25 * entry.Second), 0, 1e-8);
        });
    }
}

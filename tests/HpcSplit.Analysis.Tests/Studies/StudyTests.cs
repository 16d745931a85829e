using MathNet.Numerics.LinearAlgebra;

namespace HpcSplit.Analysis.Tests;

public class StudyTests
{
    private static readonly Axis Axis = new(64, -10, 10);
    private static readonly Grid Grid = new(Axis);
    private static readonly Complex[] Gaussian = Grid.Sample(x => Math.Exp(-x * x / 2));

    [Fact]
    public void ErrorsAndCountsAreThoseOfPlainRuns()
    {
        var hamiltonian = new Hamiltonian(Grid, x => x * x / 2 - x);
        StudyResult result = Study.Run(hamiltonian, Gaussian, -2, [Scheme.Strang, Scheme.Sc4r, Scheme.Bm6], [40, 10, 20]);
        Complex[] exact = [.. DenseModel.Of(Axis, x => x * x / 2 - x).Exact(-2) * CreateVector.Dense(Gaussian)];
        Assert.Equal([10, 20, 40], result.Runs.Take(3).Select(run => run.Steps));
        foreach (StudyRun run in result.Runs)
        {
            using var propagator = new Propagator(hamiltonian, run.Scheme, -2.0 / run.Steps);
            Complex[] psi = [.. Gaussian];
            double energy = propagator.Measure(psi).Energy, worst = 0;
            for (int step = 0; step < run.Steps; step++)
            {
                propagator.Advance(psi, 1);
                worst = Math.Max(worst, Math.Abs(propagator.Measure(psi).Energy - energy));
            }
            Assert.Equal(ReferenceState.Distance(Grid, psi, exact), run.StateError.GetValueOrDefault(), 1e-12);
            Assert.Equal(worst, run.MaxEnergyError.GetValueOrDefault(), 1e-13);

            // A scheme that starts with T pays for one more kinetic flow at the ends of the run.
            Assert.Equal(run.Steps * run.Scheme.Stages + (run.Scheme.First == Flow.Kinetic ? 1 : 0), run.FftPairs);
        }
        Assert.Equal(2, result.ObservedOrder(Scheme.Strang).GetValueOrDefault(), 0.1);
        Assert.Equal(4, result.ObservedOrder(Scheme.Sc4r).GetValueOrDefault(), 0.1);
    }

    [Fact]
    public void ADrivenProblemConvergesToItsClosedForm()
    {
        var driven = new Hamiltonian(Grid, Field.Parse("x^2/2 - x*sin(2*t)", 1));
        ReferenceState reference = ReferenceState.Of(driven, Gaussian, 2, 100, new());
        double centre = (2 * Math.Sin(2) - Math.Sin(4)) / 3;
        for (int j = 0; j < Axis.Points; j++)
            Assert.Equal(Math.Exp(-Math.Pow(Axis.Position(j) - centre, 2) / 2), reference.State[j].Magnitude, 1e-12);

        StudyResult result = Study.Run(driven, Gaussian, 2, [Scheme.Sc3r], [40, 80]);
        Assert.Equal(3, result.ObservedOrder(Scheme.Sc3r).GetValueOrDefault(), 0.2);
        Assert.All(result.Runs, run => Assert.Null(run.MaxEnergyError));
        Assert.Throws<ArgumentException>(() => Study.Run(driven, Gaussian, 2, [Scheme.Strang, Scheme.Sc3c], [40]));
    }

    [Fact]
    public void DivergedRunsAndRoundingGiveNoOrder()
    {
        StudyResult result = Study.Run(PaperProblem.Quartic.Hamiltonian, PaperProblem.Quartic.NewInitial(), 10, [Scheme.Sc3c, Scheme.Rkn8], [5, 1000, 2000]);
        Assert.True(result.Runs[0] is { DivergedAt: <= 10, StateError: null, FftPairs: null });
        Assert.True(result.Runs[1] is { DivergedAt: null, StateOrder: null });
        Assert.True(result.Runs[^1] is { StateError: < 1e-10, StateOrder: null });
    }

    [Fact]
    public void AnAbsorberRunBackwardsGrowsWithoutDiverging()
    {
        var source = new Hamiltonian(Grid, x => x * x / 2) { Absorber = Field.Constant(1) };
        StudyResult result = Study.Run(source, Gaussian, -2, [Scheme.Strang], [40, 80]);
        Assert.Equal(2, result.ObservedOrder(Scheme.Strang).GetValueOrDefault(), 0.1);
    }

    [Fact]
    [Trait("Tier", "Full")]
    public void ARunOnTheVergeOfDivergenceDoesNotSpoilTheObservedOrder()
    {
        PaperProblem problem = PaperProblem.PoschlTeller;
        StudyResult result = Study.Run(problem.Hamiltonian, problem.NewInitial(), 100, [Scheme.Sc3c], [4000, 8000, 16000]);
        Assert.InRange(result.Runs[1].StateOrder.GetValueOrDefault(), 5, 20);
        Assert.Equal(3, result.ObservedOrder(Scheme.Sc3c).GetValueOrDefault(), 0.2);
    }

    [Fact]
    public void AStudyCanBeCancelled() => Assert.ThrowsAny<OperationCanceledException>(() =>
        Study.Run(new Hamiltonian(Grid, x => x), Gaussian, 1, [Scheme.Strang], [10], new() { Cancellation = new(canceled: true) }));
}

using HpcSplit.Schemes;
using Point = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace HpcSplit.Analysis;

/// <summary>A scheme that a search found.</summary>
/// <param name="Scheme">The scheme, with its processor if one was asked for.</param>
/// <param name="Solutions">How many starts solved the order conditions.</param>
/// <param name="FreeCoefficients">How many coefficients those conditions left for the error.</param>
/// <param name="TrainingErrors">The error of each training problem's final state, with a perfect processor.</param>
internal sealed record Design(Scheme Scheme, int Solutions, int FreeCoefficients, double[] TrainingErrors);

/// <summary>
/// Solves the order conditions from seeded starts, and minimises the error along their solutions. Threads do not change the
/// result.
/// </summary>
internal sealed class SchemeSearch(DesignBrief brief, AnalysisOptions options)
{
    /// <summary>Each round of training goes on with the best of the last, for so many charts.</summary>
    private static readonly (double ShareOfStarts, int Charts)[] Rounds = [(0.06, 2), (0.02, 6), (0, 16)];

    private delegate double[] Residual(Point x);

    /// <summary>The best scheme, or null if no start solves the order conditions.</summary>
    /// <exception cref="ArgumentException">The brief contradicts itself.</exception>
    public Design? Run()
    {
        brief.Check();
        Flow[] firsts = brief.First is Flow first ? [first] : brief.Fixed.Count > 0 ? [Flow.Potential] : [Flow.Potential, Flow.Kinetic];
        SchemeFamily[] families = [.. firsts.Select(flow => new SchemeFamily(brief, flow))];
        var seeds = new Random(brief.Seed);
        (SchemeFamily Family, double[] Guess)[] starts =
            [.. Enumerable.Range(0, brief.Starts).Select(k => families[k % families.Length]).Select(family =>
                (family, family.Guess(seeds)))];

        bool trains = brief.Training.Count > 0;
        Candidate[] candidates = Each(starts, options.Part(0, trains ? 0.3 : 0.9), start => Solve(start.Family, start.Guess));
        if (candidates.Length == 0)
            return null;
        int solutions = candidates.Length;
        if (trains)
            candidates = Train(candidates);

        Candidate best = candidates[0];
        Substep[] flows = best.Family.Flows(best.Point);
        return new Design(
            WithProcessor(Scheme.OfFlows(Canonical(flows))),
            solutions,
            new SolutionChart(best.Family, best.Point).Dimension,
            [.. brief.Training.Select(problem => LeastSquares.Norm(problem.Errors(flows)))]);
    }

    private static Candidate[] Each<T>(IReadOnlyList<T> jobs, AnalysisOptions part, Func<T, Candidate?> work) =>
        [.. part.Map(jobs, points: 0, _ => 1, (job, _) => work(job)).OfType<Candidate>().OrderBy(candidate => candidate.Error)];

    // A scheme and its conjugate are equally good. The paper prints the one whose first imaginary part is negative.
    private static IEnumerable<Substep> Canonical(Substep[] flows) =>
        flows.FirstOrDefault(flow => flow.Weight.Imaginary != 0).Weight.Imaginary > 0 ? flows.Select(flow => flow.Conjugate()) : flows;

    private Candidate? Solve(SchemeFamily family, double[] guess)
    {
        Point near = Fitting.Minimize(family.Conditions, Point.Build.Dense(guess), spacing: 1e-7, iterations: 60, damping: 1e-3);
        if (!(LeastSquares.Norm(family.Conditions(near)) < 1e-6))
            return null;
        var chart = new SolutionChart(family, near);
        if (chart.At(new double[chart.Dimension]) is not { } solution)
            return null;
        var candidate = new Candidate(family, solution, LeastSquares.Norm(family.Error(solution)));

        // Training only needs a start that is roughly right.
        return Descend(candidate, charts: brief.Training.Count > 0 ? 2 : 12, spacing: 1e-6, _ => family.Error, x =>
            LeastSquares.Norm(family.Error(x)));
    }

    private Candidate[] Train(Candidate[] candidates)
    {
        candidates = Each(candidates, options.Part(0.3, 0.3), each => each with { Error = MeanError(each.Family, each.Point) });
        for (int round = 0; round < Rounds.Length; round++)
        {
            (double share, int charts) = Rounds[round];
            Candidate[] kept =
                [.. candidates.DistinctBy(each => Math.Round(200 * Math.Log(each.Error))).Take(Math.Max(1, (int)(share * brief.Starts)))];
            candidates = Each(kept, options.Part(0.3 + 0.2 * round, 0.5 + 0.2 * round), each =>
                Descend(each, charts, spacing: 1e-4, origin => RelativeErrors(each.Family, origin), x => MeanError(each.Family, x)));
        }
        return candidates;
    }

    private double MeanError(SchemeFamily family, Point x) =>
        Math.Exp(brief.Training.Average(problem => Math.Log(LeastSquares.Norm(problem.Errors(family.Flows(x))))));

    // Each problem counts by its error over that at the origin, so a descent lowers the geometric mean.
    private Residual RelativeErrors(SchemeFamily family, Point origin)
    {
        double[] sizes = [.. brief.Training.Select(problem => LeastSquares.Norm(problem.Errors(family.Flows(origin))))];
        return x => [.. brief.Training.SelectMany((problem, k) => problem.Errors(family.Flows(x)).Select(error => error / sizes[k]))];
    }

    private Candidate Descend(
        Candidate candidate, int charts, double spacing, Func<Point, Residual> residualNear, Func<Point, double> error)
    {
        const int IterationsInAChart = 5;
        const double LeastGain = 1e-3;
        for (; charts > 0; charts--)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            var chart = new SolutionChart(candidate.Family, candidate.Point);
            Point origin = Point.Build.Dense(chart.Dimension);
            if (chart.Dimension == 0 || chart.At(origin) is null)
                break;
            Residual residual = residualNear(candidate.Point);
            Point reached =
                Fitting.Minimize(z => chart.At(z) is { } x ? residual(x) : null, origin, spacing, IterationsInAChart, damping: 1e-6);
            Point point = chart.At(reached)!;
            double before = candidate.Error;
            double after = error(point);
            if (after < before)
                candidate = candidate with { Point = point, Error = after };
            if (!(after < (1 - LeastGain) * before))
                break;
        }
        return candidate;
    }

    private Scheme WithProcessor(Scheme kernel)
    {
        const int Starts = 8;
        if (!brief.Processed)
            return kernel;
        int order = brief.ProcessorOrder ?? brief.Order;
        var fit = new ProcessorFit(kernel, !brief.General, order, further: order + 2 <= DesignBrief.HighestOrder ? 2 : 1);
        Substep[] found = fit.Search(extraStages: 2, Starts, enough: order <= 6 ? Starts : 1, options.Cancellation);
        if (found.Length == 0)
            return kernel;
        var flows = Scheme.OfFlows(found);
        return kernel.WithProcessor(flows.A, flows.B, Flow.Potential, flows.UsesGradient ? flows.C : null);
    }

    private sealed record Candidate(SchemeFamily Family, Point Point, double Error);
}

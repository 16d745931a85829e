using System.Globalization;
using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Runs an <see cref="ErrorCheck"/> of a problem file.</summary>
internal static class ProblemCheck
{
    public static ErrorCheck Run(Problem problem, ErrorCheckOptions options)
    {
        if (problem.Precision == Precision.Single)
        {
            throw problem.Locate("time", PrecisionReader.Key).Error("A check would mistake rounding for the errors that it measures. "
                + $"Add --set time.precision=double; single adds up to {SingleRounding.OfAPair(problem.Grid):0.0e0} for each FFT pair.");
        }

        // The state and the probe's copy, and the final states of three runs.
        options = options with { Propagator = problem.Check(options.Propagator, states: 5) };
        Leg leg = NewRun.Leg(problem, new RunSettings(), problem.Configure(options.Propagator));
        options = options with { Audit = RunAudit.OptionsFor(problem) };
        return problem.Explained(() => new ErrorCheck(leg, grid => Pose(problem, grid), options));
    }

    /// <summary>What turns one grid into another, each as --set takes it.</summary>
    public static IEnumerable<string> Overrides(Grid from, Grid to)
    {
        (string Key, Func<Axis, double> Value)[] keys = [("points", axis => axis.Points), ("min", axis => axis.Min),
            ("max", axis => axis.Max)];
        foreach ((string key, Func<Axis, double> value) in keys.Where(key =>
            !from.Axes.Select(key.Value).SequenceEqual(to.Axes.Select(key.Value))))
        {
            string list = string.Join(',', to.Axes.Select(axis => value(axis).ToString("G15", CultureInfo.InvariantCulture)));
            yield return to.Rank == 1 ? $"grid.{key}={list}" : $"grid.{key}=[{list}]";
        }
    }

    /// <summary>
    /// Reading the settings again fits its formulas and tables to the grid. Only an array cannot follow, and is interpolated.
    /// </summary>
    private static Posed Pose(Problem problem, Grid grid)
    {
        if (grid == problem.Grid)
            return new Posed(problem.Hamiltonian, problem.NewInitial()) { WrittenNorm = problem.WrittenNorm };
        try
        {
            Section root = problem.Root.Copy();
            root.Detach("grid");
            Runs.Overrides.Apply(root, [.. Overrides(problem.Grid, grid)]);
            Problem moved = ProblemFile.Read(root, new Reading(problem.Path, default));
            return new Posed(moved.Hamiltonian, moved.NewInitial());
        }
        catch (InputException fault)
        {
            if (!problem.InitialParts.Any(part => part.HoldsTable))
                throw new ArgumentException(fault.Message, fault);
            return new Posed(problem.Hamiltonian.OnGrid(grid), Regridding.Extend(problem.NewInitial(), problem.Grid, grid));
        }
    }
}

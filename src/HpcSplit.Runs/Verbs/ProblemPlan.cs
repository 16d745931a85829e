using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>Plans a problem's equation for a caller's own loop.</summary>
internal static class ProblemPlan
{
    private static readonly string[] NotOfTheEquation = ["time", "output", TomlReader.Repeated, SweepReader.Name];

    public static Propagator Create(Problem problem, double? step, PropagatorOptions options, IReadOnlyCollection<string> adjustable)
    {
        if (MethodReader.Named(problem.Root.Child("time")) is Method.Chebyshev or Method.Exact)
            throw problem.Locate("time", "scheme").Error("A propagator takes steps of a splitting scheme, such as rkn4.");
        double length = step ?? OwnStep(problem);
        options = problem.Check(options);
        Problem equation = adjustable.Count == 0 ? problem : Adjustable(problem, adjustable);
        options = equation.Configure(options, options.Observables) with { StartTime = problem.StartTime, Precision = problem.Precision };
        return problem.Explained(() => new Propagator(equation.Hamiltonian, problem.Scheme, length, options));
    }

    private static double OwnStep(Problem problem) =>
        problem.HasTime && problem.Time.Steps is long steps ? problem.Time.StepOf(steps)
        : !problem.HasTime && problem.Root.Child("time")["step"] is Setting given ? problem.Scope.Positive(given)
        : throw problem.Locate("time", "step").Error("The problem fixes no step, so the propagator needs one.");

    /// <summary>The equation read again, with parameters that stay open. None may go where a propagator could not change it.</summary>
    private static Problem Adjustable(Problem problem, IReadOnlyCollection<string> names)
    {
        Location option = Location.OfOption("adjustable");
        if (names.FirstOrDefault(name => !problem.Parameters.ContainsKey(name)) is string unknown)
            throw option.Error($"The problem has no parameter {Wording.Quote(unknown)}.");
        Section root = problem.Root.Copy();
        foreach (Setting setting in NotOfTheEquation.Select(name => problem.Root[name]).OfType<Setting>())
            root.Replace(setting, null);
        Problem equation = ProblemFile.Read(root, new Reading(problem.Path, default) { Swept = names });
        if (equation.Scope.Followers.FirstOrDefault() is string follower)
        {
            throw problem.Locate("parameters", follower).Error("This would not follow the adjustable parameter in it. "
                + "Write its formula where it is used, or make it adjustable too.");
        }
        return equation.Scope.HasFixedAnAdjustable
            ? throw option.Error("One of these goes into a plain number, such as a mass or the grid, which a propagator cannot change.")
            : equation;
    }
}

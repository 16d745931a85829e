using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>An entry of a sequence that changes the state in no time.</summary>
/// <param name="Problem">The problem as this entry changes it.</param>
/// <param name="Where">The entry's place in the file.</param>
/// <param name="Time">The time.</param>
internal abstract record Operation(Problem Problem, Location Where, double Time)
{
    /// <summary>Whether, in a problem that was read for all members of a sweep, it is the same for each.</summary>
    public abstract bool IsCommon(bool seedVaries);
}

/// <summary>Relaxes for a duration of imaginary time, or without one to convergence.</summary>
internal sealed record RelaxOperation(Problem Problem, Location Where, double Time, double? Duration) : Operation(Problem, Where, Time)
{
    public override bool IsCommon(bool seedVaries) => !Problem.EquationVaries(seedVaries);
}

internal sealed record ApplyOperation(Problem Problem, Location Where, double Time, StateMap Map) : Operation(Problem, Where, Time)
{
    public override bool IsCommon(bool seedVaries) =>
        !Map.Formulas.Any(formula => Member.Changes(formula.Real, seedVaries) || Member.Changes(formula.Imaginary, seedVaries));
}

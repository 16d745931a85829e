using HpcSplit.Analysis;
using HpcSplit.Formulas;

namespace HpcSplit.Runs;

/// <summary>What sets a state in no time: writing the initial one, relaxing, and applying formulas. All are collective.</summary>
internal static class Operations
{
    /// <summary>A value that no formula singles out.</summary>
    private static readonly Complex Ordinary = new(0.7310585786, 0.2113248654);

    /// <summary>Writes this process's rows of the initial state. Returns the FFT pairs of a search for eigenstates.</summary>
    public static long WriteInitial(
        this Problem problem, LocalState state, RunSettings settings, Func<Expression, Expression>? leaves = null)
    {
        long pairs = 0;
        if (problem.Eigenbasis.IsUsed)
        {
            settings.Trial("finding the eigenstates");
            state.Group.Together(() => pairs = problem.Eigenbasis.Find(Search(settings)).FftPairs);
        }

        // Its collective calls happen even after a fault, so the processes stay in step.
        state.Group.Together(() => problem.RequiredInitial.Write(state.Values, state.First, state.Count, state.Group.Gather, leaves));
        return pairs;
    }

    /// <summary>Refuses what can be known to fail without the state. The scratch state is overwritten.</summary>
    public static void Check(this Operation operation, LocalState scratch, RunSettings settings)
    {
        if (operation is ApplyOperation apply)
        {
            int length = scratch.Values.Length / scratch.Levels;
            for (int level = 0; level < scratch.Levels; level++)
                scratch.Values.AsSpan(level * length, length).Fill(Complex.Pow(Ordinary, level + 1));
            Map(apply, scratch, null);
            return;
        }
        Together(operation, scratch, () =>
        {
            SearchRules.Check(operation.Problem.Hamiltonian, 1, Relaxation.At(operation.Time, Search(settings)));
            operation.Problem.Hamiltonian.LinearBounds(operation.Time);
        });
    }

    /// <summary>Changes the state, for a member if the problem was read for all of them. Returns the FFT pairs.</summary>
    /// <exception cref="ToleranceException">A relaxation has not converged.</exception>
    public static long Perform(this Operation operation, LocalState state, RunSettings settings, Member? member)
    {
        if (operation is RelaxOperation relax)
            return Relax(relax, state, settings);
        Map((ApplyOperation)operation, state, member);
        Span<double> occupied = [state.Values.AsSpan().ContainsAnyExcept(Complex.Zero) ? 1 : 0];
        state.Group.Sum(occupied);
        return occupied[0] > 0 ? 0 : throw operation.Where.Error("The new state is 0 at every point of the grid.");
    }

    private static EigenstateOptions Search(RunSettings settings) =>
        new() { Propagator = settings.Engine, Cancellation = settings.Cancellation };

    private static long Relax(RelaxOperation relax, LocalState state, RunSettings settings)
    {
        settings.Trial($"relaxing at t = {relax.Time:G6}");

        // The search runs in one process, so each does all of it.
        Complex[] psi = state.Whole();
        long pairs = 0;
        Together(relax, state, () =>
        {
            Eigenstates found = Relaxation.Run(relax.Problem.Hamiltonian, psi, relax.Duration, relax.Time, Search(settings));
            pairs = found.Failure is string failure ? throw new ToleranceException($"{relax.Where}: {failure}") : found.FftPairs;
        });
        state.TakeFrom(psi);
        return pairs;
    }

    private static void Map(ApplyOperation apply, LocalState state, Member? member) =>
        Together(apply, state, () =>
            apply.Map.Apply(state.Values, state.First * state.RowLength, apply.Time, member?.Leaves(apply.Problem)));

    private static void Together(Operation operation, LocalState state, Action work) => state.Group.Together(() =>
    {
        try
        {
            work();
        }
        catch (ArgumentException refusal)
        {
            throw operation.Problem.Explain(refusal, operation.Where);
        }
    });
}

using HpcSplit.Analysis;
using HpcSplit.Formulas;
using HpcSplit.Terms;

namespace HpcSplit.Runs;

/// <summary>The eigenstates that an initial state names with state(k). They are sought when it is first written.</summary>
internal sealed class Eigenbasis(Grid grid)
{
    private readonly Lock _gate = new();
    private Eigenstates? _found;
    private int _count;

    public bool IsUsed => _count > 0;

    /// <summary>Set once the problem has been read.</summary>
    public Problem? Problem { get; set; }

    /// <summary>What state(k) means in the formula of a level.</summary>
    public StateWords WordsFor(int ownLevel) => new()
    {
        Eigenstate = k =>
        {
            _count = Math.Max(_count, k + 1);
            return StatePart.Both(grid, ownLevel, (level, point) =>
                (_found ?? Find(new EigenstateOptions())).States[k].Psi.AsSpan((int)(level * grid.Points + point)));
        },
    };

    /// <summary>Finds the states, unless that has been done. Each process finds them whole.</summary>
    /// <exception cref="ToleranceException">The search has not converged.</exception>
    public Eigenstates Find(EigenstateOptions options)
    {
        lock (_gate)
            return _found ??= Search(Problem!, options);
    }

    private Eigenstates Search(Problem problem, EigenstateOptions options)
    {
        Location where = problem.Locate("system", "initial");
        if (_count > 1 && problem.Hamiltonian.Lacking(Traits.Linear) is string nonlinear)
        {
            throw where.Error($"With {nonlinear} there is only state(0). "
                + "To start from states of the linear problem, give that term in an entry of a [[sequence]].");
        }
        options = options with { Particles = problem.Particles, Exchange = problem.Exchange };
        try
        {
            Eigenstates found = Eigenstates.Lowest(problem.Hamiltonian, _count, Relaxation.At(problem.StartTime, options));
            return found.Failure is string failure ? throw new ToleranceException($"{where}: {failure}") : found;
        }
        catch (ArgumentException refusal)
        {
            throw problem.Explain(refusal, where);
        }
    }
}

using HpcSplit.Terms;

namespace HpcSplit;

// The list of terms, which the public properties only read and write, and all that the engine asks of it.
public sealed partial class Hamiltonian
{
    private Term[] _terms = [];
    private Traits _traits = Traits.All;

    internal IReadOnlyList<Term> Terms => _terms;

    internal IEnumerable<LocalTerm> LocalTerms => _terms.OfType<LocalTerm>();

    /// <summary>Each field of position that a term reads. Those of a nonlinear formula also depend on the densities.</summary>
    internal IEnumerable<(string Name, Field Field)> Fields =>
        LocalTerms.SelectMany(term => term.Inputs).Select(input => (input.Role.Name, input.Field));

    /// <summary>Whether every term has these traits.</summary>
    internal bool Has(Traits traits) => (_traits & traits) == traits;

    /// <summary>The name of a term that lacks one of these traits, or null.</summary>
    internal string? Lacking(Traits traits) => Array.Find(_terms, term => !term.Has(traits))?.Name;

    /// <summary>The terms that have these traits.</summary>
    internal Hamiltonian Only(Traits traits) => Has(traits) ? this : WithTerms(_terms.Where(term => term.Has(traits)));

    internal Hamiltonian With(Term term) => WithTerms(_terms.Append(term));

    internal Hamiltonian WithTerms(IEnumerable<Term> terms) => Copy(Grid, terms);

    internal Hamiltonian Transposed() => WithTerms(_terms.Select(term => term.Transposed()));

    /// <summary>The same terms on another grid of as many axes.</summary>
    /// <exception cref="ArgumentException">A field fits only this grid.</exception>
    internal Hamiltonian OnGrid(Grid grid) => grid.Rank == Grid.Rank
        ? Copy(grid, _terms)
        : throw new ArgumentException($"The grid has {grid.Rank} axes, not {Grid.Rank}.", nameof(grid));

    /// <summary>A level's own potential.</summary>
    internal Field Diagonal(int level) => Energies[level];

    /// <summary>Safe bounds on the eigenvalues of the local terms that are linear and Hermitian.</summary>
    /// <exception cref="FieldValueException">A field is not finite.</exception>
    internal (double Lowest, double Highest) LinearBounds(double t = 0) => LocalBounds.Of(this, t);

    private Hamiltonian Copy(Grid grid, IEnumerable<Term> terms)
    {
        var copy = (Hamiltonian)MemberwiseClone();
        copy.Grid = grid;
        copy.Hold([.. terms]);
        foreach (Term term in copy._terms)
            copy.Check(term);
        return copy;
    }

    private T? Find<T>() where T : Term
    {
        foreach (Term term in _terms)
        {
            if (term is T found)
                return found;
        }
        return null;
    }

    /// <summary>Replaces or removes the term of a kind. Only for use while the Hamiltonian is being made.</summary>
    private void Set<T>(T? term) where T : Term
    {
        List<Term> terms = [.. _terms];
        terms.RemoveAll(other => other is T);
        if (term is not null)
        {
            Check(term);
            terms.Add(term);
        }

        // Terms are summed in order, and the rounding must not depend on the order in which properties were set.
        terms.Sort((left, right) => string.CompareOrdinal(right.GetType().Name, left.GetType().Name));
        Hold([.. terms]);
    }

    private void Hold(Term[] terms)
    {
        _terms = terms;
        _traits = Traits.All;
        foreach (Term term in terms)
            _traits &= term.Traits;
    }

    private void Check(Term term)
    {
        foreach (Field symbol in term.Symbols)
        {
            symbol.Check(Grid);
            if (symbol.Split is not null || symbol.HoldsTable)
                throw new ArgumentException($"Give {term.Name} in momenta or wave vectors alone: no time, density or table.");
        }
        term.Check(Grid);
        foreach (TermInput input in term.Inputs)
        {
            input.Field.Check(Grid);
            if (!input.Field.UsesDensity)
                continue;
            if (term.Has(Traits.AtMostCubic))
                throw new ArgumentException($"The {input.Role.Name} cannot depend on the density. Put that part in the nonlinear term.");
            int highest = input.Field.Split!.Densities.Max();
            if (highest >= Levels)
                throw new ArgumentException($"The {input.Role.Name} reads the density n{highest + 1}, but the last level is {Levels}.");
        }
    }
}

using HpcSplit.Formulas;

namespace HpcSplit.Terms;

/// <summary>K(p): the one term that is diagonal in momentum. Its fields have the momenta for coordinates.</summary>
internal abstract record KineticTerm : Term
{
    /// <summary>How many levels have their own energies: all, or 1 if they share them.</summary>
    public virtual int Levels => 1;

    /// <summary>Whether each mode has the energy of the opposite one.</summary>
    public virtual bool IsReversed => false;

    /// <summary>One axis's share of the energy at some momenta. Only for a separable term. It allocates nothing once warm.</summary>
    public abstract void Share(int level, int axis, ReadOnlySpan<double> momenta, Span<double> energies, ParameterValues? parameters);

    /// <summary>The energy as a sum of two fields. Where it separates, neither needs a table as large as the grid.</summary>
    public abstract (Field First, Field Others) Parts(int level);

    /// <summary>The mode whose momentum gives this one its energy.</summary>
    public int Source(Axis axis, int mode) => IsReversed ? axis.Opposite(mode) : mode;
}

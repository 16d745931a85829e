using HpcSplit.Fields;

namespace HpcSplit.Terms;

/// <summary>A field that a term reads, and the values that it may take.</summary>
internal sealed record TermInput(Field Field, FieldRole Role);

/// <summary>An immutable part of a Hamiltonian. The rest of the engine knows it only by its kind and its traits.</summary>
internal abstract record Term
{
    /// <summary>What messages call it, such as "the absorber".</summary>
    public abstract string Name { get; }

    /// <summary>Its traits. It is static only if its inputs are too.</summary>
    public Traits Traits => Inputs.Any(input => input.Field.DependsOnTime) ? OwnTraits & ~Traits.Static : OwnTraits;

    /// <summary>Every field of position that it reads. The engine checks and tabulates them, and keeps them up to date.</summary>
    public virtual IReadOnlyList<TermInput> Inputs => [];

    /// <summary>Every field of momenta or wave vectors that it reads.</summary>
    public virtual IReadOnlyList<Field> Symbols => [];

    protected abstract Traits OwnTraits { get; }

    /// <summary>Whether its kind and its inputs say all that there is to it.</summary>
    protected virtual bool IsOnlyItsInputs => false;

    public bool Has(Traits traits) => (Traits & traits) == traits;

    /// <summary>Whether another term differs at most in the values of its inputs, so that the same flows serve both.</summary>
    public virtual bool IsLike(Term other)
    {
        if (!IsOnlyItsInputs || GetType() != other.GetType())
            return Equals(other);
        return Traits == other.Traits && Inputs.Select(input => input.Role).SequenceEqual(other.Inputs.Select(input => input.Role));
    }

    /// <summary>Throws an <see cref="ArgumentException"/> if it has no meaning on the grid.</summary>
    public virtual void Check(Grid grid) { }

    /// <summary>The term whose matrix on the grid is the transpose of this one's.</summary>
    public virtual Term Transposed() => this;
}

using HpcSplit.Formulas;

namespace HpcSplit.Fields;

/// <summary>
/// A field of time or density in three layers, so that no work is repeated: parts that depend on position alone are
/// tabulated once, numbers that depend on time alone are computed once for each stage, and only their combination
/// runs at every point. Immutable; the caller owns all scratch. <see cref="Prepare"/> and <see cref="Combine"/> run
/// inside the stepping loop and must not allocate.
/// </summary>
internal abstract unsafe class TimeSplit
{
    /// <summary>The static fields that <see cref="Combine"/> reads.</summary>
    public abstract IReadOnlyList<Field> Parts { get; }

    /// <summary>
    /// The levels whose densities <see cref="Combine"/> reads, with <see cref="Expression.AllLevels"/> for their sum.
    /// </summary>
    public virtual IReadOnlyList<int> Densities => [];

    /// <summary>How many doubles <see cref="Prepare"/> writes.</summary>
    public abstract int Scalars { get; }

    /// <summary>How many doubles of scratch <see cref="Combine"/> needs.</summary>
    public abstract int Scratch { get; }

    /// <summary>Computes what is the same at all points. Without parameter values it takes the initial ones.</summary>
    public abstract void Prepare(double t, double* scalars, ParameterValues? parameters = null);

    /// <summary>
    /// Writes the field at <paramref name="count"/> points, given a block for each part and then for each density.
    /// Every block has room for a whole number of 8 doubles, and what lies beyond the count may be read and,
    /// in the results, overwritten. A point's result must not depend on its place in the block.
    /// </summary>
    public abstract void Combine(double* scalars, double** parts, int count, double* scratch, double* values);
}

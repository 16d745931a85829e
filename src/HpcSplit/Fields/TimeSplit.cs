namespace HpcSplit.Fields;

/// <summary>
/// A time-dependent field in three layers, so that no work is repeated: parts that depend on position alone are
/// tabulated once, numbers that depend on time alone are computed once for each stage, and only their combination
/// runs at every point. Immutable; the caller owns all scratch. <see cref="Prepare"/> and <see cref="Combine"/> run
/// inside the stepping loop and must not allocate.
/// </summary>
internal abstract unsafe class TimeSplit
{
    /// <summary>The static fields that <see cref="Combine"/> reads.</summary>
    public abstract IReadOnlyList<Field> Parts { get; }

    /// <summary>How many doubles <see cref="Prepare"/> writes.</summary>
    public abstract int Scalars { get; }

    /// <summary>How many doubles of scratch <see cref="Combine"/> needs.</summary>
    public abstract int Scratch { get; }

    public abstract void Prepare(double t, double* scalars);

    /// <summary>
    /// Writes the field at <paramref name="count"/> points, given each part's values there. Every block has room for
    /// a whole number of 8 doubles, and what lies beyond the count may be read and, in the results, overwritten.
    /// A point's result must not depend on its place in the block.
    /// </summary>
    public abstract void Combine(double* scalars, double** parts, int count, double* scratch, double* values);
}

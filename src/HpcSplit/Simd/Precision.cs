using System.Diagnostics.CodeAnalysis;

namespace HpcSplit;

/// <summary>The numbers in which a propagator holds and transforms the state.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the precisions' usual names.")]
public enum Precision
{
    /// <summary>64 bits for each real number.</summary>
    Double,

    /// <summary>
    /// 32 bits, for half the memory and about half the time. Tables, pointwise flows and sums are still computed in double.
    /// </summary>
    Single,
}

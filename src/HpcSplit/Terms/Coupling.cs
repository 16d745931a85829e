using HpcSplit.Fields;

namespace HpcSplit;

/// <summary>An entry of a matrix potential off its diagonal. The mirror entry is its complex conjugate. Immutable.</summary>
/// <param name="Row">The level whose equation the entry stands in, counted from 0.</param>
/// <param name="Column">The level that it multiplies.</param>
/// <param name="Real">The real part.</param>
/// <param name="Imaginary">The imaginary part, if there is one.</param>
public sealed record Coupling(int Row, int Column, Field Real, Field? Imaginary = null)
{
    /// <summary>The mirror entry.</summary>
    internal Coupling Mirrored() => new(Column, Row, Real, Imaginary is null ? null : -Imaginary);
}

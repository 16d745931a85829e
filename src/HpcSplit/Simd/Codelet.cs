namespace HpcSplit.Simd;

/// <summary>The generated loops. Each has one option, chosen when it is compiled.</summary>
internal enum Codelet
{
    /// <summary>
    /// Butterflies. The option multiplies every output but the first by an (re, im) pair of the table, which runs along
    /// the block.
    /// </summary>
    Forward,

    /// <summary>The same with inverse butterflies, and one set of twiddles for each block from <c>index</c> × Blocks on.</summary>
    Inverse,

    /// <summary><see cref="Inverse"/> where a block is one butterfly, and Count of them make a leaf.</summary>
    LastInverse,

    /// <summary>
    /// Butterflies whose outputs are multiplied by the vectors f that lie <c>extra</c> doubles beyond them; with the
    /// option, by f/|f|².
    /// </summary>
    InversePotential,

    /// <summary><see cref="InversePotential"/> and then <see cref="Forward"/> with twiddles, in registers.</summary>
    Turn,

    /// <summary>
    /// On consecutive groups of leaf <c>index</c>: butterflies, the product with the kinetic table at the address
    /// <c>extra</c>, and inverse butterflies, which the option twiddles.
    /// </summary>
    Core,

    /// <summary><see cref="Core"/> with a whole vector of factors for each vector.</summary>
    VectorCore,

    /// <summary>
    /// The same on groups of as many vectors as lanes, with a transpose, twiddles and a butterfly on each side of the product.
    /// </summary>
    LaneCore,

    /// <summary>The first half of <see cref="LaneCore"/>, which leaves each group transposed.</summary>
    LaneForward,

    /// <summary>The second half.</summary>
    LaneBackward,

    /// <summary>
    /// <see cref="LaneCore"/> across as many lanes as the radix, and nothing else. A line is Leg doubles long, and
    /// Blocks lines share groups.
    /// </summary>
    BareCore,

    /// <summary>The first half of <see cref="BareCore"/>, and a transpose.</summary>
    BareForward,

    /// <summary>A transpose, and the second half.</summary>
    BareBackward,

    /// <summary>
    /// Transposes lines of Count vectors, as many at a time as there are lanes, into consecutive vectors at the address
    /// <c>extra</c>.
    /// </summary>
    IntoColumns,

    /// <summary>The reverse of <see cref="IntoColumns"/>.</summary>
    FromColumns,

    /// <summary>
    /// <see cref="IntoColumns"/> with each point at the offset that the table gives. The option negates the odd ones.
    /// </summary>
    IntoPlaces,

    /// <summary>The reverse of <see cref="IntoPlaces"/>.</summary>
    FromPlaces,
}

/// <summary>A type argument that switches a codelet's option on.</summary>
internal readonly struct On;

internal readonly struct Off;

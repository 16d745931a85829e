namespace HpcSplit.Terms;

/// <summary>What a term promises. A Hamiltonian has a trait if all of its terms have it.</summary>
[Flags]
internal enum Traits
{
    None = 0,

    /// <summary>It does not depend on the state.</summary>
    Linear = 1,

    /// <summary>If it depends on the state, then in proportion to the densities, so its energy is half its mean.</summary>
    AtMostCubic = 2,

    /// <summary>It does not depend on time.</summary>
    Static = 4,

    /// <summary>It conserves the norm. Only such terms count in Hψ and in the energy.</summary>
    Hermitian = 8,

    /// <summary>It takes real states to real states.</summary>
    Real = 16,

    /// <summary>It couples no levels.</summary>
    Diagonal = 32,

    /// <summary>It is diagonal, and the same on every level.</summary>
    Scalar = 64,

    /// <summary>It is at most quadratic in the momenta, which the schemes for scalar potentials rely on.</summary>
    Quadratic = 128,

    /// <summary>Its part in momentum is a sum over the axes.</summary>
    Separable = 256,

    /// <summary>It is unchanged when all momenta are reversed.</summary>
    Even = 512,

    /// <summary>If it depends on the state, then only on the state at the same point.</summary>
    Pointwise = 1024,

    /// <summary>It never raises the norm, forwards in time.</summary>
    Passive = 2048,

    /// <summary>If it holds momenta, then as p²/2m or in the first power, so that the masses give the response to a force.</summary>
    Massive = 4096,

    /// <summary>If it depends on the state, then it is known never to attract, so it cannot make a gas collapse.</summary>
    Repulsive = 8192,

    /// <summary>Those of a static scalar potential. A term takes away the ones that it lacks.</summary>
    All = 2 * Repulsive - 1,

    /// <summary>It is an energy that rises evenly along every line, and its one sampler gives the rise. Few terms promise that.</summary>
    Tilt = 2 * Repulsive,
}

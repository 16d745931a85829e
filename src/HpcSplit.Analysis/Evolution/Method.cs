namespace HpcSplit.Analysis;

/// <summary>How a state is advanced to a tolerance.</summary>
public enum Method
{
    /// <summary>A given splitting scheme, with steps that adapt.</summary>
    Splitting,

    /// <summary>Whichever of the others, and whichever scheme, short probes and a model of the cost favour.</summary>
    Auto,

    /// <summary>The Chebyshev expansion of the exponential, for a static, linear, Hermitian H.</summary>
    Chebyshev,

    /// <summary>Diagonalisation, for a static, linear, Hermitian H on a small grid.</summary>
    Exact,
}

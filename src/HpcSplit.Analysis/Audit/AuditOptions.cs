namespace HpcSplit.Analysis;

/// <summary>What an <see cref="Audit"/> cannot see in the Hamiltonian and the state. Immutable.</summary>
public sealed record AuditOptions
{
    /// <summary>
    /// The real and imaginary parts of the initial state's levels as formulas or functions, in any order and scale. Only
    /// they can show that the grid took the state for another, as it takes a fast packet for a slow one.
    /// </summary>
    public IReadOnlyList<Field> Initial { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(value))]; } = [];

    /// <summary>
    /// Axes that are meant to be rings, so that the state may wrap round them. One on which it starts periodic is known
    /// anyway.
    /// </summary>
    public IReadOnlyList<int> Rings { get; init => field = [.. value ?? throw new ArgumentNullException(nameof(value))]; } = [];

    /// <summary>Whether the step is probed, which takes memory for one more state now and then; true by default.</summary>
    public bool ProbesStep { get; init; } = true;

    /// <summary>Receives each finding as it is made.</summary>
    public Action<Finding>? OnFinding { get; init; }
}

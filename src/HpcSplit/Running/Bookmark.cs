namespace HpcSplit.Running;

/// <summary>All that an integrator needs to go on from a pause, apart from states. Checkpoints store it, so names never change.</summary>
/// <param name="Method">The <see cref="Integrator.Method"/>.</param>
/// <param name="Numbers">Finite numbers, whose meaning only that method knows.</param>
internal sealed record Bookmark(string Method, IReadOnlyDictionary<string, double> Numbers);

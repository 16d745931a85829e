namespace HpcSplit.Analysis;

/// <summary>A tolerance is out of reach. The message says why, and what to change.</summary>
/// <param name="message">The cause and the remedy.</param>
public sealed class ToleranceException(string message) : Exception(message);

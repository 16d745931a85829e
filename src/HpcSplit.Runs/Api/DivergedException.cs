namespace HpcSplit.Runs;

/// <summary>A run has diverged, or a search for states has not converged. The message says why, and what to change.</summary>
public sealed class DivergedException : Exception
{
    internal DivergedException(string message, Result? result, Exception? inner = null) : base(message, inner) => Result = result;

    /// <summary>The results up to that point, or null if the work had not got as far as any.</summary>
    public Result? Result { get; }
}

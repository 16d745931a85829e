namespace HpcSplit.Runs;

/// <summary>Bad input: a fault in a problem, in its data or in an option. The message says where it is, and its cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message) : base(message) => Cause = message;

    internal InputException(Location where, string cause, Exception? inner = null)
        : base(where.ToString() is { Length: > 0 } place ? $"{place}: {cause}" : cause, inner) => (Where, Cause) = (where, cause);

    /// <summary>The key at fault, such as "system.potential"; null if no one key is.</summary>
    public string? Key => Where?.Key;

    internal Location? Where { get; }

    internal string Cause { get; }
}

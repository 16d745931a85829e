namespace HpcSplit.Analysis;

/// <summary>A reason not to trust a result.</summary>
/// <param name="Cause">One of the words in <see cref="Causes"/>.</param>
/// <param name="Message">What was seen and what to change, for people to read. The wording may change.</param>
public sealed record Finding(string Cause, string Message)
{
    /// <summary>The message.</summary>
    public override string ToString() => Message;
}

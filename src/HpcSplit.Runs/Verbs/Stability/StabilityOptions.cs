namespace HpcSplit.Runs;

/// <summary>What a stability analysis covers beside the problem's own step. Immutable.</summary>
public sealed record StabilityOptions : WorkOptions
{
    internal const int MaxCount = 100_000;

    /// <summary>Whether to analyse the steps around it too.</summary>
    public bool Scan { get; init; }

    /// <summary>How far the scan goes either side of the step, in per cent; 5 by default.</summary>
    public double Range
    {
        get;
        init => field = value is > 0 and < 100
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), $"The range is a percentage above 0 and below 100, not {value}.");
    } = 5;

    /// <summary>The number of step sizes in the scan; by default 101, or 21 above 512 points.</summary>
    public int? Count
    {
        get;
        init => field = value is null or (>= 2 and <= MaxCount)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), $"A scan has 2 to {MaxCount} step sizes, not {value}.");
    }
}

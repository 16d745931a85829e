using HpcSplit.Analysis;

namespace HpcSplit.Runs;

/// <summary>What a check aims at. Immutable.</summary>
public sealed record CheckOptions : WorkOptions
{
    /// <summary>The relative error that the advised settings aim at, from 1e-13 to below 1; 1e-6 by default.</summary>
    public double Accuracy
    {
        get;
        init => field = new ErrorCheckOptions { Accuracy = value }.Accuracy;
    } = new ErrorCheckOptions().Accuracy;
}

namespace HpcSplit.Analysis;

/// <summary>What an <see cref="ErrorCheck"/> aims at, and how it runs. Immutable.</summary>
public sealed record ErrorCheckOptions
{
    /// <summary>The relative L² error of the final state that the advice aims at; 1e-6 by default.</summary>
    public double Accuracy
    {
        get;
        init => field = value is >= 1e-13 and < 1
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), $"The accuracy must be from 1e-13 to below 1, not {value}.");
    } = 1e-6;

    /// <summary>The back end, threads, start time and observables of the runs, which must be in double precision.</summary>
    public PropagatorOptions Propagator
    {
        get;
        init => field = (value ?? throw new ArgumentNullException(nameof(value))).Precision == Precision.Double
            ? value
            : throw new ArgumentException("A check needs double precision, since it would mistake rounding for the errors it measures.");
    } = new();

    /// <summary>The initial formulas and the rings, for the audit of each run.</summary>
    public AuditOptions Audit { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>Is told what each run is, such as "1024 points, 600 steps", and the share of it that is done.</summary>
    public Action<string, double>? OnProgress { get; init; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The work, in state values times stages, that a rerun may always take. It is some seconds.</summary>
    internal double FreeWork { get; init; } = 5e9;
}

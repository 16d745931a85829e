namespace HpcSplit.Analysis;

/// <summary>What is asked of <see cref="Evolution.Run"/>. Immutable.</summary>
public sealed record EvolutionOptions
{
    /// <summary>The tolerance where none is given.</summary>
    internal const double DefaultTolerance = 1e-6;

    /// <summary>
    /// The bound on the final L² error from time stepping, times the initial norm where that is below 1; 1e-6 by default.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = value > 0 && double.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), $"The tolerance must be positive and finite, not {value}.");
    } = DefaultTolerance;

    /// <summary><see cref="Method.Auto"/> by default.</summary>
    public Method Method
    {
        get;
        init => field = Enum.IsDefined(value)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), $"There is no method {value}.");
    } = Method.Auto;

    /// <summary>The scheme of <see cref="Method.Splitting"/>; rkn4 by default.</summary>
    public Scheme Scheme { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = Scheme.Rkn4;

    /// <summary>The back end, threads, start time and observables.</summary>
    public PropagatorOptions Propagator { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>
    /// Samples at equal intervals of time, progress and cancellation. Where the motion amplifies errors beyond the
    /// tolerance, the run starts again with smaller steps, and so do its samples, from index 0.
    /// </summary>
    public RunOptions Run { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();
}

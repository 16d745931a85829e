namespace HpcSplit.Analysis;

/// <summary>How stationary states are sought. Immutable.</summary>
public sealed record EigenstateOptions
{
    private const double UsualResidual = 1e-8;

    /// <summary>
    /// Set it to improve the states by imaginary time with this scheme, which is slower than the search without. No
    /// coefficient may have a negative real part. It reads as <see cref="Scheme.Bccm6"/> until it is set.
    /// </summary>
    public Scheme Scheme
    {
        get => GivenScheme ?? Scheme.Bccm6;
        init => GivenScheme = value;
    }

    /// <summary>
    /// The bound on ‖Hψ − Eψ‖ / ‖ψ‖ for each state. Until it is set it reads as 1e-8, and the bound follows the problem:
    /// it is smaller where the energies above the potential's floor are below 1, and larger where they are above 100.
    /// </summary>
    public double Residual
    {
        get => GivenResidual ?? UsualResidual;
        init => GivenResidual = value;
    }

    /// <summary>The most steps of the search for each state; a million by default.</summary>
    public long MaxSteps { get; init; } = 1_000_000;

    /// <summary>Σ|ψ|² dV: one total, or one for each level if nothing couples them. By default the total is 1.</summary>
    public IReadOnlyList<double>? Particles { get; init; }

    /// <summary>Keeps to the states of two bosons or two fermions.</summary>
    public Exchange Exchange { get; init; }

    /// <summary>The number of random starts for a nonlinear problem that may have several minima; 4 by default.</summary>
    public int RandomStarts { get; init; } = 4;

    /// <summary>The back end, the threads and the budget for tables. The precision is double.</summary>
    public PropagatorOptions Propagator { get; init; } = new();

    /// <summary>Is told how far the search has come, from 0 to 1.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Stops the search with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes the Hermitian terms as they are at the propagator's start time, rather than refuse a drive or a loss.</summary>
    internal bool Frozen { get; init; }

    internal Scheme? GivenScheme { get; init; }

    internal double? GivenResidual { get; init; }
}

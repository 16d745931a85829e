namespace HpcSplit.Analysis;

/// <summary>A run at one of its pauses.</summary>
internal readonly ref struct Moment
{
    public required double Time { get; init; }

    /// <summary>This process's part of ψ.</summary>
    public required ReadOnlySpan<Complex> State { get; init; }

    public required Measurement Measurement { get; init; }

    /// <summary>The values of <see cref="Audit.Observables"/>.</summary>
    public required ReadOnlySpan<double> Bands { get; init; }

    /// <summary>The FFT pairs that the run has taken, of which the audit may spend a small share.</summary>
    public double FftPairs { get; init; }

    public double Probability => Measurement.Norm * Measurement.Norm;
}

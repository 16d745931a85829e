using HpcSplit.Running;

namespace HpcSplit.Analysis;

/// <summary>How <see cref="Evolution.Run"/> got to its end.</summary>
public sealed class EvolutionResult
{
    internal EvolutionResult(Integrator integrator)
    {
        Effort effort = integrator.Effort;
        Method = integrator.Method;
        Reason = integrator.Reason;
        Error = integrator.Error ?? 0;
        Steps = effort.Steps;
        FftPairs = (long)effort.FftPairs;
        TotalFftPairs = (long)(effort.FftPairs + effort.Overhead);
    }

    /// <summary>The name of the scheme, or "chebyshev" or "exact".</summary>
    public string Method { get; }

    /// <summary>Why the method was chosen, for people to read; null if it was named.</summary>
    public string? Reason { get; }

    /// <summary>The estimated L² error of the final state, which errs on the high side.</summary>
    public double Error { get; }

    /// <summary>The steps of a splitting, or the states that another method made on its way.</summary>
    public long Steps { get; }

    /// <summary>The FFT pairs that made the final state.</summary>
    public long FftPairs { get; }

    /// <summary>Those, and the pairs of probes, error estimates and steps that were thrown away.</summary>
    public long TotalFftPairs { get; }
}
